import type { Command } from './command.js';
import { allOptions } from './help.js';
import {
  spellingsOf,
  unrecognizedOption,
  usageError,
  withoutDashes,
  type Spelling,
} from './options.js';

/** Reads the arguments of one of objkit's own commands with yargs, from the command's table. */
export async function parseOwnArguments<Settings>(
  command: Command<Settings>,
  args: readonly string[],
  settings: Settings,
): Promise<string[]> {
  // With no option there is nothing to parse, and loading yargs takes longer than most commands.
  if (!args.some((arg) => arg.startsWith('-'))) return [...args];
  const known = allOptions(command).flatMap(spellingsOf);
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const checked = args.map((arg, at) => (at < end ? checkLongOption(arg, known) : arg));
  const { default: yargs } = await import('yargs');
  const parser = yargs(checked)
    .detectLocale(false)
    .help(false)
    .version(false)
    .strictOptions()
    .parserConfiguration({
      'boolean-negation': false,
      'camel-case-expansion': false,
      'parse-positional-numbers': false,
    })
    .fail((message, error) => {
      throw usageError(message ?? error.message);
    });
  const options = allOptions(command).map((option) => {
    const spellings = spellingsOf(option);
    const { text, argument } = spellings[spellings.length - 1];
    const [name, ...alias] = spellings.map((spelling) => withoutDashes(spelling.text)).reverse();
    const type = argument === 'none' ? 'boolean' : 'string';
    parser.option(name, { alias, type, requiresArg: argument === 'required' });
    return { option, name, text };
  });
  const parsed = parser.parseSync();
  for (const { option, name, text } of options) {
    for (const value of [parsed[name] ?? []].flat()) {
      if (value !== false) option.apply(settings, value === true ? '' : String(value), text);
    }
  }
  return parsed._.map(String);
}

/**
 * yargs suggests nothing for an unknown option, reads `--json=1` as false, and would take the file
 * after `--color` for its argument.
 */
function checkLongOption<Settings>(arg: string, known: readonly Spelling<Settings>[]): string {
  if (!arg.startsWith('--')) return arg;
  const [typed] = arg.split('=');
  const argument = known.find(({ text }) => text === typed)?.argument;
  if (!argument)
    throw unrecognizedOption(
      typed,
      known.map(({ text }) => text),
    );
  if (argument === 'none' && typed !== arg)
    throw usageError(`option '${typed}' does not take an argument`);
  return argument === 'optional' && typed === arg ? `${arg}=` : arg;
}
