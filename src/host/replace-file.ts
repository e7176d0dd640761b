import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { MemorySink, type ByteSink } from '../bytes/sink.js';
import { FileSink } from './file-sink.js';
import { closeSources } from './file-source.js';
import { writeAll } from './streams.js';
import { errorCode, IS_WINDOWS, isWindowsDevice, systemCall, systemPath } from './system.js';

const PERMISSION_BITS = 0o7777;
const SET_ID_BITS = 0o6000;

export interface ReplaceOptions {
  /** The new file's permissions, less the umask. The default is 0o666. */
  readonly mode?: number;
  /** An edit in place: follow a symbolic link, and keep the old file's permissions and owner. */
  readonly inPlace?: boolean;
  readonly times?: { readonly atime: Date; readonly mtime: Date };
}

/**
 * Has `write` fill a temporary file, which then replaces `path` in one step. If anything fails,
 * the old file is whole and nothing is left behind. A device or a pipe is written to, not replaced.
 */
export function replaceFile(
  path: string,
  write: (sink: ByteSink) => void,
  options: ReplaceOptions = {},
): void {
  systemCall(path, () => {
    if (isWindowsDevice(path)) return writeToDevice(systemPath(path), write);
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (old && (!old.isFile() || namesDescriptor(path))) return writeToDevice(path, write);
    const target = old && options.inPlace ? fs.realpathSync(path) : path;
    const temporary = join(
      dirname(target),
      `.objkit-${process.pid}-${Math.random().toString(36).slice(2)}`,
    );
    const descriptor = fs.openSync(temporary, 'wx+', options.mode ?? 0o666);
    try {
      fill(descriptor, write, options, old);
      // Windows refuses to replace a file that is open.
      if (IS_WINDOWS) closeSources();
      fs.renameSync(temporary, target);
    } catch (error) {
      fs.rmSync(temporary, { force: true });
      throw error;
    }
  });
}

/** {@link replaceFile} for contents that are in memory already. */
export function replaceFileWith(path: string, bytes: Uint8Array, options?: ReplaceOptions): void {
  replaceFile(path, (sink) => sink.write(0, bytes), options);
}

/** Removes a stale output, unless it is a device. */
export function removeRegularFile(path: string): void {
  systemCall(path, () => {
    const old = fs.statSync(path, { throwIfNoEntry: false });
    if (old?.isFile() && !namesDescriptor(path)) fs.unlinkSync(path);
  });
}

/** Such a path leads to a regular file when the shell redirects to one, but is not ours to replace. */
function namesDescriptor(path: string): boolean {
  return /^\/(dev\/(stdout|stderr|fd\/\d+)|proc\/\w+\/fd\/\d+)$/.test(path);
}

function fill(
  descriptor: number,
  write: (sink: ByteSink) => void,
  { inPlace, times }: ReplaceOptions,
  old: fs.Stats | undefined,
): void {
  try {
    const sink = new FileSink(descriptor);
    write(sink);
    sink.flush();
    if (old && inPlace) copyOwnership(descriptor, old);
    if (times) fs.futimesSync(descriptor, times.atime, times.mtime);
  } finally {
    fs.closeSync(descriptor);
  }
}

function copyOwnership(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  try {
    fs.fchownSync(descriptor, uid, gid);
  } catch (error) {
    if (errorCode(error) !== 'EPERM' && errorCode(error) !== 'EINVAL') throw error;
    // The file is ours now, and must not run with our rights.
    mode &= ~SET_ID_BITS;
  }
  fs.fchmodSync(descriptor, mode & PERMISSION_BITS);
}

function writeToDevice(path: string, write: (sink: ByteSink) => void): void {
  // A pipe cannot be written by position.
  const sink = new MemorySink(Infinity);
  write(sink);
  const descriptor = fs.openSync(path, 'w');
  try {
    writeAll(descriptor, sink.bytes);
  } finally {
    fs.closeSync(descriptor);
  }
}
