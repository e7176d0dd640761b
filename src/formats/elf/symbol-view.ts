/** An ELF file's symbols in the canonical model. */

import { ColumnBlock } from '../../bytes/column-block.js';
import { lazy } from '../../bytes/lazy.js';
import { memoryFor } from '../../bytes/transient.js';
import type { WideColumn } from '../../bytes/wide-column.js';
import { SectionFlag, SymbolFlag } from '../../model/flags.js';
import { SpecialSection, type SectionTable } from '../../model/section.js';
import { SymbolTable, type SymbolColumns, type SymbolVersion } from '../../model/symbol.js';
import {
  EM,
  ET,
  SHN,
  SHT,
  STB,
  STT,
  symbolBinding,
  symbolType,
  VER_FLG,
  VER_NDX,
  VERSYM_HIDDEN,
} from './constants.js';
import { quirksOf } from './quirks.js';
import type { ElfReader } from './reader.js';
import type { SectionMap } from './section-view.js';
import { readSymbols, reservedIndex, type ElfSymbols } from './symbol-reader.js';
import { readSymbolVersions, readVersionDefinitions, readVersionNeeds } from './versions.js';

const COMMON = reservedIndex(SHN.COMMON);
const LARGE_COMMON = reservedIndex(SHN.X86_64_LCOMMON);

/** Where a file's symbols lie. With no `map`, their addresses decide. */
export interface SymbolSections {
  readonly sections: SectionTable;
  readonly map?: SectionMap;
}

export function canonicalSymbols(
  reader: ElfReader,
  type: SHT.SYMTAB | SHT.DYNSYM,
  home: SymbolSections,
): SymbolTable {
  const index = reader.findSection(type);
  if (index === 0) return SymbolTable.empty(home.sections);
  const native = readSymbols(reader, index, { first: 1 });
  const { count, value, size } = native;
  const isDynamic = type === SHT.DYNSYM;
  const versions = lazy(() => versionLookup(reader));
  const block = new ColumnBlock(count, 2 * 4, reader.source);
  const columns: SymbolColumns = {
    count,
    strings: home.map ? nameSectionSymbols(reader, native) : native.strings,
    nameOffset: native.name,
    value,
    size,
    section: homeSections(reader, native, home, block.int32s()),
    flags: symbolFlags(native, isDynamic ? SymbolFlag.Dynamic : 0, block.uint32s()),
    version: isDynamic ? (row, orBase) => versions()(row + 1, orBase) : undefined,
    native: nativeLookup(reader, index),
  };
  quirksOf(reader).adjustSymbols?.(columns, native);
  adjustValues(columns, reader.header.type === ET.REL ? undefined : home.sections.columns.vma);
  return new SymbolTable(columns, home.sections);
}

function homeSections(
  { header }: ElfReader,
  native: ElfSymbols,
  { map, sections }: SymbolSections,
  homes: Int32Array,
): Int32Array {
  const isX86_64 = header.machine === EM.X86_64;
  for (let row = 0; row < native.count; row++) {
    const index = native.section[row];
    if (index > 0) {
      const home = map ? map.canonical[index] : sectionAt(sections, native, row);
      homes[row] = home >= 0 ? home : SpecialSection.Absolute;
    } else if (index === SHN.UNDEF) {
      homes[row] = SpecialSection.Undefined;
    } else {
      const isCommon = index === COMMON || (isX86_64 && index === LARGE_COMMON);
      homes[row] = isCommon ? SpecialSection.Common : SpecialSection.Absolute;
    }
  }
  return homes;
}

/** The section that holds a symbol's address, or failing that ends at it; -1 if there is none. */
function sectionAt({ columns }: SectionTable, { info, value }: ElfSymbols, row: number): number {
  const threadLocal = symbolType(info[row]) === STT.TLS ? SectionFlag.ThreadLocal : 0;
  let found = -1;
  for (let index = 0; index < columns.count; index++) {
    if ((columns.flags[index] & SectionFlag.ThreadLocal) !== threadLocal) continue;
    // A thread-local symbol's value is an offset in the thread's block.
    if (threadLocal) return index;
    const offset = value.unsigned(row) - columns.vma.unsigned(index);
    if (offset >= 0 && offset < columns.size[index]) return index;
    if (offset === columns.size[index]) found = index;
  }
  return found;
}

function symbolFlags(
  { count, info, section }: ElfSymbols,
  common: number,
  flags: Uint32Array,
): Uint32Array {
  for (let row = 0; row < count; row++) {
    flags[row] = common | bindingFlag(info[row], section[row]) | typeFlags(info[row]);
  }
  return flags;
}

function bindingFlag(info: number, section: number): number {
  switch (symbolBinding(info)) {
    case STB.LOCAL:
      return SymbolFlag.Local;
    case STB.GLOBAL:
      return section === SHN.UNDEF || section === COMMON || section === LARGE_COMMON
        ? 0
        : SymbolFlag.Global;
    case STB.WEAK:
      return SymbolFlag.Weak;
    case STB.GNU_UNIQUE:
      return SymbolFlag.Unique;
    default:
      return 0;
  }
}

function typeFlags(info: number): number {
  switch (symbolType(info)) {
    case STT.FUNC:
      return SymbolFlag.Function;
    case STT.OBJECT:
    case STT.COMMON:
      return SymbolFlag.Object;
    case STT.SECTION:
      return SymbolFlag.Section | SymbolFlag.Debugging;
    case STT.FILE:
      return SymbolFlag.File | SymbolFlag.Debugging;
    case STT.TLS:
      return SymbolFlag.ThreadLocal;
    case STT.GNU_IFUNC:
      return SymbolFlag.IndirectFunction;
    default:
      return 0;
  }
}

/** Makes values what the model has: a common symbol's size, and else an offset from `vma`. */
function adjustValues({ count, value, size, section }: SymbolColumns, vma?: WideColumn): void {
  for (let row = 0; row < count; row++) {
    const home = section[row];
    if (home === SpecialSection.Common) value.set(row, size.get(row));
    else if (vma && home >= 0) value.subtract(row, vma.high[home], vma.low[home]);
  }
}

/**
 * Section symbols have no name in ELF. In the model they have their section's. Returns the strings.
 */
function nameSectionSymbols(
  { sections, source }: ElfReader,
  { count, strings, name, info, section }: ElfSymbols,
) {
  const start = strings === sections.strings ? 0 : strings.length;
  let borrowed = false;
  for (let row = 0; row < count; row++) {
    if (name[row] !== 0 || symbolType(info[row]) !== STT.SECTION) continue;
    if (section[row] <= 0 || section[row] >= sections.count) continue;
    name[row] = start + sections.name[section[row]];
    borrowed = true;
  }
  if (!borrowed || start === 0) return strings;
  const joined = memoryFor(source, start + sections.strings.length);
  joined.set(strings);
  joined.set(sections.strings, start);
  return joined;
}

function nativeLookup(reader: ElfReader, index: number) {
  const table = lazy(() => reader.records.symbol.table(reader.sectionBytes(index)));
  return (row: number) => ({ format: 'elf' as const, index: row + 1, ...table().at(row + 1) });
}

function versionLookup(reader: ElfReader) {
  const indices = readSymbolVersions(reader);
  const versions = new Map<number, SymbolVersion>();
  for (const { name, index, flags } of readVersionDefinitions(reader)) {
    if (flags & VER_FLG.BASE) continue;
    versions.set(index, { name, isDefault: true });
    versions.set(index | VERSYM_HIDDEN, { name, isDefault: false });
  }
  for (const { library, versions: needed } of readVersionNeeds(reader)) {
    for (const { name, index } of needed) {
      const version = { name, isDefault: false, library };
      versions.set(index, version).set(index | VERSYM_HIDDEN, version);
    }
  }
  return (nativeIndex: number, orBase = false): SymbolVersion | undefined => {
    const index = indices[nativeIndex];
    const isBase = orBase && versions.size > 0 && (index & ~VERSYM_HIDDEN) === VER_NDX.GLOBAL;
    return (
      versions.get(index) ??
      (isBase ? { name: 'Base', isDefault: index === VER_NDX.GLOBAL } : undefined)
    );
  };
}
