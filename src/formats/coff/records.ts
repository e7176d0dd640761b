/** COFF's on-disk records. */
import { arrayOf, i32, u16, u32, u8 } from 'typed-binary';
import { record, type RecordOf, type RecordType } from '../../bytes/record.js';
import type { CoffFileHeader, CoffSectionHeader } from './native.js';

/** A name of up to this many bytes lies in its record. A longer one is in the string table. */
export const SHORT_NAME_SIZE = 8;
/** The string table starts with its size, and offsets into it count those bytes. */
export const STRING_TABLE_PREFIX = record({ size: u32 });

export const FILE_HEADER: RecordType<CoffFileHeader> = record({
  machine: u16,
  numberOfSections: u16,
  timeDateStamp: u32,
  pointerToSymbolTable: u32,
  numberOfSymbols: u32,
  sizeOfOptionalHeader: u16,
  characteristics: u16,
});

const ANONYMOUS_FIELDS = {
  signature1: u16,
  signature2: u16,
  version: u16,
  machine: u16,
  timeDateStamp: u32,
};

/** How bigobjs, short import members and MSVC's link-time code all start. */
export const ANONYMOUS_HEADER = record(ANONYMOUS_FIELDS);

export const BIGOBJ_HEADER = record({
  ...ANONYMOUS_FIELDS,
  classId: arrayOf(u32, 4),
  sizeOfData: u32,
  flags: u32,
  metaDataSize: u32,
  metaDataOffset: u32,
  numberOfSections: u32,
  pointerToSymbolTable: u32,
  numberOfSymbols: u32,
});

export const IMPORT_HEADER = record({
  ...ANONYMOUS_FIELDS,
  sizeOfData: u32,
  ordinalOrHint: u16,
  types: u16,
});

export const SECTION_HEADER: RecordType<CoffSectionHeader & { readonly name: number[] }> = record({
  name: arrayOf(u8, SHORT_NAME_SIZE),
  virtualSize: u32,
  virtualAddress: u32,
  sizeOfRawData: u32,
  pointerToRawData: u32,
  pointerToRelocations: u32,
  pointerToLinenumbers: u32,
  numberOfRelocations: u16,
  numberOfLinenumbers: u16,
  characteristics: u32,
});

export const RELOCATION = record({ virtualAddress: u32, symbolTableIndex: u32, type: u16 });

/** Line 0 starts a function, and `address` is then the index of its symbol. */
export const LINE_NUMBER = record({ address: u32, line: u16 });
export type CoffLineNumber = RecordOf<typeof LINE_NUMBER>;

/** A short name lies over the first two fields; `nameZeroes` is 0 for a long one. */
export const SYMBOL = record({
  nameZeroes: u32,
  nameOffset: u32,
  value: u32,
  sectionNumber: u16,
  type: u16,
  storageClass: u8,
  numberOfAuxSymbols: u8,
});

export const BIGOBJ_SYMBOL: typeof SYMBOL = record({
  nameZeroes: u32,
  nameOffset: u32,
  value: u32,
  sectionNumber: i32,
  type: u16,
  storageClass: u8,
  numberOfAuxSymbols: u8,
});

/** Follows a section's own symbol. Only a bigobj uses `highNumber`. */
export const AUX_SECTION = record({
  length: u32,
  numberOfRelocations: u16,
  numberOfLinenumbers: u16,
  checkSum: u32,
  number: u16,
  selection: u8,
  reserved: u8,
  highNumber: u16,
});

/** How GNU's tools refer to a long file name in a bigobj. In other files it is as a symbol does. */
export const AUX_BIGOBJ_FILE = record({ zeroes: arrayOf(u32, 2), nameOffset: u32 });

export const AUX_WEAK_EXTERNAL = record({ tagIndex: u32, characteristics: u32 });

/** Follows `.bf`, `.ef`, blocks and tags. The rest of it is as in {@link AUX_FUNCTION}. */
export const AUX_BLOCK = record({ tagIndex: u32, line: u16, size: u16 });

/** Follows a function's symbol. */
export const AUX_FUNCTION = record({
  tagIndex: u32,
  totalSize: u32,
  pointerToLinenumber: u32,
  pointerToNextFunction: u32,
  unused: u16,
});
