/** What `objkit` does when its first argument is no command: help, version and completion. */
import yargs from 'yargs';
import { closestMatch } from '../bytes/suggest.js';
import { VERSION } from '../bytes/version.js';
import type { Command } from './command.js';
import { allOptions } from './help.js';
import { spellingsOf } from './options.js';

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
    .fail((message) => {
      process.exitCode = 1;
      console.error(`objkit: ${message}\nTry 'objkit --help'.`);
    });
  for (const { name, summary } of commands) parser.command(name, summary);
  parser.completion('completion', 'Print a completion script for bash or zsh', (current: string) =>
    completions(commands, args, current),
  );
  if (args.length === 0) {
    process.exitCode = 1;
    parser.showHelp();
  } else if (args[0] === 'help' || args[0] === 'completion' || args[0].startsWith('-')) {
    void parser.parse();
  } else {
    const near = closestMatch(
      args[0],
      commands.map(({ name }) => name),
    );
    process.exitCode = 1;
    console.error(
      `objkit: unknown command '${args[0]}'${near ? `; did you mean '${near}'?` : ''}\nTry 'objkit --help'.`,
    );
  }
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
