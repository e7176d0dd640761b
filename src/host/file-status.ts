import { lstatSync, realpathSync, statSync, unlinkSync, type Stats } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { IS_WINDOWS, isWindowsDevice, systemCall, withSlashes } from './system.js';

/** A file's owner, mode and times; nothing if there is no such file. */
export function statusOf(path: string): Stats | undefined {
  return systemCall(path, () => statSync(path, { throwIfNoEntry: false }));
}

export function isSameFile(left: string, right: string): boolean {
  // Windows' file numbers do not fit in a double.
  const [one, other] = [left, right].map((path) =>
    systemCall(path, () => statSync(path, { bigint: true, throwIfNoEntry: false })),
  );
  return one !== undefined && one.dev === other?.dev && one.ino === other.ino;
}

/** The path from the folder of the file `referrer` to the file `path`, with `/` between its parts. */
export function pathFrom(referrer: string, path: string): string {
  const real = (folder: string) => systemCall(folder, () => realpathSync(folder));
  const file = join(real(dirname(path)), basename(path));
  return withSlashes(relative(real(dirname(referrer)), file));
}

/** Whether `name` can be a file in a folder. On Windows it might be a drive, a stream or a device. */
export function isFileName(name: string): boolean {
  if (isWindowsDevice(name) || (IS_WINDOWS && name.includes(':'))) return false;
  return !['', '.', '..'].includes(name);
}

/** Whether the path `name` in `folder` has a folder to go in, and no `..` or link leads it out. */
export function staysInside(folder: string, name: string): boolean {
  if (isAbsolute(name) || name.split(/[/\\]/).includes('..')) return false;
  if (IS_WINDOWS && name.includes(':')) return false;
  const parent = dirname(join(folder, name));
  return systemCall(parent, () => {
    if (!statSync(parent, { throwIfNoEntry: false })?.isDirectory()) return false;
    const route = relative(realpathSync(folder), realpathSync(parent));
    return !isAbsolute(route) && route.split(sep)[0] !== '..';
  });
}

/** Removes a symbolic link, so that what is written in its place does not reach its target. */
export function removeLink(path: string): void {
  systemCall(path, () => {
    if (lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) unlinkSync(path);
  });
}
