import type { Scratch } from '../bytes/arrays.js';
import type { ByteSource } from '../bytes/source.js';

/** Where an archive member came from, and why. */
export interface MemberOrigin {
  /** The archive's path. */
  readonly archive: string;
  readonly name: string;
  /** Where its bytes are in the archive; unset for a thin one. */
  readonly offset?: number;
  /** The symbol that it was extracted for; unset under `--whole-archive`. */
  readonly symbol?: number;
  /** The file that first needed that symbol; unset if an option did. */
  readonly neededBy?: InputFile;
}

/** A file in the link. Each back end extends it with what it read. */
export interface InputFile {
  /** Its index in `Link.files`. */
  readonly id: number;
  /** `internal` holds what the linker itself makes. */
  readonly kind: 'object' | 'shared' | 'internal';
  /** Its name is what messages call the file: a path, or `archive(member)`. */
  readonly source: ByteSource;
  readonly member?: MemberOrigin;
  /** NUL-terminated names, which `InputSections.nameOffset` points into. */
  readonly sectionNames: Uint8Array;
  /** The same until `scratch` is next used, for a file that need not keep them. */
  borrowSectionNames?(scratch: Scratch): Uint8Array;
  /** The link's symbol for each of the file's own, by native index; `NO_SYMBOL` for the rest. */
  readonly symbols: Int32Array;
}
