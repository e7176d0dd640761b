import { NO_BYTES } from '../bytes/arrays.js';
import { ColumnBlock } from '../bytes/column-block.js';
import { cString, encodeName } from '../bytes/names.js';
import { MemorySource, type ByteSource } from '../bytes/source.js';
import type { WideColumn } from '../bytes/wide-column.js';
import type { SectionFlag } from './flags.js';
import { noNative, type NativeSection } from './native.js';
import { NO_RELOCATIONS, type RelocationTable } from './relocation.js';
import { Table } from './table.js';

/** A file's sections as a format's reader supplies them. */
export interface SectionColumns {
  readonly count: number;
  /** NUL-terminated names. */
  readonly strings: Uint8Array;
  readonly nameOffset: Uint32Array;
  readonly flags: Uint32Array;
  readonly vma: WideColumn;
  readonly lma: WideColumn;
  /** In the file, or in memory for a section with no contents. */
  readonly size: Float64Array;
  readonly fileOffset: Float64Array;
  readonly alignmentPower: Uint8Array;
  /** The bytes as they are stored; empty for a section with no contents. */
  stored(index: number): ByteSource;
  /** Decompresses a section. Formats without compression leave it out. */
  contents?(index: number): Uint8Array;
  /** Flags that take a read of the file to learn, which `flags` leaves out. */
  costlyFlags?(index: number): number;
  relocations(index: number): RelocationTable;
  native(index: number): NativeSection;
}

const ROW_SIZE = 1 + 2 * 4 + 4 * 8;

/** Zeroed data columns for a reader to fill. */
export function allocateSectionColumns(count: number, source?: ByteSource) {
  const block = new ColumnBlock(count, ROW_SIZE, source);
  return {
    count,
    nameOffset: block.uint32s(),
    flags: block.uint32s(),
    vma: block.wide(),
    lma: block.wide(),
    size: block.numbers(),
    fileOffset: block.numbers(),
    alignmentPower: block.uint8s(),
  };
}

/** The section indices of symbols that are in no section of their file. */
export enum SpecialSection {
  Undefined = -1,
  Absolute = -2,
  Common = -3,
}

/** One section: a view of a row of its file's {@link SectionTable}. */
export class ASection {
  readonly name: string;
  /** Its place in the file's sections; negative for a special section. */
  readonly index: number;
  readonly #columns: SectionColumns;
  readonly #row: number;

  /** @internal */
  constructor(columns: SectionColumns, row: number, index = row) {
    this.name = cString(columns.strings, columns.nameOffset[row]);
    this.index = index;
    this.#columns = columns;
    this.#row = row;
  }

  /** A set of {@link SectionFlag}. */
  get flags(): number {
    return this.#columns.flags[this.#row] | (this.#columns.costlyFlags?.(this.#row) ?? 0);
  }

  /** Whether it has all of `flags`. */
  has(flags: SectionFlag): boolean {
    return (this.flags & flags) === flags;
  }

  /** Its address when the program runs. */
  get vma(): bigint {
    return this.#columns.vma.get(this.#row);
  }

  /** The address that it is loaded at. */
  get lma(): bigint {
    return this.#columns.lma.get(this.#row);
  }

  /** In bytes, as stored. */
  get size(): number {
    return this.#columns.size[this.#row];
  }

  /** Where its bytes are in the file. */
  get fileOffset(): number {
    return this.#columns.fileOffset[this.#row];
  }

  /** In bytes: a power of two. */
  get alignment(): number {
    return 2 ** this.#columns.alignmentPower[this.#row];
  }

  /** Its bytes, decompressed if need be, and not to be changed. Empty if it has no contents. */
  contents(): Uint8Array {
    if (this.#columns.contents) return this.#columns.contents(this.#row);
    const { stored } = this;
    return stored.read(0, stored.size);
  }

  /** Its bytes as they are in the file, for reading by range. */
  get stored(): ByteSource {
    return this.#columns.stored(this.#row);
  }

  /** Read anew on each use, so that a listing does not hold every section's. */
  get relocations(): RelocationTable {
    return this.#columns.relocations(this.#row);
  }

  /** Its header, in its format's terms. */
  get native(): NativeSection {
    return this.#columns.native(this.#row);
  }
}

/** A file's sections. A section is always the same object, so `===` compares them. */
export class SectionTable extends Table<ASection> {
  readonly length: number;
  /** @internal */
  readonly columns: SectionColumns;
  /** @internal Each section's letter for nm, where `symbolClass` has worked it out. */
  readonly classes: Uint8Array;
  readonly #views: ASection[] = [];

  /** @internal */
  constructor(columns: SectionColumns) {
    super();
    this.columns = columns;
    this.length = columns.count;
    this.classes = new Uint8Array(columns.count);
  }

  /** The first section with this name. */
  find(name: string): ASection | undefined {
    for (const section of this) if (section.name === name) return section;
    return undefined;
  }

  /** @internal The section that a symbol's section index means. */
  resolve(index: number | SpecialSection): ASection {
    return index < 0 ? SPECIAL_SECTIONS[~index] : this.view(index);
  }

  /** @internal */
  protected view(index: number): ASection {
    return (this.#views[index] ??= new ASection(this.columns, index));
  }
}

function specialSection(name: string, index: SpecialSection): ASection {
  const columns: SectionColumns = {
    ...allocateSectionColumns(1),
    strings: encodeName(name),
    stored: () => new MemorySource(NO_BYTES, name),
    relocations: () => NO_RELOCATIONS,
    native: noNative,
  };
  return new ASection(columns, 0, index);
}

/** Where symbols live that some other file must define. */
export const UNDEFINED_SECTION = specialSection('*UND*', SpecialSection.Undefined);
/** Where symbols live whose value is a plain number. */
export const ABSOLUTE_SECTION = specialSection('*ABS*', SpecialSection.Absolute);
/** Where symbols live that ask the linker for zeroed storage. Their value is its size. */
export const COMMON_SECTION = specialSection('*COM*', SpecialSection.Common);

const SPECIAL_SECTIONS = [UNDEFINED_SECTION, ABSOLUTE_SECTION, COMMON_SECTION];
