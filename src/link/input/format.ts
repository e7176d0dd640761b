import type { ByteSource } from '../../bytes/source.js';
import type { MemberOrigin } from '../input-file.js';
import type { InputMode } from '../options.js';
import type { SymbolId } from '../symbols.js';

/** What comes between a symbol's name and its version. */
export const AT_SIGN = 0x40;

/** How a file came to be in the link. */
export interface Arrival {
  readonly mode: InputMode;
  readonly member?: MemberOrigin;
  /** Whether a library search found it, so that its folder is no part of its name. */
  readonly searched?: boolean;
}

/** What the shared input pass needs from a back end. */
export interface InputFormat {
  /** The built-in library folders. A leading `=` stands for the sysroot. */
  readonly libraryPaths: readonly string[];
  /** The file names that `-lNAME` tries in each folder, in order. */
  libraryFileNames(name: string, mode: InputMode): string[];
  /** Whether this is a binary of its format for the output's machine. */
  accepts(source: ByteSource): boolean;
  /** GNU's name for the target of its objects: `elf64-x86-64`, `pe-i386`. */
  readonly targetName: string;
  /** Whether other modules may use the output's global symbols. By default, a library's. */
  readonly exportsGlobals?: boolean;
  /** Reads a file that it accepts, and resolves its symbols against those seen so far. */
  add(source: ByteSource, arrival: Arrival): void;
  /** Other names that an index entry with an `@` answers to: `name` for `name@@VERSION`, say. */
  indexAliases?(name: Uint8Array): Uint8Array[];
  /** Whether a member is to be extracted for a symbol that is common so far. By default, no. */
  replacesCommon?(symbol: SymbolId, member: ByteSource): boolean;
  /** Called on each further round of a group: a library that was not needed may be by now. */
  revisit?(source: ByteSource): void;
  /** Takes a text input of its own, such as a .def file; false leaves it to be a script. */
  addText?(source: ByteSource): boolean;
}
