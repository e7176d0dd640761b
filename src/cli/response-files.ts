import type { FileSystem } from '../bytes/environment.js';
import { readText } from '../bytes/text.js';
import { IS_WINDOWS } from '../host/system.js';
import { choiceArgument } from './options.js';

const DEEPEST_NESTING = 32;
/** Files that each name the next one twice stay within the depth, and double at each level. */
const MOST_FILES = 2000;
const QUOTING_OPTION = '--rsp-quoting';

/**
 * Replaces each `@file` by the arguments in that file. As with GNU's tools, an `@name` that is no
 * file stays as it is. `--rsp-quoting=posix|windows` chooses how backslashes are read.
 */
export function expandResponseFiles(args: readonly string[], files: FileSystem): string[] {
  const isQuotingOption = (arg: string) => arg.startsWith(`${QUOTING_OPTION}=`);
  const requested = args.findLast(isQuotingOption)?.slice(QUOTING_OPTION.length + 1);
  const native = IS_WINDOWS ? 'windows' : 'posix';
  const quoting = choiceArgument(requested ?? native, QUOTING_OPTION, ['posix', 'windows']);
  const split = quoting === 'windows' ? splitWindows : splitPosix;

  let opened = 0;
  const expand = (arg: string, depth: number): string[] => {
    const source = arg.startsWith('@') ? files.open(arg.slice(1)) : undefined;
    if (!source) return isQuotingOption(arg) ? [] : [arg];
    if (depth === DEEPEST_NESTING) {
      throw source.error('limit', `response files nest more than ${DEEPEST_NESTING} deep`);
    }
    if (++opened > MOST_FILES)
      throw source.error('limit', `more than ${MOST_FILES} response files are read`);
    return split(readText(source)).flatMap((inner) => expand(inner, depth + 1));
  };
  return args.flatMap((arg) => expand(arg, 0));
}

const WHITE_SPACE = ' \t\n\v\f';

/** Either quote groups, and a backslash escapes anything, even inside quotes. */
function splitPosix(text: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quote = '';
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (!quote && WHITE_SPACE.includes(character)) {
      if (word !== undefined) words.push(word);
      word = undefined;
      continue;
    }
    word ??= '';
    if (character === '\\') word += text.charAt(++at);
    else if (character === quote) quote = '';
    else if (!quote && (character === '"' || character === "'")) quote = character;
    else word += character;
  }
  return word === undefined ? words : [...words, word];
}

/** Only double quotes group, and backslashes are literal unless a quote follows them. */
function splitWindows(text: string): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quoted = false;
  for (const [token] of text.matchAll(/\\+"?|[^]/g)) {
    if (!quoted && WHITE_SPACE.includes(token)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else if (token.endsWith('"')) {
      const backslashes = token.length - 1;
      word = (word ?? '') + '\\'.repeat(backslashes >> 1) + '"'.repeat(backslashes % 2);
      if (backslashes % 2 === 0) quoted = !quoted;
    } else {
      word = (word ?? '') + token;
    }
  }
  return word === undefined ? words : [...words, word];
}
