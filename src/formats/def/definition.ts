/** What a module-definition (.def) file says. Names are C's: an i386 symbol adds an underscore. */
import type { Place } from '../../bytes/error.js';

/** Ordinals have 16 bits. */
export const LARGEST_ORDINAL = 0xffff;

/** `name [= target] [@ordinal] [NONAME] [DATA] [CONSTANT] [PRIVATE] [== tableName]`. */
export interface DefExport {
  /** What importers call it. */
  readonly name: string;
  /** The symbol that it stands for, if not `name`; or `module.name`, to forward it. */
  readonly target?: string;
  /** Its name in the export and import tables, if not `name`. */
  readonly tableName?: string;
  readonly ordinal?: number;
  /** It is exported and imported by ordinal only. */
  readonly noName?: boolean;
  /** Import libraries give it no thunk. */
  readonly data?: boolean;
  /** Import libraries make its plain name another for its `__imp_` pointer. */
  readonly constant?: boolean;
  /** Import libraries leave it out. */
  readonly private?: boolean;
  /** Where it was written, for messages. */
  readonly place?: Place;
}

/** `[name =] module.entry [== tableName]`. */
export interface DefImport {
  /** What objects call it. */
  readonly name: string;
  /** With its extension. */
  readonly module: string;
  /** The module's name or ordinal for it. */
  readonly entry: string | number;
}

/** A kind of access to a section. */
export type SectionAttribute = 'READ' | 'WRITE' | 'EXECUTE' | 'SHARED';
export const SECTION_ATTRIBUTES: readonly SectionAttribute[] = [
  'READ',
  'WRITE',
  'EXECUTE',
  'SHARED',
];

/** The access that a section of the image is to have. */
export interface DefSection {
  readonly name: string;
  readonly attributes: readonly SectionAttribute[];
}

/** The bytes to reserve for a stack or a heap, and to commit at once. */
export interface DefSize {
  readonly reserve: bigint;
  readonly commit?: bigint;
}

/** What a .def file says. Its statements are in docs/dlltool.md. */
export interface ModuleDefinition {
  /** `library` after LIBRARY, and `program` after NAME. */
  kind?: 'library' | 'program';
  /** The module's file name. A name without an extension gets `.dll` or `.exe`. */
  name?: string;
  /** @internal The name as the file spells it. */
  writtenName?: string;
  base?: bigint;
  description?: string;
  version?: { readonly major: number; readonly minor: number };
  stack?: DefSize;
  heap?: DefSize;
  sections: DefSection[];
  exports: DefExport[];
  imports: DefImport[];
  /** Names that are not to be exported automatically. */
  excludedSymbols: string[];
}

export function emptyDefinition(): ModuleDefinition {
  return { sections: [], exports: [], imports: [], excludedSymbols: [] };
}
