/** COFF's members of the model's native unions. */
import type { ComdatSelection, StorageClass } from './constants.js';
import type { CoffHeader } from './header.js';
import type { CoffReader } from './reader.js';
import type { CoffSectionHeader } from './records.js';
import type { ShortImport } from './short-import.js';
import type { WeakExternal } from './symbol-reader.js';

/** A COFF object. */
export interface CoffNativeFile {
  readonly format: 'coff';
  readonly header: CoffHeader;
  /** @internal */
  readonly reader: CoffReader;
}

/** A short member of an import library. */
export interface ImportNativeFile extends ShortImport {
  readonly format: 'coff-import';
}

/** How the linker picks among the copies of a section. */
export interface CoffComdat {
  readonly selection: ComdatSelection;
  readonly checkSum: number;
  /** The index of the symbol that names the COMDAT. */
  readonly key?: number;
  /** The index of the section that an associative one is kept or dropped with. */
  readonly associated?: number;
}

/** A section of a COFF object or a PE image. */
export interface CoffNativeSection extends CoffSectionHeader {
  readonly format: 'coff';
  readonly comdat?: CoffComdat;
}

/** A symbol of a COFF object or a PE image. */
export interface CoffNativeSymbol {
  readonly format: 'coff';
  /** Its place in the file's table, where auxiliary records count too. */
  readonly recordIndex: number;
  readonly value: number;
  readonly sectionNumber: number;
  readonly type: number;
  readonly storageClass: StorageClass;
  /** Its auxiliary records, as they are stored. */
  readonly aux: readonly Uint8Array[];
  /** Whether it is a section's own symbol, with that section's definition record. */
  readonly definesSection: boolean;
  readonly weakExternal?: WeakExternal;
}

declare module '../../model/native.js' {
  interface NativeFiles {
    coff: CoffNativeFile;
    coffImport: ImportNativeFile;
  }
  interface NativeSections {
    coff: CoffNativeSection;
  }
  interface NativeSymbols {
    coff: CoffNativeSymbol;
  }
}
