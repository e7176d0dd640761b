/** Sections made from segments, for files that have none of their own. */
import { buildSectionTable, type SectionRow } from '../../model/builders.js';
import { SectionFlag } from '../../model/flags.js';
import type { SectionTable } from '../../model/section.js';
import { PF, PT } from './constants.js';
import type { ElfReader } from './reader.js';
import type { ElfSegment } from './records.js';

/** How many segments are searched for the one that holds a section or a symbol. */
export const MOST_SEARCHED_SEGMENTS = 256;

/** The loaded and thread-local segments, as homes for symbols. */
export function segmentSections({ segments, source }: ElfReader): SectionTable {
  const rows = segments
    .slice(0, MOST_SEARCHED_SEGMENTS)
    .flatMap((segment, index) =>
      segment.type === PT.LOAD || segment.type === PT.TLS ? segmentRows(segment, index) : [],
    )
    .map((row) =>
      row.flags & SectionFlag.HasContents ? { ...row, flags: row.flags | SectionFlag.Data } : row,
    );
  return buildSectionTable(rows, source);
}

/**
 * A segment that is longer in memory than in the file makes two sections, `load1a` and `load1b`.
 */
export function segmentRows(segment: ElfSegment, index: number): SectionRow[] {
  const { type, flags, offset, vaddr, paddr, fileSize, memorySize, align } = segment;
  const name = `${type <= PT.TLS ? PT[type].toLowerCase() : 'segment'}${index}`;
  const isSplit = fileSize > 0 && memorySize > fileSize;
  const isLoaded = type === PT.LOAD;
  const common =
    (flags & PF.W ? 0 : SectionFlag.ReadOnly) |
    (isLoaded ? SectionFlag.Alloc : 0) |
    (isLoaded && flags & PF.X ? SectionFlag.Code : 0) |
    (type === PT.TLS ? SectionFlag.ThreadLocal : 0);
  const part = (suffix: string, start: number, end: number, own: number): SectionRow => {
    const vma = vaddr + BigInt(start);
    const natural = Number(vma & -vma) || align;
    return {
      name: isSplit ? name + suffix : name,
      flags: common | own,
      vma,
      lma: paddr + BigInt(start),
      size: end - start,
      fileOffset: offset + start,
      alignment: own ? align : Math.min(natural, align),
    };
  };
  const stored = SectionFlag.HasContents | (isLoaded ? SectionFlag.Load : 0);
  return [part('a', 0, fileSize, stored), part('b', fileSize, memorySize, 0)].filter(
    ({ size = 0 }) => size > 0,
  );
}
