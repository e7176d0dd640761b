/** Synchronous reads and writes on pipes and terminals. Node's streams would buffer without bound. */
import { fstatSync, readSync, statSync, writeSync } from 'node:fs';
import { errorCode, IS_WINDOWS, systemCall, whenReady } from './system.js';

export const STDIN = 0;
export const STDOUT = 1;
export const STDERR = 2;

const CHUNK_SIZE = 1 << 16;

export function writeAll(descriptor: number, bytes: Uint8Array): void {
  if (IS_WINDOWS && (descriptor === STDOUT || descriptor === STDERR) && isTerminal(descriptor)) {
    // A console would read the bytes in its code page. Node's stream hands it characters.
    (descriptor === STDOUT ? process.stdout : process.stderr).write(bytes.slice());
    return;
  }
  for (let done = 0; done < bytes.length;) {
    done += whenReady(() => writeSync(descriptor, bytes, done));
  }
}

/** Yields input as it arrives, so that a filter can answer a line before the next is sent. */
export function* readChunks(descriptor: number, name: string): Generator<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_SIZE);
  const read = () => systemCall(name, () => readSome(descriptor, buffer));
  for (let length; (length = read()) > 0;) yield buffer.slice(0, length);
}

function readSome(descriptor: number, buffer: Uint8Array): number {
  try {
    return whenReady(() => readSync(descriptor, buffer));
  } catch (error) {
    // How Windows reports the end of a pipe.
    if (errorCode(error) === 'EOF') return 0;
    throw error;
  }
}

export function isTerminal(descriptor: number): boolean {
  // Windows cannot give the status of every handle.
  if (!IS_WINDOWS && !mayBeTerminal(descriptor)) return false;
  return process.getBuiltinModule('node:tty').isatty(descriptor);
}

/** Asking the cheap questions first saves loading node:tty for pipes, files and /dev/null. */
function mayBeTerminal(descriptor: number): boolean {
  const stats = fstatSync(descriptor);
  if (!stats.isCharacterDevice()) return false;
  return stats.rdev !== statSync('/dev/null', { throwIfNoEntry: false })?.rdev;
}
