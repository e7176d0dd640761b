/** An ELF symbol table as native columns. */
import { viewOf } from '../../bytes/arrays.js';
import { ColumnBlock } from '../../bytes/column-block.js';
import type { ByteSource } from '../../bytes/source.js';
import { TransientSource, type Arena } from '../../bytes/transient.js';
import type { WideColumn } from '../../bytes/wide-column.js';
import { SHN, SHT } from './constants.js';
import { firstOutside, tableScratch, type ElfReader } from './reader.js';
import type { ElfRecords } from './records.js';

/** The widths of the columns, in bytes. */
const ROW_SIZE = 2 * 1 + 2 * 4 + 2 * 8;

export interface ElfSymbols {
  readonly count: number;
  /** It ends in a NUL, and every `name` is inside it. */
  readonly strings: Uint8Array;
  readonly name: Uint32Array;
  readonly info: Uint8Array;
  readonly other: Uint8Array;
  /** `st_shndx`, with extended indices resolved, and the reserved ones made by `reservedIndex`. */
  readonly section: Int32Array;
  readonly value: WideColumn;
  readonly size: WideColumn;
}

/** A reserved `st_shndx` as a negative number, so that it cannot be taken for an extended index. */
export const reservedIndex = (shndx: SHN): number => shndx - 0x10000;

export interface SymbolReadOptions {
  /** The first symbol to read: 1 leaves out the null symbol. */
  readonly first?: number;
  /** Holds the names and the columns, if the caller is soon done with them. */
  readonly arena?: Arena;
}

/** Reads the symbol table in section `index`. */
export function readSymbols(
  reader: ElfReader,
  index: number,
  { first = 0, arena }: SymbolReadOptions = {},
): ElfSymbols {
  const { symbol } = reader.records;
  const strings = reader.linkedStrings(index, arena);
  const bytes = reader.sectionBytes(index, tableScratch).subarray(first * symbol.size);
  const symbols = allocateElfSymbols(
    Math.floor(bytes.length / symbol.size),
    strings,
    arena ? new TransientSource(reader.source, arena) : reader.source,
  );
  decodeSymbols(reader.records, bytes, symbols);
  resolveSections(reader, index, symbols.section, first);
  const bad = firstOutside(symbols.name, strings);
  if (bad < 0) return symbols;
  const fault = `gives symbol ${bad + first} a name outside the string table`;
  throw reader.sectionError(index, fault, (bad + first) * symbol.size);
}

function allocateElfSymbols(count: number, strings: Uint8Array, source: ByteSource): ElfSymbols {
  const block = new ColumnBlock(count, ROW_SIZE, source);
  return {
    count,
    strings,
    name: block.uint32s(),
    info: block.uint8s(),
    other: block.uint8s(),
    section: block.int32s(),
    value: block.wide(),
    size: block.wide(),
  };
}

function decodeSymbols(records: ElfRecords, bytes: Uint8Array, into: ElfSymbols): void {
  const { count, name, info, other, section, value, size } = into;
  const { fields, size: stride } = records.symbol;
  const view = viewOf(bytes);
  const { little, isWide, low, high } = records.layout;
  for (let row = 0, at = 0; row < count; row++, at += stride) {
    name[row] = view.getUint32(at + fields.name.offset, little);
    info[row] = bytes[at + fields.info.offset];
    other[row] = bytes[at + fields.other.offset];
    section[row] = view.getUint16(at + fields.shndx.offset, little);
    value.low[row] = view.getUint32(at + fields.value.offset + low, little);
    size.low[row] = view.getUint32(at + fields.size.offset + low, little);
    if (!isWide) continue;
    value.high[row] = view.getUint32(at + fields.value.offset + high, little);
    size.high[row] = view.getUint32(at + fields.size.offset + high, little);
  }
}

function resolveSections(
  reader: ElfReader,
  index: number,
  section: Int32Array,
  first: number,
): void {
  let extended: Uint32Array | undefined;
  for (let row = 0; row < section.length; row++) {
    if (section[row] < SHN.LORESERVE) continue;
    if (section[row] === SHN.XINDEX) {
      extended ??= readExtendedIndices(reader, index, first + section.length);
      section[row] = extended[row + first] & 0x7fffffff;
    } else {
      section[row] = reservedIndex(section[row]);
    }
  }
}

function readExtendedIndices(reader: ElfReader, symbolTable: number, count: number): Uint32Array {
  const { type, link } = reader.sections;
  const index = type.findIndex((each, at) => each === SHT.SYMTAB_SHNDX && link[at] === symbolTable);
  const table = index < 0 ? undefined : reader.records.word.table(reader.sectionBytes(index));
  if (!table || table.count < count) {
    throw reader.sectionError(symbolTable, 'needs extended section indices that the file lacks');
  }
  return table.uint32s('value');
}
