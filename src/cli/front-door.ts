/** What `objkit` does when its first argument is no command: help, version and completion. */
import yargs from 'yargs';
import { closestMatch } from '../bytes/suggest.js';
import { VERSION } from '../bytes/version.js';
import type { Command } from './command.js';
import { allOptions } from './help.js';
import { spellingsOf, unrecognizedOption } from './options.js';

/** What yargs answers itself. The completion script calls with the last. */
const OWN_WORDS = ['help', '--help', '-h', '--version', 'completion', '--get-yargs-completions'];

export function runFrontDoor(commands: readonly Command<unknown>[], args: string[]): void {
  const parser = yargs(args)
    .detectLocale(false)
    .scriptName('objkit')
    .usage('Usage: $0 <command> [option...] [file...]\n\nBinutils for ELF and PE/COFF.')
    .epilogue("'objkit <command> --help' lists a command's options.")
    .version(`objkit ${VERSION}`)
    .alias('help', 'h')
    .wrap(null)
    .exitProcess(false)
    .strictOptions()
    .fail(fail);
  for (const { name, summary } of commands) parser.command(name, summary);
  parser.completion('completion', 'Print a completion script for bash or zsh', (current: string) =>
    completions(commands, args, current),
  );
  if (args.length === 0) {
    process.exitCode = 1;
    parser.showHelp();
  } else if (OWN_WORDS.includes(args[0])) {
    void parser.parse();
  } else if (args[0].startsWith('-')) {
    fail(unrecognizedOption(args[0], ['--help', '--version']).message);
  } else {
    const near = closestMatch(args[0], [...commands.map(({ name }) => name), 'completion']);
    fail(`unknown command '${args[0]}'${near ? `; did you mean '${near}'?` : ''}`);
  }
}

function fail(message: string): void {
  process.exitCode = 1;
  console.error(`objkit: ${message}
Try 'objkit --help'.`);
}

/** With no candidates, the shell completes a file name. */
function completions(
  commands: readonly Command<unknown>[],
  args: string[],
  current: string,
): string[] {
  // A file may be called what another command is, so only the first such word counts.
  const [command] = args
    .slice(0, -1)
    .flatMap((word) => commands.filter(({ name }) => name === word));
  if (!command) return commands.map(({ name }) => name);
  if (!current.startsWith('-')) return [];
  return allOptions(command)
    .flatMap(spellingsOf)
    .map(({ text }) => text);
}
