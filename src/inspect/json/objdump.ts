/** objdump --json: each view adds its fields to an object's entry. */
import { SectionFlag, SymbolFlag, FileFlag } from '../../model/flags.js';
import type { RelocationTable } from '../../model/relocation.js';
import type { ASection } from '../../model/section.js';
import type { SymbolTable } from '../../model/symbol.js';
import { dumpedInstructions } from '../objdump/disassembly/view.js';
import { selectedRange } from '../objdump/contents.js';
import type { Dump } from '../objdump/dump.js';
import { VIEWS, type View } from '../objdump/options.js';
import { isInRange } from '../objdump/relocations.js';
import type { Origin } from '../input/walk.js';
import type { Fields } from './document.js';
import { describePrivateHeaders } from './private-headers.js';
import { describeEach, describeFile, describeSymbol, flagNames } from './rows.js';

const FIELDS: Record<View, (dump: Dump, origin: Origin) => Fields> = {
  archiveHeader: (_dump, { member }) => ({
    member: member && {
      size: BigInt(member.size),
      date: member.date,
      uid: member.uid,
      gid: member.gid,
      mode: member.mode,
    },
  }),
  fileHeader: ({ file }) => ({
    flags: () => flagNames(FileFlag, file.flags),
    startAddress: file.startAddress,
  }),
  privateHeaders: ({ file }) => describePrivateHeaders(file),
  sections: (dump) => ({ sections: () => describeEach(chosenSections(dump), describeSection) }),
  symbols: (dump) => ({ symbols: () => describeSymbols(dump, dump.file.symbols) }),
  dynamicSymbols: (dump) => ({
    dynamicSymbols: () => describeSymbols(dump, dump.file.dynamicSymbols),
  }),
  relocations: (dump) => ({ relocations: sectionRelocations(dump) }),
  dynamicRelocations: (dump) => ({
    dynamicRelocations: () => describeRelocations(dump, dump.file.dynamicRelocations),
  }),
  contents: (dump) => ({
    contents: () =>
      describeEach(chosenSections(dump), (section) => describeContents(dump, section)),
  }),
  disassemble: (dump) => ({ instructions: () => dumpedInstructions(dump) }),
};

export function describeDump(dump: Dump, origin: Origin): Fields {
  return VIEWS.filter((view) => dump.options[view]).reduce(
    (fields, view) => ({ ...fields, ...FIELDS[view](dump, origin) }),
    describeFile(dump.file),
  );
}

function chosenSections({ file, filter }: Dump): ASection[] {
  return [...file.sections].filter(({ name }) => filter.selects(name));
}

function describeSection({
  index,
  name,
  size,
  vma,
  lma,
  fileOffset,
  alignment,
  flags,
}: ASection): Fields {
  return {
    index,
    name,
    size: BigInt(size),
    vma,
    lma,
    fileOffset: BigInt(fileOffset),
    alignment: BigInt(alignment),
    flags: flagNames(SectionFlag, flags),
  };
}

function describeSymbols({ listing, file, filter, options }: Dump, table: SymbolTable) {
  return describeEach(table, (symbol) => {
    const isShown =
      filter.selects(symbol.section.name) &&
      (options.specialSymbols || !symbol.has(SymbolFlag.Special));
    return isShown ? describeSymbol(listing, file, symbol) : undefined;
  });
}

function* sectionRelocations(dump: Dump) {
  for (const section of chosenSections(dump))
    yield* describeRelocations(dump, section.relocations, section);
}

function describeRelocations({ options }: Dump, table: RelocationTable, section?: ASection) {
  const { firstPacked = table.length } = table.columns;
  return describeEach(table, ({ index, offset, howto, symbol, addend }) => {
    if (!isInRange(table, index, options)) return undefined;
    const packed = index >= firstPacked || undefined;
    return {
      section: section?.name,
      offset,
      type: howto.name,
      symbol: symbol?.name,
      version: symbol?.version,
      addend,
      packed,
    };
  });
}

function describeContents({ options }: Dump, section: ASection): Fields | undefined {
  const { start, end } = selectedRange(section, options);
  if (start >= end || !section.has(SectionFlag.HasContents)) return undefined;
  return {
    section: section.name,
    address: section.vma + BigInt(start),
    bytes: () => section.stored.read(start, end - start, `section ${section.name}`),
  };
}
