/** objcopy's options for symbols. */
import { ObjkitError } from '../../bytes/error.js';
import { readText } from '../../bytes/text.js';
import type { AddedSymbol } from '../../edit/copy/options.js';
import { openSource } from '../../host/file-source.js';
import { choiceArgument, integerArgument, pairArgument, usageError } from '../options.js';
import { listing, setting, type CopyOption, type CopySettings, type ListOf } from './copy.js';

const SYMBOL_FLAGS = {
  local: { binding: 'local' },
  global: { binding: 'global' },
  export: { binding: 'global' },
  weak: { binding: 'weak' },
  'unique-object': { binding: 'unique', type: 'object' },
  function: { type: 'function' },
  'indirect-function': { type: 'ifunc' },
  object: { type: 'object' },
  file: { binding: 'local', type: 'file' },
  debug: { type: 'debug' },
} as const;
const FLAG_NAMES = Object.keys(SYMBOL_FLAGS) as (keyof typeof SYMBOL_FLAGS)[];

/** The words of each line of a file, without `#` comments. A line must have none, or `count`. */
function readLines(path: string, count: number): string[][] {
  const source = openSource(path);
  const lines = readText(source).split('\n');
  return lines.flatMap((line, at) => {
    const words = line.replace(/#.*/, '').match(/\S+/g);
    if (!words || words.length === count) return words ? [words] : [];
    const reason = `expected ${count === 1 ? 'one name' : 'an old name and a new one'}`;
    throw new ObjkitError('syntax', reason, { file: path, line: at + 1 });
  });
}

function listFile(name: string, single: string, list: ListOf<string>): CopyOption {
  return {
    flags: `${name}=FILE`,
    help: `${single} for each name in FILE`,
    apply: (settings, path) =>
      (settings[list] = [settings[list] ?? [], ...readLines(path, 1)].flat()),
  };
}

function redefine(settings: CopySettings, from: string, to: string): void {
  const names = (settings.redefineSymbols ??= new Map<string, string>());
  if (names.has(from)) throw usageError(`symbol ${from} is redefined twice`);
  names.set(from, to);
}

function parseSymbol(text: string, spelling: string): AddedSymbol {
  const [name, rest] = pairArgument(text, spelling);
  const [place, ...words] = rest.split(',');
  const colon = place.lastIndexOf(':');
  const section = colon < 0 ? undefined : place.slice(0, colon);
  const flags = words.map((word) =>
    word.startsWith('before=')
      ? { before: pairArgument(word, spelling)[1] }
      : SYMBOL_FLAGS[choiceArgument(word, spelling, FLAG_NAMES)],
  );
  const value = integerArgument(place.slice(colon + 1), spelling);
  // As in GNU's, a symbol with flags is local unless one of them says otherwise.
  const binding = flags.length > 0 ? 'local' : 'global';
  return Object.assign({ name, section, value, binding }, ...flags);
}

export const SYMBOL_OPTIONS: readonly CopyOption[] = [
  listing(
    '--strip-unneeded-symbol=NAME',
    'Remove a symbol that is not needed',
    'stripUnneededSymbols',
  ),
  listing('-L, --localize-symbol=NAME', 'Make a symbol local', 'localizeSymbols'),
  listing('-G, --keep-global-symbol=NAME', 'Make all other symbols local', 'keepGlobalSymbols'),
  listing('--globalize-symbol=NAME', 'Make a symbol global', 'globalizeSymbols'),
  listing('-W, --weaken-symbol=NAME', 'Make a symbol weak', 'weakenSymbols'),
  listFile('--strip-symbols', '-N', 'stripSymbols'),
  listFile('--strip-unneeded-symbols', '--strip-unneeded-symbol', 'stripUnneededSymbols'),
  listFile('--keep-symbols', '-K', 'keepSymbols'),
  listFile('--localize-symbols', '-L', 'localizeSymbols'),
  listFile('--keep-global-symbols', '-G', 'keepGlobalSymbols'),
  listFile('--globalize-symbols', '--globalize-symbol', 'globalizeSymbols'),
  listFile('--weaken-symbols', '-W', 'weakenSymbols'),
  setting('--localize-hidden', 'Make hidden symbols local', { localizeHidden: true }),
  setting('--weaken', 'Make all global symbols weak', { weaken: true }),
  {
    flags: '--redefine-sym=OLD=NEW',
    help: 'Rename a symbol',
    apply: (settings, text, spelling) => redefine(settings, ...pairArgument(text, spelling)),
  },
  {
    flags: '--redefine-syms=FILE',
    help: 'Rename the symbols in FILE, which has OLD NEW on each line',
    apply: (settings, path) =>
      readLines(path, 2).forEach(([from, to]) => redefine(settings, from, to)),
  },
  setting('--prefix-symbols=TEXT', 'Prefix every symbol', (text) => ({ prefixSymbols: text })),
  setting('--change-leading-char', "Add or drop the underscore, as the output's format wants", {
    leadingCharacter: 'change',
  }),
  setting('--remove-leading-char', "Drop the input format's underscore from global symbols", {
    leadingCharacter: 'remove',
  }),
  {
    flags: '--add-symbol=NAME=[SECTION:]VALUE[,FLAGS]',
    help: `Add a symbol. The flags are ${FLAG_NAMES.join(', ')} and before=NAME`,
    apply: (settings, text, spelling) =>
      (settings.addSymbols ??= []).push(parseSymbol(text, spelling)),
  },
];
