import { attempt, type ObjkitError } from '../bytes/error.js';
import { encodeName } from '../bytes/names.js';
import { escapeControls, type Palette } from '../bytes/palette.js';
import { Printer } from '../bytes/printer.js';
import { isTerminal, STDERR, STDOUT, writeAll } from '../host/streams.js';
import { errorCode, systemCall } from '../host/system.js';
import { createPalette } from './colours.js';

/** Thrown to end a command quietly once nobody reads its output. */
export class OutputClosed extends Error {}

/** A running command's streams and exit status. */
export class Context {
  readonly out = new Printer(writeOutput);
  /** Whether a person reads standard output, so that names must be escaped. */
  readonly outIsTerminal = isTerminal(STDOUT);
  status = 0;

  /** `program` starts each message: `objkit nm`. */
  constructor(readonly program: string) {}

  /** Writes to standard error, after all that was printed so far. */
  report(message: string): void {
    this.out.flush();
    const shown = isTerminal(STDERR) ? message.replace(/[^\n\t]+/g, escapeControls) : message;
    writeAll(STDERR, encodeName(`${this.program}: ${shown}\n`));
  }

  warn(message: string): void {
    this.report(`warning: ${message}`);
  }

  /** Reports an error, and makes the exit status 1. The command goes on. */
  fail(error: ObjkitError | string): void {
    this.status = 1;
    this.report(typeof error === 'string' ? error : error.message);
  }

  /** Runs the work for one file, so that its failure does not stop the others. */
  attempt(work: () => void): void {
    attempt(work, (error) => this.fail(error));
  }

  /** Colours for standard output, if it is a terminal that wants them or `force` is set. */
  async palette(force = false): Promise<Palette | undefined> {
    if (!force && (!this.outIsTerminal || process.env.NO_COLOR)) return undefined;
    return createPalette(force);
  }
}

function writeOutput(bytes: Uint8Array): void {
  systemCall('standard output', () => {
    try {
      writeAll(STDOUT, bytes);
    } catch (error) {
      throw errorCode(error) === 'EPIPE' ? new OutputClosed() : error;
    }
  });
}
