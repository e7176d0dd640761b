import { grown, tableCapacity } from '../bytes/arrays.js';
import { cString, cStringEquals } from '../bytes/names.js';
import type { InputFile } from './input-file.js';

/** The index of a row in {@link InputSections}. */
export type SectionId = number;

export const NO_OUTPUT = -1;

export enum SectionState {
  /** Not a section that is linked: a symbol table, say, or one that the back end consumes. */
  Ignored,
  Live,
  /** Another file's copy of its COMDAT was kept. */
  Duplicate,
  /** A script or an option threw it away, or the linker made it and found no use for it. */
  Discarded,
  /** Nothing refers to it. */
  Collected,
}

/**
 * Every input section in the link, as columns. A file's sections have consecutive rows, and rows
 * are in link order. Adding rows may replace the columns.
 */
export class InputSections {
  count = 0;
  file: Int32Array = new Int32Array(0);
  nameOffset: Uint32Array = new Uint32Array(0);
  /** A set of `SectionFlag`. */
  flags: Uint32Array = new Uint32Array(0);
  /** The format's own: `sh_type` for ELF. */
  nativeType: Uint32Array = new Uint32Array(0);
  /** The format's own: `sh_flags` for ELF, and the characteristics for COFF. */
  nativeFlags: Uint32Array = new Uint32Array(0);
  /** What it takes in the output, which merging may make less than it took in the input. */
  size: Float64Array = new Float64Array(0);
  alignmentPower: Uint8Array = new Uint8Array(0);
  /** A {@link SectionState}. */
  state: Uint8Array = new Uint8Array(0);
  /** Nonzero if garbage collection must keep it. */
  keep: Uint8Array = new Uint8Array(0);
  /** Set by layout: its index in `Link.outputs`, or `NO_OUTPUT`. */
  output: Int32Array = new Int32Array(0);
  /** Set by layout: where it is in its output section. */
  offset: Float64Array = new Float64Array(0);
  /** Set by layout: the bytes of default fill that align it, and are written along with it. */
  padding: Uint32Array = new Uint32Array(0);

  constructor(private readonly files: readonly InputFile[]) {}

  /** Adds ignored rows for a file's sections, and returns the first. */
  add(file: number, count: number): SectionId {
    const first = this.count;
    this.count += count;
    if (this.count > this.file.length) this.grow(tableCapacity(this.count));
    this.file.fill(file, first, this.count);
    this.output.fill(NO_OUTPUT, first, this.count);
    return first;
  }

  isLive(section: SectionId): boolean {
    return this.state[section] === SectionState.Live;
  }

  fileOf(section: SectionId): InputFile {
    return this.files[this.file[section]];
  }

  name(section: SectionId): string {
    return cString(this.fileOf(section).sectionNames, this.nameOffset[section]);
  }

  hasName(section: SectionId, ascii: string): boolean {
    return cStringEquals(this.fileOf(section).sectionNames, this.nameOffset[section], ascii);
  }

  /** For messages: `a.o:(.text+0x1c)`. */
  describe(section: SectionId, offset?: number): string {
    const place = offset === undefined ? '' : `+0x${offset.toString(16)}`;
    return `${this.fileOf(section).source.name}:(${this.name(section)}${place})`;
  }

  private grow(count: number): void {
    this.file = grown(this.file, count);
    this.nameOffset = grown(this.nameOffset, count);
    this.flags = grown(this.flags, count);
    this.nativeType = grown(this.nativeType, count);
    this.nativeFlags = grown(this.nativeFlags, count);
    this.size = grown(this.size, count);
    this.alignmentPower = grown(this.alignmentPower, count);
    this.state = grown(this.state, count);
    this.keep = grown(this.keep, count);
    this.output = grown(this.output, count);
    this.offset = grown(this.offset, count);
    this.padding = grown(this.padding, count);
  }
}
