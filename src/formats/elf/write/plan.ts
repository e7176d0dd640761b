/** Turns a draft into ELF's sections: numbered, linked and filled, but not yet placed in a file. */
import { lazy } from '../../../bytes/lazy.js';
import { getOrCreate } from '../../../bytes/maps.js';
import { ByteWriter } from '../../../bytes/writer.js';
import type { Draft, DraftGroup } from '../../../model/draft/draft.js';
import type { DraftSection } from '../../../model/draft/section.js';
import type { DraftSymbol } from '../../../model/draft/symbol.js';
import { checkAlignment, contentsWithAddends } from '../../../model/draft/writing.js';
import { GRP_COMDAT, isRelocationType, SHF, SHN, SHT } from '../constants.js';
import type { ElfRecords } from '../records.js';
import { renumberSymbolList } from './symbol-lists.js';
import { copySymbols, rowsToCopy } from './copy-symbols.js';
import { originOf, type ElfOrigin } from './load.js';
import { OutputSection, outputSectionOf } from './output-section.js';
import { encodeRelocations, hasExplicitAddends, isCompressed } from './relocations.js';
import { encodeSymbols, orderSymbols, type EncodedSymbols } from './symbols.js';
import { recordsOf } from './variants.js';

const WORD_SIZE = 4;
/** Without this section, linkers take an object to need an executable stack. */
export const STACK_NOTE = '.note.GNU-stack';

export class ElfPlan {
  readonly records: ElfRecords;
  /** In the order of the header table, without the null section. */
  readonly sections: OutputSection[];
  readonly outputs = new Map<DraftSection, OutputSection>();
  readonly names = new OutputSection('.shstrtab', SHT.STRTAB);
  /** For each section of the origin, its new index; 0 if it is gone. */
  readonly renumbered: Uint32Array;
  private readonly origin: ElfOrigin | undefined;
  private readonly relocations = new Map<DraftSection, OutputSection>();
  private readonly groups = new Map<DraftGroup, OutputSection>();
  /** Either rows of the origin's table that are copied, or else the draft's symbols. */
  private readonly copiedRows: number[] | undefined;
  private readonly symbols: DraftSymbol[];
  private readonly symtab = new OutputSection('.symtab', SHT.SYMTAB);
  private readonly extendedIndices = new OutputSection('.symtab_shndx', SHT.SYMTAB_SHNDX);
  private readonly strtab = new OutputSection('.strtab', SHT.STRTAB);
  private readonly symbolIndices = lazy(
    () => new Map(this.symbols.map((symbol, at) => [symbol, at + 1])),
  );

  constructor(readonly draft: Draft) {
    this.records = recordsOf(draft);
    this.origin = originOf(draft);
    this.copiedRows = rowsToCopy(draft);
    this.symbols = this.copiedRows ? [] : orderSymbols(draft);
    this.sections = this.listSections();
    this.renumbered = new Uint32Array(this.origin?.reader.sections.count ?? 0);
    this.sections.forEach((section, at) => {
      section.index = at + 1;
      if (section.from !== 0) this.renumbered[section.from] = section.index;
    });
    for (const [section, output] of this.outputs) this.link(section, output);
    for (const [section, table] of this.relocations) this.fillRelocations(section, table);
    for (const [group, table] of this.groups) this.fillGroup(group, table);
    this.fillSymbols();
    this.fillNames();
  }

  private listSections(): OutputSection[] {
    const { draft } = this;
    const sections = draft.groups.map((group) => this.addGroup(group));
    for (const section of draft.sections) {
      const output = this.addSection(section);
      sections.push(output);
      if (section.relocations.length > 0) sections.push(this.addRelocationTable(section, output));
    }
    if (!draft.origin && !draft.findSection(STACK_NOTE))
      sections.push(new OutputSection(STACK_NOTE, SHT.PROGBITS));
    const tables = this.listTables(sections.length);
    return draft.kind === 'relocatable' ? [...sections, ...tables] : inOldOrder(sections, tables);
  }

  private listTables(sectionCount: number): OutputSection[] {
    const { symtab, extendedIndices, strtab, names, origin } = this;
    if (origin) {
      symtab.from = origin.reader.findSection(SHT.SYMTAB);
      strtab.from = symtab.from && origin.reader.sections.link[symtab.from];
      names.from = origin.reader.sections.count && origin.reader.namesIndex;
    }
    if ((this.copiedRows ?? this.symbols).length + this.relocations.size === 0) return [names];
    const tables = [symtab, extendedIndices, strtab, names];
    return sectionCount + tables.length >= SHN.LORESERVE ? tables : [symtab, strtab, names];
  }

  private addGroup(group: DraftGroup): OutputSection {
    const table = new OutputSection('.group', SHT.GROUP);
    table.alignment = table.entrySize = WORD_SIZE;
    this.groups.set(group, table);
    return table;
  }

  private addSection(section: DraftSection): OutputSection {
    const { draft, origin } = this;
    checkAlignment(draft, section);
    const output = outputSectionOf(section, draft.debugOnly);
    this.outputs.set(section, output);
    if (origin && section.origin) {
      output.from = origin.map.native[section.origin.index];
      // 0 and 1 mean the same.
      if (section.alignment === section.origin.alignment)
        output.alignment = origin.reader.sections.alignment[output.from];
    }
    return output;
  }

  private addRelocationTable(section: DraftSection, output: OutputSection): OutputSection {
    const { draft, origin, records } = this;
    const explicit = hasExplicitAddends(draft, section);
    const [prefix, type] = explicit ? ['.rela', SHT.RELA] : ['.rel', SHT.REL];
    const table = new OutputSection(prefix + section.name, type);
    table.flags = SHF.INFO_LINK;
    table.alignment = records.address.size;
    table.entrySize = (explicit ? records.rela : records.rel).size;
    table.from = origin?.map.relocations[output.from] ?? 0;
    this.relocations.set(section, table);
    return table;
  }

  private indexOf(section: DraftSection, user: string): number {
    const output = this.outputs.get(section);
    if (output) return output.index;
    throw this.draft.error(
      'unsupported',
      `${user} needs section ${section.name}, which is not present`,
    );
  }

  private link(section: DraftSection, output: OutputSection): void {
    const { origin, renumbered } = this;
    if (origin && output.from !== 0) {
      const { link, type } = origin.reader.sections;
      const isTable = isRelocationType(type[output.from]);
      output.link = renumbered[link[output.from]] ?? 0;
      if (isTable || output.flags & SHF.INFO_LINK) output.info = renumbered[output.info] ?? 0;
      if (output.link !== 0 && output.link === this.symtab.index)
        renumberSymbolList(this.draft, output, this.symbols);
    }
    if (section.associate) output.link = this.indexOf(section.associate, `section ${section.name}`);
  }

  private fillRelocations(section: DraftSection, table: OutputSection): void {
    const { draft } = this;
    const explicit = table.type === SHT.RELA;
    table.link = this.symtab.index;
    table.info = this.indexOf(section, table.name);
    table.fill(encodeRelocations(draft, section, explicit, this.symbolIndices()));
    if (explicit || draft.kind !== 'relocatable' || isCompressed(section)) return;
    this.sections[table.info - 1].contents = contentsWithAddends(draft, section);
  }

  private fillGroup({ signature, sections, selection }: DraftGroup, table: OutputSection): void {
    const index = this.symbolIndices().get(signature);
    const user = `group ${signature.name}`;
    if (index === undefined)
      throw this.draft.error('unsupported', `${user} has lost its signature`);
    const words = new ByteWriter(this.records.endianness);
    words.u32(selection === 'all' || selection === 'unique' ? 0 : GRP_COMDAT);
    for (const section of sections) {
      const output = this.sections[this.indexOf(section, user) - 1];
      const relocations = this.relocations.get(section);
      for (const member of relocations ? [output, relocations] : [output]) {
        member.flags = (member.flags | SHF.GROUP) >>> 0;
        words.u32(member.index);
      }
    }
    table.link = this.symtab.index;
    table.info = index;
    table.fill(words.finish());
  }

  /** A section's name is stored as the tail of its relocation table's. */
  private fillNames(): void {
    const writer = new ByteWriter().u8(0);
    const offsets = new Map([['', 0]]);
    for (const [{ name }, table] of this.relocations) {
      if (offsets.has(table.name)) continue;
      const start = writer.cString(table.name);
      offsets.set(table.name, start).set(name, start + table.name.length - name.length);
    }
    for (const section of this.sections)
      section.nameOffset = getOrCreate(offsets, section.name, () => writer.cString(section.name));
    this.names.fill(writer.finish());
  }

  private encodeSymbols(): EncodedSymbols {
    const { draft, origin, copiedRows } = this;
    if (origin && draft.origin && copiedRows)
      return copySymbols(origin, draft.origin.symbols.columns.strings, copiedRows, this.renumbered);
    const groupNamedBy = new Map(
      [...this.groups].map(([group, table]) => [group.signature, table]),
    );
    return encodeSymbols(draft, this.symbols, (symbol) => {
      const { section, binding } = symbol;
      if (typeof section === 'object')
        return this.outputs.get(section)?.index ?? this.indexOf(section, `symbol ${symbol.name}`);
      const isBareName = section === 'undefined' && binding === 'local';
      return isBareName ? groupNamedBy.get(symbol)?.index : undefined;
    });
  }

  private fillSymbols(): void {
    const { symtab, extendedIndices, strtab, records } = this;
    if (symtab.index === 0) return;
    const { table, extended, strings, firstGlobal } = this.encodeSymbols();
    symtab.link = strtab.index;
    symtab.info = firstGlobal;
    symtab.alignment = records.address.size;
    symtab.entrySize = records.symbol.size;
    symtab.fill(table);
    extendedIndices.link = symtab.index;
    extendedIndices.alignment = extendedIndices.entrySize = WORD_SIZE;
    extendedIndices.fill(extended);
    strtab.fill(strings);
  }
}

/** An image's sections keep their order. New ones go before the tables that end the file. */
function inOldOrder(sections: OutputSection[], tables: OutputSection[]): OutputSection[] {
  const last = sections.reduce((latest, { from }) => Math.max(latest, from), 0);
  const old = [...sections, ...tables].filter(({ from }) => from !== 0);
  old.sort((left, right) => left.from - right.from);
  return [
    ...old.filter(({ from }) => from <= last),
    ...sections.filter(({ from }) => from === 0),
    ...old.filter(({ from }) => from > last),
    ...tables.filter(({ from }) => from === 0),
  ];
}
