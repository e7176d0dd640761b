/** COFF's own fields, as the model shows them under `native`. The names are Microsoft's. */
import type { ComdatSelection, StorageClass, WeakSearch } from './constants.js';
import type { CoffReader } from './reader.js';
import type { ShortImport } from './short-import.js';

/** `IMAGE_FILE_HEADER`. */
export interface CoffFileHeader {
  /** A `CoffMachine`. */
  readonly machine: number;
  readonly numberOfSections: number;
  readonly timeDateStamp: number;
  readonly pointerToSymbolTable: number;
  /** Auxiliary records count too. */
  readonly numberOfSymbols: number;
  readonly sizeOfOptionalHeader: number;
  /** A set of `FileCharacteristic`. */
  readonly characteristics: number;
}

/** The file header of an object, a bigobj or an image. */
export interface CoffHeader extends CoffFileHeader {
  /** Whether section numbers have 32 bits, which makes each symbol record 20 bytes. */
  readonly bigobj: boolean;
  readonly sectionTableOffset: number;
}

/** `IMAGE_SECTION_HEADER`, without its name. */
export interface CoffSectionHeader {
  readonly virtualSize: number;
  readonly virtualAddress: number;
  readonly sizeOfRawData: number;
  readonly pointerToRawData: number;
  readonly pointerToRelocations: number;
  readonly pointerToLinenumbers: number;
  readonly numberOfRelocations: number;
  readonly numberOfLinenumbers: number;
  /** A set of `SectionCharacteristic`. */
  readonly characteristics: number;
}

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

/** What a weak external falls back on. */
export interface WeakExternal {
  /** The index of the symbol to use if nothing defines this one. */
  readonly fallback: number;
  readonly search: WeakSearch;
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

/** The header fields that the draft of a COFF object may set. */
export interface CoffHeaderHints extends Partial<
  Pick<CoffFileHeader, 'machine' | 'timeDateStamp' | 'characteristics'>
> {
  readonly format: 'coff';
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
  interface NativeHeaders {
    coff: CoffHeaderHints;
  }
}
