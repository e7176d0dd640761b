/** An ELF file's relocations in the canonical model. */
import type { WideColumn } from '../../bytes/wide-column.js';
import type { HowtoTable } from '../../model/howto.js';
import {
  allocateRelocationColumns,
  RelocationTable,
  type RelocationColumns,
} from '../../model/relocation.js';
import type { SymbolTable } from '../../model/symbol.js';
import { EM, isRelocationType, SHT } from './constants.js';
import { tableScratch, type ElfReader } from './reader.js';
import { decodeRelocations } from './relocation-reader.js';

export interface RelocationContext {
  readonly symbols: SymbolTable;
  readonly howtos: HowtoTable;
  /** What to take from each `r_offset`: in a linked file it is an address. */
  readonly base: bigint;
  implicitAddend?(columns: RelocationColumns, row: number): bigint;
}

/** Decoded records, with native symbol indices. */
type Rows = ReturnType<typeof allocateRelocationColumns>;

/** MIPS64 has three types in a record. These take no symbol. */
const MIPS_WITHOUT_SYMBOL = /^R_MIPS_(NONE|LITERAL|INSERT_[AB]|DELETE)$/;
const MIPS_TYPES_A_RECORD = 3;
/** The type that every packed relocation has. */
const RELATIVE = /_RELATIVE$|^R_MIPS_REL32$/;
/** One word can stand for 63. */
const MOST_PACKED = 1 << 25;

/** The relocations of the native sections `indices`, one after another. */
export function canonicalRelocations(
  reader: ElfReader,
  indices: readonly number[],
  context: RelocationContext,
): RelocationTable {
  const tables = indices.map((index) => readTable(reader, index, context));
  return new RelocationTable(joinTables(tables, context));
}

/**
 * All that the loader applies: the tables that use the dynamic symbols, then its one packed table.
 */
export function dynamicRelocations(
  reader: ElfReader,
  symbols: SymbolTable,
  howtos: HowtoTable,
): RelocationTable {
  const { type, link, size } = reader.sections;
  const dynsym = reader.findSection(SHT.DYNSYM);
  const context = { symbols, howtos, base: 0n };
  const indices = [...type.keys()].filter(
    (index) =>
      type[index] === SHT.RELR ||
      (isRelocationType(type[index]) && dynsym !== 0 && link[index] === dynsym),
  );
  // Tables that overlap could describe far more than the file holds.
  reader.source.checkRange(
    0,
    indices.reduce((total, index) => total + size[index], 0),
    'the sum of the dynamic relocations',
  );
  const isPacked = (index: number) => type[index] === SHT.RELR;
  const plain = indices
    .filter((index) => !isPacked(index))
    .map((index) => readTable(reader, index, context));
  const packed = indices
    .filter(isPacked)
    .slice(0, 1)
    .map((index) => readPacked(reader, index, howtos));
  const columns = joinTables([...plain, ...packed], context);
  return new RelocationTable({ ...columns, firstPacked: countRows(plain) });
}

function readTable(reader: ElfReader, index: number, { symbols, howtos }: RelocationContext): Rows {
  const bytes = reader.sectionBytes(index, tableScratch);
  let table: Rows = decodeRelocations(reader, index, bytes);
  const { machine } = reader.header;
  if (machine === EM.MIPS && reader.records.bits === 64) {
    table = splitMips64(table, howtos);
  } else if (machine === EM.SPARCV9) {
    // The upper bits are a second addend.
    table.type.set(table.type.map((type) => type & 0xff));
  }
  for (let row = 0; row < table.count; row++) {
    const symbol = table.symbol[row] >>> 0;
    if (symbol <= symbols.length) continue;
    throw reader.sectionError(
      index,
      `refers to symbol ${symbol} of ${symbols.length} in relocation ${row}`,
    );
  }
  return table;
}

/** Makes a row of each type. The first that takes a symbol gets the record's. */
function splitMips64(table: Rows, howtos: HowtoTable): Rows {
  const rows = allocateRelocationColumns(table.count * MIPS_TYPES_A_RECORD);

  for (let record = 0, row = 0; record < table.count; record++) {
    let symbol = table.symbol[record];
    for (let part = 0; part < MIPS_TYPES_A_RECORD; part++, row++) {
      rows.type[row] = (table.type[record] >>> (8 * part)) & 0xff;
      rows.offset.add(row, table.offset.high[record], table.offset.low[record]);
      rows.addend.add(row, table.addend.high[record], table.addend.low[record]);
      if (MIPS_WITHOUT_SYMBOL.test(howtos.get(rows.type[row]).name)) continue;
      rows.symbol[row] = symbol;
      symbol = 0;
    }
  }
  return rows;
}

function readPacked(reader: ElfReader, index: number, howtos: HowtoTable): Rows {
  const { address: word } = reader.records;
  const words = word.table(reader.sectionBytes(index, tableScratch)).wide('value');
  let count = 0;
  unpack(words, word.size, () => count++);
  if (count > MOST_PACKED) {
    throw reader.source.error(
      'limit',
      `${count} packed relocations are too many`,
      reader.sections.offset[index],
    );
  }
  const rows = allocateRelocationColumns(count);
  let row = 0;
  unpack(words, word.size, (base, distance) => {
    rows.offset.add(row, words.high[base], words.low[base]);
    rows.offset.add(row++, 0, distance);
  });
  rows.type.fill([...howtos].find(({ name }) => RELATIVE.test(name))?.type ?? 0);
  return rows;
}

/**
 * RELR: an even word is an address, and an odd one a bitmap of the words that follow it. Each place
 * is given as the row of the last address, and a distance from that.
 */
function unpack(
  words: WideColumn,
  wordSize: number,
  visit: (base: number, distance: number) => void,
): void {
  for (let row = 0, base = 0, distance = 0; row < words.length; row++) {
    if (words.low[row] % 2 === 0) {
      [base, distance] = [row, wordSize];
      visit(base, 0);
      continue;
    }
    for (let bit = 1; bit < 8 * wordSize; bit++, distance += wordSize) {
      if (((bit < 32 ? words.low[row] : words.high[row]) >>> (bit % 32)) & 1) visit(base, distance);
    }
  }
}

function countRows(tables: readonly Rows[]): number {
  return tables.reduce((total, { count }) => total + count, 0);
}

function joinTables(
  tables: readonly Rows[],
  { symbols, howtos, base, implicitAddend }: RelocationContext,
): RelocationColumns {
  const rows = tables.length === 1 ? tables[0] : concatRows(tables);
  const { count, offset, symbol, type, addend } = rows;
  const [baseHigh, baseLow] = [Number(base >> 32n), Number(BigInt.asUintN(32, base))];
  for (let row = 0; row < count; row++) {
    // The model has no null symbol.
    symbol[row]--;
    offset.subtract(row, baseHigh, baseLow);
  }
  const columns: RelocationColumns = {
    count,
    offset,
    symbol,
    type,
    addend,
    symbols,
    howtos,
    implicitAddend: implicitAddend && ((row) => implicitAddend(columns, row)),
  };
  return columns;
}

function concatRows(tables: readonly Rows[]): Rows {
  const rows = allocateRelocationColumns(countRows(tables));
  let start = 0;
  for (const table of tables) {
    for (const half of ['low', 'high'] as const) {
      rows.offset[half].set(table.offset[half], start);
      rows.addend[half].set(table.addend[half], start);
    }
    rows.type.set(table.type, start);
    rows.symbol.set(table.symbol, start);
    start += table.count;
  }
  return rows;
}
