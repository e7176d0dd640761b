/** The auxiliary records that follow a symbol: made anew where they describe the file, else kept. */
import { viewOf } from '../../../bytes/arrays.js';
import { crc32OfSource } from '../../../bytes/crc32.js';
import type { DraftSection } from '../../../model/draft/section.js';
import type { DraftSymbol } from '../../../model/draft/symbol.js';
import {
  ComdatSelection,
  hasEndIndex,
  isFunctionType,
  RELOCATION_COUNT_OVERFLOW,
  WeakSearch,
} from '../constants.js';
import { fileNameField } from '../name-pool.js';
import type { CoffNativeSymbol } from '../native.js';
import { AUX_FUNCTION, AUX_SECTION, AUX_WEAK_EXTERNAL, SYMBOL } from '../records.js';
import type { StringTableBuilder } from './string-table.js';
import type { SymbolTableWriter } from './symbol-table.js';

/** What the records need to know of the file's layout. */
export interface SectionFacts {
  lineCount(section: DraftSection): number;
  /** The file offset of a function's line numbers; 0 if it has none. */
  linesOffset(symbol: DraftSymbol): number;
}

const MOST_AUX_RECORDS = 255;
const NO_HINTS: Partial<CoffNativeSymbol> = {};

export function hintsOf({ native }: DraftSymbol): Partial<CoffNativeSymbol> {
  return native?.format === 'coff' ? native : NO_HINTS;
}

function definedSection(symbol: DraftSymbol, table: SymbolTableWriter): DraftSection | undefined {
  const { section } = symbol;
  const isDefinition =
    typeof section === 'object' && table.order.definitions.get(section) === symbol;
  return isDefinition ? section : undefined;
}

export function auxCountOf(symbol: DraftSymbol, table: SymbolTableWriter): number {
  if (symbol.type === 'file') {
    return hasNameInStrings(symbol, table)
      ? 1
      : Math.ceil(symbol.nameBytes.length / table.recordSize) || 1;
  }
  if (definedSection(symbol, table) || table.order.fallbacks.has(symbol)) return 1;
  const { aux = [], weakExternal, definesSection } = hintsOf(symbol);
  // These records would mean something else after a symbol of another class.
  const isStale = weakExternal || (definesSection && symbol.binding !== 'local');
  return isStale ? 0 : aux.length;
}

/** GNU's tools put a long file name in the string table, and Microsoft's in more records. */
function hasNameInStrings(file: DraftSymbol, { recordSize }: SymbolTableWriter): boolean {
  const [first] = hintsOf(file).aux ?? [];
  const { length } = file.nameBytes;
  const wasInStrings = first !== undefined && viewOf(first).getUint32(0) === 0;
  return length > MOST_AUX_RECORDS * recordSize || (wasInStrings && length > 0);
}

/** Fills `records`, which are zeros and as many as {@link auxCountOf} says. */
export function writeAux(
  records: Uint8Array,
  symbol: DraftSymbol,
  table: SymbolTableWriter,
  strings: StringTableBuilder,
  facts: SectionFacts,
): void {
  const section = definedSection(symbol, table);
  const fallback = table.order.fallbacks.get(symbol);
  if (symbol.type === 'file') {
    if (!hasNameInStrings(symbol, table)) records.set(symbol.nameBytes);
    else SYMBOL.table(records).set(0, fileNameField(table), strings.intern(symbol.nameBytes));
  } else if (section) {
    writeSectionDefinition(records, symbol, section, table, facts);
  } else if (fallback) {
    const characteristics = hintsOf(symbol).weakExternal?.search ?? defaultSearch(symbol);
    const tagIndex = table.indexOf(fallback) ?? 0;
    AUX_WEAK_EXTERNAL.encodeInto(records, 0, { tagIndex, characteristics });
  } else {
    copyAux(records, symbol, table, facts);
  }
}

/** As in ELF, a mere weak reference pulls no member out of a library. */
function defaultSearch({ section, fallback }: DraftSymbol): WeakSearch {
  return section === 'undefined' && !fallback ? WeakSearch.NoLibrary : WeakSearch.Alias;
}

function writeSectionDefinition(
  record: Uint8Array,
  symbol: DraftSymbol,
  section: DraftSection,
  table: SymbolTableWriter,
  facts: SectionFacts,
): void {
  const [hint] = hintsOf(symbol).aux ?? [];
  const oldTable = hint && AUX_SECTION.table(hint);
  const old = (name: keyof typeof AUX_SECTION.fields) => oldTable?.get(0, AUX_SECTION.fields[name]);
  // GNU as records the length before padding, and SameSize selection goes by it.
  const isAsRead = section.isUnchanged && old('length') !== undefined;
  const { selection = ComdatSelection.None, associate } = table.comdats.get(section) ?? {};
  // Clang numbers every section, associative or not.
  const numbered = associate ?? (old('number') ? section : undefined);
  const number = numbered ? table.sectionNumber(numbered) : 0;
  const freshCheckSum = () =>
    selection === ComdatSelection.ExactMatch ? crc32OfSource(section.contents) : 0;
  const values = {
    length: isAsRead ? old('length') : section.size,
    numberOfRelocations: Math.min(section.relocations.length, RELOCATION_COUNT_OVERFLOW),
    numberOfLinenumbers: facts.lineCount(section),
    checkSum: isAsRead ? old('checkSum') : freshCheckSum(),
    number,
    selection,
    reserved: 0,
    highNumber: number >>> 16,
  };
  const row = AUX_SECTION.table(record);
  for (const name of Object.keys(values) as (keyof typeof values)[]) {
    row.set(0, AUX_SECTION.fields[name], values[name] ?? 0);
  }
}

/** Keeps the records, and follows the symbols and line numbers that they point to. */
function copyAux(
  records: Uint8Array,
  symbol: DraftSymbol,
  table: SymbolTableWriter,
  facts: SectionFacts,
): void {
  const { aux = [], definesSection, storageClass = 0, type = 0 } = hintsOf(symbol);
  for (const [index, record] of aux.entries()) {
    records.set(record.subarray(0, table.recordSize), index * table.recordSize);
  }
  if (definesSection) return;
  const first = AUX_FUNCTION.table(records);
  const { tagIndex, pointerToLinenumber, pointerToNextFunction } = AUX_FUNCTION.fields;
  const links = hasEndIndex(storageClass, type) ? [tagIndex, pointerToNextFunction] : [tagIndex];
  for (const link of links) {
    const old = first.get(0, link);
    if (old !== 0) first.set(0, link, table.renumber(old) ?? 0);
  }
  if (isFunctionType(type)) first.set(0, pointerToLinenumber, facts.linesOffset(symbol));
}
