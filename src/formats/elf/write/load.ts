/** Drafts an ELF file, with what the read model leaves to the native fields. */
import type { Draft } from '../../../model/draft/draft.js';
import { loadDraft, type LoadedDraft } from '../../../model/draft/load.js';
import type { DraftSection } from '../../../model/draft/section.js';
import { VISIBILITIES, type DraftSymbol } from '../../../model/draft/symbol.js';
import { SectionFlag } from '../../../model/flags.js';
import type { ObjectFile } from '../../../model/object-file.js';
import {
  EM,
  ET,
  GRP_COMDAT,
  isRelocationType,
  SHF,
  SHN,
  SHT,
  symbolInfo,
  symbolVisibility,
} from '../constants.js';
import type { ElfReader } from '../reader.js';
import { decodeRelocations } from '../relocation-reader.js';
import { SectionMap } from '../section-view.js';
import { BINDINGS, TYPES } from './symbol-codes.js';
import { variantOf } from './variants.js';

/** The native side of the file that a draft was read from. */
export interface ElfOrigin {
  readonly reader: ElfReader;
  readonly map: SectionMap;
}

/** Kept beside the drafts, since the model knows no format. */
const origins = new WeakMap<Draft, ElfOrigin>();

/** Nothing unless the draft was read from an ELF file. */
export const originOf = (draft: Draft) => origins.get(draft);

export function loadElf(file: ObjectFile): Draft {
  if (file.native.format !== 'elf') throw file.source.error('unsupported', 'not an ELF file');
  const { reader } = file.native;
  const { machine, flags, osAbi, abiVersion, type } = reader.header;
  // Its sections are made from its segments, and have no headers to write back.
  if (type === ET.CORE) throw file.source.error('unsupported', 'cannot edit a core file');
  const origin = { reader, map: new SectionMap(reader) };
  const loaded = loadDraft(file, variantOf(reader.header, reader.records), (symbols) =>
    refineSymbols(reader, symbols),
  );
  const { draft } = loaded;
  origins.set(draft, origin);
  draft.native = { format: 'elf', machine, flags, osAbi, abiVersion };
  checkRelocationTables(origin);
  refineSections(origin, loaded.sections);
  if (reader.records.bits === 64 && (machine === EM.MIPS || machine === EM.SPARCV9))
    keepCompoundTypes(origin, loaded);
  if (type === ET.REL) loadGroups(origin, loaded);
  return draft;
}

/** The model has one list of relocations a section, and a second table would be lost. */
function checkRelocationTables({ reader, map }: ElfOrigin): void {
  const { count, type, info } = reader.sections;
  for (let index = 1; index < count; index++) {
    if (!isRelocationType(type[index])) continue;
    if (map.canonical[index] >= 0 || map.relocations[info[index]] === index) continue;
    const reason = `section ${reader.sectionName(info[index])} has two relocation tables`;
    throw reader.source.error('unsupported', reason);
  }
}

function refineSections({ reader, map }: ElfOrigin, sections: readonly DraftSection[]): void {
  const { type, flags, link, info, entrySize } = reader.sections;
  sections.forEach((section, row) => {
    const index = map.native[row];
    if (type[index] !== SHT.NOBITS) reader.checkSection(index);
    section.entrySize = entrySize[index];
    section.native = { format: 'elf', type: type[index], flags: flags[index], info: info[index] };
    if (flags[index] & SHF.LINK_ORDER) section.associate = sections[map.canonical[link[index]]];
  });
}

/** MIPS64 and SPARC pack more than one thing into a type, and the read model takes them apart. */
function keepCompoundTypes({ reader, map }: ElfOrigin, { draft, sections, symbols }: LoadedDraft) {
  for (const section of sections) {
    const { origin } = section;
    if (!origin?.has(SectionFlag.Reloc)) continue;
    const index = map.relocations[map.native[origin.index]];
    section.deferRelocations(() => {
      const parts = origin.relocations;
      const raw = decodeRelocations(reader, index, reader.sectionBytes(index));
      return Array.from(raw.type, (type, row) => {
        const { offset, addend } = parts.get((row * parts.length) / raw.count);
        const symbol = symbols()[raw.symbol[row] - 1];
        return { offset: Number(offset), symbol, howto: draft.target.howtos.get(type), addend };
      });
    });
  }
}

function loadGroups({ reader, map }: ElfOrigin, { draft, sections, symbols }: LoadedDraft): void {
  const { type, info } = reader.sections;
  for (const index of map.native.filter((each) => type[each] === SHT.GROUP)) {
    const [flags, ...members] = reader.records.word
      .table(reader.sectionBytes(index))
      .uint32s('value');
    const signature = symbols()[info[index] - 1];
    if (!signature) throw reader.sectionError(index, 'has no signature symbol');
    const inGroup = members.flatMap((member) => sections[map.canonical[member]] ?? []);
    draft.addGroup(signature, inGroup, flags & GRP_COMDAT ? 'any' : 'all');
  }
  draft.sections = draft.sections.filter((section) => !section.has(SectionFlag.Group));
}

/** Takes each field from the record, since the read model tidies some, such as ARM's Thumb bit. */
function refineSymbols(reader: ElfReader, symbols: readonly DraftSymbol[]): void {
  if (symbols.length === 0) return;
  const table = reader.records.symbol.table(reader.sectionBytes(reader.findSection(SHT.SYMTAB)));
  const { fields } = table.type;
  const values = table.wide('value');
  const isObject = reader.header.type === ET.REL;
  symbols.forEach((symbol, row) => {
    const { section } = symbol;
    const value = values.get(row + 1);
    if (section === 'common') symbol.alignment = Number(value);
    else if (isObject || typeof section === 'string') symbol.value = value;
    else symbol.value = BigInt.asUintN(64, value - section.vma);
    // gas defines a signature that names nothing else in the group's own section.
    if (isObject && typeof section === 'object' && section.has(SectionFlag.Group))
      symbol.section = 'undefined';
    const info = table.get(row + 1, fields.info);
    const other = table.get(row + 1, fields.other);
    const shndx = table.get(row + 1, fields.shndx);
    symbol.visibility = VISIBILITIES[symbolVisibility(other)];
    if (info !== symbolInfo(BINDINGS[symbol.binding], TYPES[symbol.type]))
      symbol.native = { format: 'elf', info };
    if (other !== symbolVisibility(other)) addHints(symbol, { other });
    if (shndx >= SHN.LORESERVE && shndx < SHN.ABS) addHints(symbol, { shndx });
  });
}

function addHints(symbol: DraftSymbol, hints: { other?: number; shndx?: number }): void {
  const before = symbol.native?.format === 'elf' ? symbol.native : {};
  symbol.native = { ...before, format: 'elf', ...hints };
}
