/** The part of objkit's library that works on paths. It also offers all that `objkit` does. */
import type { ByteSink } from './bytes/sink.js';
import type { Archive } from './formats/archive/archive.js';
import { openArchive, openBinary, openObject } from './formats/public.js';
import { nodeEnvironment as environment } from './host/environment.js';
import { openSource } from './host/file-source.js';
import { linkOnDisk } from './host/link-host.js';
import { replaceFile } from './host/replace-file.js';
import { optionsFor, type LinkRequest, type LinkResult } from './link/request.js';
import type { ObjectFile } from './model/object-file.js';

export * from './index.js';
export { nodeEnvironment } from './host/environment.js';
export { closeSources, openSource } from './host/file-source.js';

/** Opens an object file, a program or a library. It is read by range, as its tables are used. */
export function openObjectFile(path: string): ObjectFile {
  return openObject(openSource(path), { environment });
}

/** Opens an archive. A thin one's members are found beside it. */
export function openArchiveFile(path: string): Archive {
  return openArchive(openSource(path), { environment });
}

/** Opens either, as its content shows. */
export function openBinaryFile(path: string): ObjectFile | Archive {
  return openBinary(openSource(path), { environment });
}

/**
 * Has `write` fill a file, which then replaces `path` in one step and keeps its permissions. If
 * `write` throws, the old file is whole. `mode` is for a file that does not exist yet.
 */
export function writeFile(
  path: string,
  write: (sink: ByteSink) => void,
  options: { mode?: number } = {},
): void {
  replaceFile(path, write, { mode: options.mode, inPlace: true });
}

/** Links files on disk, as the command does. It throws only if the output cannot be written. */
export function linkFiles(request: LinkRequest): LinkResult {
  let printed = '';
  const { ok, diagnostics } = linkOnDisk(optionsFor(request), (text) => (printed += text));
  return { ok, diagnostics, printed };
}
