import { ObjkitError } from '../bytes/error.js';

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Runs system calls on `file`, and turns their failure into an `ObjkitError`. */
export function systemCall<T>(file: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    if (!(error instanceof Error) || !('errno' in error)) throw error;
    // Node says "ENOENT: no such file or directory, open 'x'".
    const cause = /^\w+: ([^,]+)/.exec(error.message)?.[1] ?? error.message;
    throw new ObjkitError('io', cause[0].toUpperCase() + cause.slice(1), { file });
  }
}

const RETRY_MILLISECONDS = 1;

/** Repeats a read or write for as long as a non-blocking pipe is not ready for it. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}
