/** Which symbols nm lists, and in what order. */
import { ColumnBlock } from '../../bytes/column-block.js';
import { cString } from '../../bytes/names.js';
import { WideColumn } from '../../bytes/wide-column.js';
import { ltoSymbolTable } from '../../formats/lto/symbol-table.js';
import { concatSymbolTables } from '../../model/builders.js';
import { SymbolFlag } from '../../model/flags.js';
import type { ObjectFile } from '../../model/object-file.js';
import { SpecialSection } from '../../model/section.js';
import type { ASymbol, SymbolTable } from '../../model/symbol.js';
import { syntheticSymbols } from '../symbols/synthetic.js';
import { compareByName, sortByName } from './name-sort.js';

/** Which symbols to list. By default: all but the debugging and special ones, by name. */
export interface SymbolQuery {
  /** Take the dynamic symbols, not the normal ones. */
  dynamic?: boolean;
  /** Add symbols that are worked out from the code, such as `name@plt`. */
  synthetic?: boolean;
  /** Add section, file and other debugging symbols. */
  debugSymbols?: boolean;
  /** Add the machine's special symbols, such as ARM's `$a`. */
  specialSymbols?: boolean;
  only?: 'defined' | 'undefined';
  externalOnly?: boolean;
  noWeak?: boolean;
  /** By `size`, symbols that have none are left out. */
  sort?: 'name' | 'address' | 'size' | 'none';
  reverse?: boolean;
}

export interface Selection {
  readonly table: SymbolTable;
  /** The rows to list, in order. */
  readonly rows: Uint32Array;
  /** Each row's size. A sort by size estimates those that the format does not record. */
  readonly size: WideColumn;
}

const EXTERNAL = SymbolFlag.Global | SymbolFlag.Weak | SymbolFlag.Unique;

/** The symbols that nm would list, in its order. */
export function listSymbols(file: ObjectFile, query: SymbolQuery = {}): ASymbol[] {
  const { table, rows } = selectSymbols(file, queriedSymbols(file, query), query);
  return Array.from(rows, (row) => table.get(row));
}

/** The table that a query chooses from. */
export function queriedSymbols(file: ObjectFile, { dynamic, synthetic }: SymbolQuery): SymbolTable {
  const table = dynamic ? file.dynamicSymbols : (ltoSymbolTable(file) ?? file.symbols);
  if (!synthetic || table.length === 0 || table.sections !== file.sections) return table;
  return concatSymbolTables(table, syntheticSymbols(file, table));
}

export function selectSymbols(file: ObjectFile, table: SymbolTable, query: SymbolQuery): Selection {
  const { sort = 'name', reverse } = query;
  const { columns } = table;
  const rows = filterRows(file, table, query);
  if (sort === 'size') return sortBySize(file, table, rows, reverse);
  if (sort === 'address') sortRows(rows, addressOrder(table), reverse);
  else if (sort === 'name' && !reverse) sortByName(rows, columns);
  else if (sort === 'name') sortRows(rows, (a, b) => compareByName(columns, a, b), reverse);
  return { table, rows, size: columns.size };
}

function filterRows(
  { source }: ObjectFile,
  { columns }: SymbolTable,
  query: SymbolQuery,
): Uint32Array {
  const { count, flags, section } = columns;
  const undefinedOnly = query.only === 'undefined';
  const bySize = query.sort === 'size';
  const definedOnly = query.only === 'defined' || bySize;
  const { externalOnly } = query;
  const unwanted =
    (query.debugSymbols ? 0 : SymbolFlag.Debugging) |
    (query.specialSymbols ? 0 : SymbolFlag.Special) |
    // GNU nm heeds only the first of -u, -g and -W.
    (query.noWeak && !undefinedOnly && !externalOnly ? SymbolFlag.Weak : 0);
  const rows = new ColumnBlock(count, 4, source).uint32s();
  let kept = 0;
  for (let row = 0; row < count; row++) {
    const home = section[row];
    if (flags[row] & unwanted) continue;
    if (home === SpecialSection.Undefined) {
      if (definedOnly) continue;
    } else if (undefinedOnly || (bySize && home === SpecialSection.Absolute)) {
      continue;
    } else if (externalOnly && !(flags[row] & EXTERNAL) && home !== SpecialSection.Common) {
      continue;
    }
    rows[kept++] = row;
  }
  return rows.subarray(0, kept);
}

type Order = (left: number, right: number) => number;

/** Ties keep their order, even in reverse. */
function sortRows(rows: Uint32Array, order: Order, reverse = false): void {
  rows.sort(reverse ? (left, right) => order(right, left) : order);
}

/** Each symbol's value plus its section's address. */
export function symbolAddresses(table: SymbolTable): WideColumn {
  const { columns, sections } = table;
  const { vma } = sections.columns;
  const addresses = new WideColumn(columns.count);
  addresses.low.set(columns.value.low.subarray(0, columns.count));
  addresses.high.set(columns.value.high.subarray(0, columns.count));
  for (let row = 0; row < columns.count; row++) {
    const home = columns.section[row];
    if (home >= 0) addresses.add(row, vma.high[home], vma.low[home]);
  }
  return addresses;
}

function addressOrder(table: SymbolTable): Order {
  const { columns } = table;
  const addresses = symbolAddresses(table);
  const isDefined = (row: number) => Number(columns.section[row] !== SpecialSection.Undefined);
  return (left, right) =>
    isDefined(left) - isDefined(right) ||
    (isDefined(left) && addresses.compare(left, right)) ||
    compareByName(columns, left, right);
}

function sortBySize(file: ObjectFile, table: SymbolTable, all: Uint32Array, reverse?: boolean) {
  const size = estimateSizes(file, table, all);
  const rows = all.filter((row) => size.low[row] !== 0 || size.high[row] !== 0);
  const order: Order = (left, right) =>
    size.compare(left, right) || compareByName(table.columns, left, right);
  sortRows(rows, order, reverse);
  return { table, rows, size };
}

/** A symbol of no recorded size reaches to the next one. Leaves `rows` ordered by address. */
function estimateSizes(file: ObjectFile, table: SymbolTable, rows: Uint32Array): WideColumn {
  const { columns, sections } = table;
  const { section, value, flags } = columns;
  sortRows(rows, layoutOrder(table));
  const size = new WideColumn(columns.count);
  rows.forEach((row, at) => {
    const next = rows.at(at + 1);
    if (file.format === 'elf' && !(flags[row] & (SymbolFlag.Section | SymbolFlag.Synthetic))) {
      size.set(row, columns.size.get(row));
    } else if (section[row] === SpecialSection.Common) {
      size.set(row, value.get(row));
    } else {
      const hasNeighbour = next !== undefined && section[next] === section[row];
      const end = hasNeighbour ? value.get(next) : BigInt(sections.columns.size[section[row]]);
      size.set(row, end - value.get(row));
    }
  });
  return size;
}

/** By address. Of the symbols at one address the last takes the size, so markers go first. */
function layoutOrder(table: SymbolTable): Order {
  const { columns, sections } = table;
  const addresses = symbolAddresses(table);
  const start = (row: number) => sections.resolve(columns.section[row]).vma;
  const rank = (row: number) => {
    const name = cString(columns.strings, columns.nameOffset[row]);
    if (/gnu_compiled|gcc2_compiled/.test(name)) return 0;
    return columns.flags[row] & SymbolFlag.File || /.\.[oa]$/.test(name) ? 1 : 2;
  };
  return (left, right) =>
    addresses.compare(left, right) ||
    Number(start(left) - start(right)) ||
    rank(left) - rank(right) ||
    compareByName(columns, left, right);
}
