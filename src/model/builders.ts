/** Small tables that no file holds as such, built from plain rows. */
import { concatBytes } from '../bytes/arrays.js';
import { cStringEnd, encodeName } from '../bytes/names.js';
import { alignmentPower } from '../bytes/numbers.js';
import type { ByteSource } from '../bytes/source.js';
import { SectionFlag } from './flags.js';
import { noNative } from './native.js';
import { NO_RELOCATIONS } from './relocation.js';
import { allocateSectionColumns, SectionTable } from './section.js';
import { allocateSymbolColumns, SymbolTable } from './symbol.js';

export interface SectionRow {
  readonly name: string;
  readonly flags: number;
  readonly vma?: bigint;
  readonly lma?: bigint;
  readonly size?: number;
  readonly fileOffset?: number;
  readonly alignment?: number;
}

export interface SymbolRow {
  readonly name: string;
  readonly flags: number;
  /** An index into the sections, or a `SpecialSection`. */
  readonly section: number;
  readonly value?: bigint;
}

/** Fills `nameOffset`, and returns the strings. */
function packNames(rows: readonly { name: string }[], nameOffset: Uint32Array): Uint8Array {
  const strings = encodeName(`${rows.map(({ name }) => name).join('\0')}\0`);
  for (let row = 1; row < rows.length; row++)
    nameOffset[row] = cStringEnd(strings, nameOffset[row - 1]) + 1;
  return strings;
}

/** Sections whose contents, if they have any, are ranges of `source`. */
export function buildSectionTable(rows: readonly SectionRow[], source: ByteSource): SectionTable {
  const columns = allocateSectionColumns(rows.length);
  rows.forEach(({ flags, vma = 0n, lma = 0n, size = 0, fileOffset = 0, alignment = 1 }, row) => {
    columns.flags[row] = flags;
    columns.vma.set(row, vma);
    columns.lma.set(row, lma);
    columns.size[row] = size;
    columns.fileOffset[row] = fileOffset;
    columns.alignmentPower[row] = alignmentPower(alignment);
  });
  return new SectionTable({
    ...columns,
    strings: packNames(rows, columns.nameOffset),
    stored: (row) =>
      columns.flags[row] & SectionFlag.HasContents
        ? source.slice(columns.fileOffset[row], columns.size[row])
        : source.slice(0, 0),
    relocations: () => NO_RELOCATIONS,
    native: noNative,
  });
}

export function buildSymbolTable(rows: readonly SymbolRow[], sections: SectionTable): SymbolTable {
  const columns = allocateSymbolColumns(rows.length);
  rows.forEach(({ flags, section, value = 0n }, row) => {
    columns.flags[row] = flags;
    columns.section[row] = section;
    columns.value.set(row, value);
  });
  return new SymbolTable(
    { ...columns, strings: packNames(rows, columns.nameOffset), native: noNative },
    sections,
  );
}

/** The rows of `first`, then those of `second`. Both must be of the same sections. */
export function concatSymbolTables(first: SymbolTable, second: SymbolTable): SymbolTable {
  if (second.length === 0) return first;
  const [head, tail] = [first.columns, second.columns];
  const columns = allocateSymbolColumns(head.count + tail.count);
  for (const [part, start] of [
    [head, 0],
    [tail, head.count],
  ] as const) {
    for (const column of ['nameOffset', 'section', 'flags'] as const) {
      columns[column].set(part[column].subarray(0, part.count), start);
    }
    for (const column of ['value', 'size'] as const) {
      columns[column].low.set(part[column].low.subarray(0, part.count), start);
      columns[column].high.set(part[column].high.subarray(0, part.count), start);
    }
  }
  for (let row = head.count; row < columns.count; row++)
    columns.nameOffset[row] += head.strings.length;
  return new SymbolTable(
    {
      ...columns,
      strings: concatBytes([head.strings, tail.strings]),
      version: (row, orBase) =>
        row < head.count ? head.version?.(row, orBase) : tail.version?.(row - head.count, orBase),
      native: (row) => (row < head.count ? head.native(row) : tail.native(row - head.count)),
    },
    first.sections,
  );
}
