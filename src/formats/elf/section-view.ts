/** An ELF file's sections in the canonical model. */
import { ColumnBlock } from '../../bytes/column-block.js';
import type { Codecs } from '../../bytes/environment.js';
import { attempt } from '../../bytes/error.js';
import { hasPrefix } from '../../bytes/names.js';
import { alignmentPower, TWO_TO_32 } from '../../bytes/numbers.js';
import type { WideColumn } from '../../bytes/wide-column.js';
import { SectionFlag } from '../../model/flags.js';
import type { RelocationTable } from '../../model/relocation.js';
import { allocateSectionColumns, SectionTable } from '../../model/section.js';
import { ZDEBUG_PREFIX } from '../compression/zdebug.js';
import { readContents } from './compression.js';
import { ET, GRP_COMDAT, isRelocationType, PT, SHF, SHT } from './constants.js';
import { quirksOf } from './quirks.js';
import type { ElfReader, ElfSections } from './reader.js';
import type { ElfSegment } from './records.js';
import { MOST_SEARCHED_SEGMENTS } from './segment-sections.js';

const DEBUG_PREFIXES = [
  '.debug',
  ZDEBUG_PREFIX,
  '.gnu.debuglto_.debug_',
  '.gnu.linkonce.wi.',
  '.line',
  '.stab',
  '.gdb_index',
];

/**
 * Which native sections the model shows. Symbol, string and relocation tables are not sections
 * there, since it shows them as symbols, names and relocations.
 */
export class SectionMap {
  /** For each native section, its canonical index; -1 if it has none. */
  readonly canonical: Int32Array;
  /** For each canonical section, its native index. */
  readonly native: number[] = [];
  /** For each native section, the native index of its relocations; 0 if it has none. */
  readonly relocations: Uint32Array;

  private hasGroups = false;

  constructor(private readonly reader: ElfReader) {
    const { count, type, link, info } = reader.sections;
    const block = new ColumnBlock(count, 2 * 4, reader.source);
    this.canonical = block.int32s().fill(-1);
    this.relocations = block.uint32s();
    const symtab = reader.findSection(SHT.SYMTAB);
    const [strtab, shstrtab] = count > 0 ? [link[symtab], reader.namesIndex] : [];
    for (let index = 1; index < count; index++) {
      if (index === symtab || index === strtab || index === shstrtab) continue;
      if (type[index] === SHT.NULL || type[index] === SHT.SYMTAB_SHNDX) continue;
      if (relocatesSection(reader, index, symtab)) this.relocations[info[index]] ||= index;
      else this.add(index);
    }
  }

  private add(index: number): void {
    if (this.canonical[index] >= 0) return;
    this.canonical[index] = this.native.push(index) - 1;
    const { count, type, flags } = this.reader.sections;
    if (this.hasGroups || !(flags[index] & SHF.GROUP)) return;
    // GNU's order, which its section numbers follow, has every group by the first member of any.
    this.hasGroups = true;
    for (let later = index + 1; later < count; later++)
      if (type[later] === SHT.GROUP) this.add(later);
  }
}

function relocatesSection({ sections, header }: ElfReader, index: number, symtab: number): boolean {
  const { type, link, info, flags, count } = sections;
  if (!isRelocationType(type[index]) || symtab === 0 || link[index] !== symtab) return false;
  const forLoader = header.type !== ET.REL && (flags[index] & SHF.ALLOC) !== 0;
  return (
    !forLoader && info[index] !== 0 && info[index] < count && !isRelocationType(type[info[index]])
  );
}

export function canonicalSections(
  reader: ElfReader,
  map: SectionMap,
  codecs: Codecs,
  relocations: (nativeIndex: number) => RelocationTable,
): SectionTable {
  const { count, nameOffset, flags, vma, lma, size, fileOffset, alignmentPower } = sectionColumns(
    reader,
    map,
  );
  // Spelt out, since a spread would give every file's columns a slow shape of its own.
  return new SectionTable({
    count,
    nameOffset,
    flags,
    vma,
    lma,
    size,
    fileOffset,
    alignmentPower,
    strings: reader.sections.strings,
    stored: (row) => reader.sectionSource(map.native[row]),
    contents: (row) => readContents(reader, map.native[row], codecs),
    costlyFlags: (row) => linkOnceFlag(reader, map.native[row]),
    relocations: (row) => relocations(map.native[row]),
    native: (row) => ({
      format: 'elf',
      index: map.native[row],
      ...reader.sectionHeader(map.native[row]),
    }),
  });
}

function sectionColumns(reader: ElfReader, { native, relocations }: SectionMap) {
  const { sections } = reader;
  const { name, address, size, offset, alignment } = sections;
  const columns = allocateSectionColumns(native.length, reader.source);
  const { vma, lma } = columns;
  const machineFlags = quirksOf(reader).sectionFlags;
  for (let row = 0; row < native.length; row++) {
    const index = native[row];
    const isRelocated = relocations[index] !== 0 && size[relocations[index]] > 0;
    columns.nameOffset[row] = name[index];
    columns.flags[row] =
      sectionFlags(sections, index) |
      (machineFlags?.(sections, index) ?? 0) |
      (isRelocated ? SectionFlag.Reloc : 0);
    vma.low[row] = lma.low[row] = address.low[index];
    vma.high[row] = lma.high[row] = address.high[index];
    columns.size[row] = size[index];
    columns.fileOffset[row] = offset[index];
    columns.alignmentPower[row] = powerOf(alignment[index]);
  }
  if (reader.header.phnum > 0)
    attempt(
      () => setLoadAddresses(reader, native, lma),
      () => {},
    );
  return columns;
}

/** A section's alignment as an exponent. The usual ones need no logarithm. */
function powerOf(alignment: number): number {
  return alignment > 1 && alignment < TWO_TO_32
    ? 32 - Math.clz32(alignment - 1)
    : alignmentPower(alignment);
}

/** The canonical flags that follow from a section's own header and name. */
export function sectionFlags(
  { type, flags: native, strings, name }: ElfSections,
  index: number,
): number {
  const bits = native[index];
  let flags = type[index] === SHT.NOBITS ? 0 : SectionFlag.HasContents;
  if (bits & SHF.ALLOC) flags |= flags ? SectionFlag.Alloc | SectionFlag.Load : SectionFlag.Alloc;
  else if (type[index] !== SHT.GROUP && isDebugName(strings, name[index]))
    flags |= SectionFlag.Debugging;
  if (!(bits & SHF.WRITE)) flags |= SectionFlag.ReadOnly;
  if (bits & SHF.EXECINSTR) flags |= SectionFlag.Code;
  else if (flags & SectionFlag.Load) flags |= SectionFlag.Data;
  if (bits & SHF.MERGE) flags |= SectionFlag.Merge;
  if (bits & SHF.STRINGS) flags |= SectionFlag.Strings;
  if (bits & SHF.TLS) flags |= SectionFlag.ThreadLocal;
  if (bits & SHF.EXCLUDE) flags |= SectionFlag.Exclude;
  if (bits & SHF.COMPRESSED) flags |= SectionFlag.Compressed;
  return type[index] === SHT.GROUP ? flags | SectionFlag.Group : flags;
}

function isDebugName(strings: Uint8Array, start: number): boolean {
  for (const prefix of DEBUG_PREFIXES) if (hasPrefix(strings, start, prefix)) return true;
  return false;
}

function linkOnceFlag({ sections, records, source }: ElfReader, index: number): number {
  const { type, flags, offset, strings, name } = sections;
  if (type[index] === SHT.GROUP) {
    if (!source.contains(offset[index], records.word.size)) return 0;
    const { value } = records.word.read(source, offset[index], 'a section group');
    return value & GRP_COMDAT ? SectionFlag.LinkOnce : 0;
  }
  const byName = !(flags[index] & SHF.GROUP) && hasPrefix(strings, name[index], '.gnu.linkonce');
  return byName ? SectionFlag.LinkOnce : 0;
}

/**
 * ELF records load addresses only for segments, so a section takes its own from the one it is in.
 * If the segments are damaged it keeps its run-time address.
 */
function setLoadAddresses(
  { sections, segments }: ElfReader,
  native: readonly number[],
  lma: WideColumn,
): void {
  const loads = segments.filter(({ type }) => type === PT.LOAD);
  // Some linkers leave every physical address zero.
  if (loads.length > 1 && segments.every(({ paddr }) => paddr === 0n)) return;
  const searched = segments.slice(0, MOST_SEARCHED_SEGMENTS);
  native.forEach((index, row) => {
    if (sections.flags[index] & SHF.ALLOC) lma.set(row, loadAddress(sections, index, searched));
  });
}

function loadAddress(
  sections: ElfSections,
  index: number,
  segments: readonly ElfSegment[],
): bigint {
  const vma = sections.address.get(index);
  const [offset, size] = [sections.offset[index], sections.size[index]];
  const inFile = sections.type[index] !== SHT.NOBITS;
  const wanted = sections.flags[index] & SHF.TLS ? PT.TLS : PT.LOAD;
  const segment = segments.find(
    (each) =>
      each.type === wanted &&
      vma >= each.vaddr &&
      Number(vma - each.vaddr) + size <= each.memorySize &&
      (!inFile || (offset >= each.offset && offset + size <= each.offset + each.fileSize)),
  );
  if (!segment) return vma;
  return segment.paddr + (inFile ? BigInt(offset - segment.offset) : vma - segment.vaddr);
}
