import { NO_BYTES, Scratch, viewOf } from '../../../bytes/arrays.js';
import { readContents } from '../../../formats/elf/compression.js';
import { SHT } from '../../../formats/elf/constants.js';
import { ElfRelocations } from '../../../formats/elf/relocation-reader.js';
import { SectionFlag } from '../../../model/flags.js';
import { ObjectImage } from '../../input/object-image.js';
import { SectionState, type SectionId } from '../../sections.js';
import type { Link } from '../../state.js';
import type { ElfObject } from '../input/object.js';

/** Room that is never touched costs nothing, and each new buffer has to be touched anew. */
const LARGE_OBJECT = 16 << 20;

/** One input section's bytes, which may be changed, and its relocations. Both are reused. */
export class LoadedSection {
  id: SectionId = 0;
  bytes = NO_BYTES;
  view = viewOf(NO_BYTES);
  /** Where the section is in `bytes` and `view`. */
  start = 0;
  size = 0;
  readonly relocations = new ElfRelocations();

  get contents(): Uint8Array {
    return this.bytes.subarray(this.start, this.start + this.size);
  }

  /** Puts other bytes in the place of those that were read. */
  replace(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.view = viewOf(bytes);
    this.start = 0;
    this.size = bytes.length;
  }
}

/** Reads the sections that a pass needs, an object at a time. */
export class SectionLoader {
  /** Objects are read into it. Between two, it may hold what the linker makes. */
  readonly scratch = new Scratch(LARGE_OBJECT);
  private readonly image = new ObjectImage(this.scratch);
  /** What `visit` is always shown. */
  readonly section = new LoadedSection();
  private readonly chosen: number[] = [];

  constructor(private readonly link: Link) {}

  /** Shows `visit` each live section of `object` that `choose` picks by its native index. */
  forEach(
    object: ElfObject,
    choose: (index: number) => boolean,
    visit: (section: LoadedSection) => void,
  ): void {
    const { chosen } = this;
    const { state } = this.link.sections;
    const { first, sectionCount } = object;
    chosen.length = 0;
    for (let index = 1; index < sectionCount; index++) {
      if (state[first + index] === SectionState.Live && choose(index)) chosen.push(index);
    }
    this.forEachOf(object, chosen, visit);
  }

  /** Shows `visit` the sections of `object` whose native indices are `chosen`. */
  forEachOf(
    object: ElfObject,
    chosen: readonly number[],
    visit: (section: LoadedSection) => void,
  ): void {
    if (chosen.length === 0) return;
    const { section } = this;
    const { flags } = this.link.sections;
    const { reader, first, relocations } = object;
    this.image.load(object.source, () => this.include(object, chosen));
    const { bytes, view } = this.image;
    const { offset, size } = object.stored;
    for (let at = 0; at < chosen.length; at++) {
      const index = chosen[at];
      section.id = first + index;
      section.bytes = bytes;
      section.view = view;
      section.start = offset[index];
      section.size = size[index];
      if (flags[section.id] & SectionFlag.Compressed)
        section.replace(readContents(reader, index, this.link.host.codecs));
      this.decodeRelocations(object, relocations[index], view);
      visit(section);
    }
  }

  private include({ stored, first, relocations }: ElfObject, chosen: readonly number[]): void {
    const { image } = this;
    const { offset, size } = stored;
    const { nativeType } = this.link.sections;
    for (let at = 0; at < chosen.length; at++) {
      const index = chosen[at];
      const table = relocations[index];
      if (nativeType[first + index] !== SHT.NOBITS)
        image.contents.include(offset[index], size[index]);
      if (table !== 0) image.relocations.include(offset[table], size[table]);
    }
  }

  private decodeRelocations(
    { reader, stored, first, symbols }: ElfObject,
    table: number,
    view: DataView,
  ): void {
    const { relocations, size } = this.section;
    if (table === 0) {
      relocations.count = 0;
      return;
    }
    const type = this.link.sections.nativeType[first + table];
    const { count, symbol, offset } = relocations.decode(
      reader,
      type,
      view,
      stored.offset[table],
      stored.size[table],
    );
    for (let row = 0; row < count; row++) {
      if (symbol[row] >>> 0 >= symbols.length) {
        throw reader.sectionError(
          table,
          `refers to symbol ${symbol[row] >>> 0} of ${symbols.length} in relocation ${row}`,
        );
      }
      if (offset.high[row] !== 0 || offset.low[row] > size) {
        throw reader.sectionError(
          table,
          `has relocation ${row} outside the section that it is for`,
        );
      }
    }
  }
}
