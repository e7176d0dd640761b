/** What the finders of each machine's PLT entries share. */
import { viewOf } from '../../../bytes/arrays.js';
import { hex } from '../../../bytes/numbers.js';
import { readDynamic } from '../../../formats/elf/dynamic.js';
import { describeMachine } from '../../../formats/elf/machines.js';
import { canonicalRelocations } from '../../../formats/elf/relocation-view.js';
import type { SymbolRow } from '../../../model/builders.js';
import { SectionFlag, SymbolFlag } from '../../../model/flags.js';
import type { ObjectFile } from '../../../model/object-file.js';
import type { ARelocation } from '../../../model/relocation.js';
import type { ASection } from '../../../model/section.js';
import type { SymbolTable } from '../../../model/symbol.js';

export type StubFinder = (file: ObjectFile, listed?: SymbolTable) => SymbolRow[];

/** The symbol of the entry at `offset` in `section`, whose slot `relocation` fills. */
export function stubSymbol(
  file: ObjectFile,
  relocation: ARelocation,
  section: ASection,
  offset: number,
): SymbolRow {
  const { symbol, native } = relocation;
  const addend = BigInt.asUintN(file.machine.bits, native.addend);
  const flags = (symbol?.flags ?? 0) & ~SymbolFlag.Section;
  return {
    name: `${symbol?.name ?? '*ABS*'}${addend ? `+0x${hex(addend)}` : ''}@plt`,
    flags: flags | SymbolFlag.Synthetic | (flags & SymbolFlag.Local ? 0 : SymbolFlag.Global),
    section: section.index,
    value: BigInt(offset),
  };
}

/** A name for code that the linker wrote. */
export function landmark(
  name: string,
  section: ASection,
  offset: number,
  flags = SymbolFlag.Global,
): SymbolRow {
  return {
    name,
    flags: flags | SymbolFlag.Synthetic,
    section: section.index,
    value: BigInt(offset),
  };
}

/** The relocations of the PLT's slots, in the entries' order. */
export function pltRelocations(file: ObjectFile): ARelocation[] {
  const { native, sections, dynamicSymbols: symbols } = file;
  const table = (sections.find('.rela.plt') ?? sections.find('.rel.plt'))?.native;
  if (native.format !== 'elf' || table?.format !== 'elf' || symbols.length === 0) return [];
  const { howtos } = describeMachine(native.reader);
  return [
    ...canonicalRelocations(native.reader, [table.index], { symbols, howtos: howtos(), base: 0n }),
  ];
}

export function dynamicValue({ native }: ObjectFile, tag: number): bigint | undefined {
  return native.format === 'elf' ? readDynamic(native.reader).value(tag) : undefined;
}

/** The section that is loaded at `address`. */
export function sectionAt({ sections }: ObjectFile, address: bigint): ASection | undefined {
  return [...sections].find(
    (section) =>
      section.has(SectionFlag.Load) &&
      address >= section.vma &&
      address - section.vma < section.size,
  );
}

/** Reads a section's 32-bit words by offset; 0 outside it. */
export function wordReader(section: ASection, little: boolean): (offset: number) => number {
  const view = viewOf(section.contents());
  return (offset) =>
    offset >= 0 && offset + 4 <= view.byteLength ? view.getUint32(offset, little) : 0;
}
