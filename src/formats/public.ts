import type { Environment } from '../bytes/environment.js';
import { portableEnvironment } from '../bytes/portable.js';
import { asSource, type ByteSource } from '../bytes/source.js';
import type { ObjectFile } from '../model/object-file.js';
import { Archive } from './archive/archive.js';
import { readBinary, readObject } from './registry.js';

export type { Archive, ArchiveMember } from './archive/archive.js';
export type { ArchiveIndex, IndexEntry } from './archive/symbol-index.js';

/** The options of {@link openObject}, {@link openArchive} and {@link openBinary}. */
export interface OpenOptions {
  /** What errors call the bytes. A source has its own name. */
  readonly name?: string;
  /** Needed only for files that name others, such as thin archives. */
  readonly environment?: Environment;
}

/** Opens an object file, a program or a library, in whichever format its content shows. */
export function openObject(
  input: Uint8Array | ByteSource,
  { name, environment }: OpenOptions = {},
): ObjectFile {
  return readObject(asSource(input, name), environment ?? portableEnvironment());
}

/** Like {@link openObject}, but an archive will do too: its `format` is `archive`. */
export function openBinary(
  input: Uint8Array | ByteSource,
  { name, environment }: OpenOptions = {},
): ObjectFile | Archive {
  return readBinary(asSource(input, name), environment ?? portableEnvironment());
}

/** Opens an archive. Its members are read as they are reached. */
export function openArchive(input: Uint8Array | ByteSource, options?: OpenOptions): Archive {
  const file = openBinary(input, options);
  if (file instanceof Archive) return file;
  throw file.source.error('unrecognized', 'file is not an archive');
}
