/** COFF and PE symbols as the model has them. */
import { ColumnBlock } from '../../bytes/column-block.js';
import { SymbolFlag } from '../../model/flags.js';
import { SpecialSection, type SectionTable } from '../../model/section.js';
import { SymbolTable } from '../../model/symbol.js';
import { isFunctionType, SectionNumber, StorageClass } from './constants.js';
import type { CoffNativeSymbol } from './native.js';
import type { CoffSymbols } from './symbol-reader.js';

/** `sectionCount` leaves out the placeholders that end `sections`. */
export function viewSymbols(symbols: CoffSymbols, sections: SectionTable, sectionCount: number) {
  const { count, strings, nameOffset, sectionNumber, storageClass } = symbols;
  const block = new ColumnBlock(count, 2 * 4 + 2 * 8, symbols.source);
  const value = block.wide();
  const section = block.int32s();
  const flags = block.uint32s();
  value.low.set(symbols.value);
  for (let row = 0; row < count; row++) {
    const number = sectionNumber[row];
    flags[row] = symbolFlags(symbols, row);
    if (number > 0) section[row] = number <= sectionCount ? number - 1 : SpecialSection.Undefined;
    else if (number < 0) section[row] = SpecialSection.Absolute;
    else section[row] = isCommon(symbols, row) ? SpecialSection.Common : SpecialSection.Undefined;
    if (storageClass[row] !== StorageClass.Section) continue;
    // Its value is the section's characteristics, and it may name the section by name alone.
    value.low[row] = 0;
    if (number === 0) section[row] = sections.find(symbols.name(row))?.index ?? section[row];
  }
  const size = block.wide();
  const native = (row: number) => nativeSymbol(symbols, row);
  const columns = { count, strings, nameOffset, value, size, section, flags, native };
  return new SymbolTable(columns, sections);
}

function isCommon({ value, storageClass }: CoffSymbols, row: number): boolean {
  return value[row] !== 0 && storageClass[row] === StorageClass.External;
}

/** As in BFD, a section's own symbol is a plain local one, and only a global is a function. */
function symbolFlags({ storageClass, sectionNumber, type }: CoffSymbols, row: number): number {
  const number = sectionNumber[row];
  switch (storageClass[row]) {
    case StorageClass.Static:
    case StorageClass.Label:
    case StorageClass.Section:
      return number === SectionNumber.Debug ? SymbolFlag.Debugging : SymbolFlag.Local;
    case StorageClass.External:
      if (number === SectionNumber.Undefined) return 0;
      return SymbolFlag.Global | (isFunctionType(type[row]) ? SymbolFlag.Function : 0);
    case StorageClass.WeakExternal:
    case StorageClass.GnuWeakExternal:
      return SymbolFlag.Weak;
    case StorageClass.File:
      return SymbolFlag.File | SymbolFlag.Debugging;
    default:
      return SymbolFlag.Debugging;
  }
}

function nativeSymbol(symbols: CoffSymbols, row: number): CoffNativeSymbol {
  const { recordSize } = symbols;
  const records = symbols.aux(row);
  const recordAt = (_: unknown, at: number) =>
    records.subarray(at * recordSize, (at + 1) * recordSize);
  return {
    format: 'coff',
    recordIndex: symbols.recordIndex[row],
    value: symbols.value[row],
    sectionNumber: symbols.sectionNumber[row],
    type: symbols.type[row],
    storageClass: symbols.storageClass[row],
    aux: Array.from({ length: symbols.auxCount[row] }, recordAt),
    definesSection: symbols.definesSection(row),
    weakExternal: symbols.weakExternal(row),
  };
}
