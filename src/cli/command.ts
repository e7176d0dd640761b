import type { Context } from './context.js';
import type { Grammar } from './getopt.js';

/** A command: an option table, and a call into the library. Each is one file in commands/. */
export interface Command<Settings> extends Grammar<Settings> {
  readonly name: string;
  /** One line, for the list of commands. */
  readonly summary: string;
  /** What follows the name in the usage line: `[option...] [file...]`. */
  readonly usage: string;
  /** The end of `--help`. */
  epilogue?(): string;
  /**
   * Set for objkit's own commands, whose arguments yargs reads. The others replace a GNU or Wine
   * tool: they read their arguments as it does, and get a launcher in `objkit toolchain`.
   */
  readonly own?: boolean;
  /** The tool's short spellings of `--help` and `--version`, such as `-h` and `-V`. */
  readonly helpFlags?: string;
  readonly versionFlags?: string;
  /** What `--version` prints, if not the usual line. */
  readonly version?: string;
  /** Rewrites arguments that getopt cannot read, such as ar's key letters. */
  prepare?(args: string[]): string[];
  defaults(): Settings;
  /** Fails by throwing an `ObjkitError`, or through `context.fail`. */
  run(settings: Settings, operands: string[], context: Context): void | Promise<void>;
}

/** Infers `Settings` from `defaults`. */
export function defineCommand<Settings>(command: Command<Settings>): Command<Settings> {
  return command;
}
