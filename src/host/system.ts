import { ObjkitError } from '../bytes/error.js';

export const IS_WINDOWS = process.platform === 'win32';

const WINDOWS_DEVICE = /^(nul|con|prn|aux|com[1-9]|lpt[1-9]):?$/i;

export function isWindowsDevice(path: string): boolean {
  return IS_WINDOWS && WINDOWS_DEVICE.test(path);
}

/** Node spells paths so that Windows sees no device in `NUL`, and would make a file of that name. */
export function systemPath(path: string): string {
  return IS_WINDOWS ? path.replace(WINDOWS_DEVICE, '\\\\.\\$1') : path;
}

/** `path` with `/` between its parts, as the library expects. */
export function withSlashes(path: string): string {
  return IS_WINDOWS ? path.replaceAll('\\', '/') : path;
}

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
