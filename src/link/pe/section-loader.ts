import { Scratch } from '../../bytes/arrays.js';
import { CoffRelocations } from '../../formats/coff/reader.js';
import { RELOCATION } from '../../formats/coff/records.js';
import { SectionFlag } from '../../model/flags.js';
import { ObjectImage } from '../input/object-image.js';
import { SectionState } from '../sections.js';
import type { Link } from '../state.js';
import type { CoffObject } from './input/object.js';

/** Reads the live sections of one object after another, through buffers that are used again. */
export class SectionLoader {
  private readonly image = new ObjectImage();
  private readonly zeros = new Scratch();
  private readonly decoded = new CoffRelocations();
  private current: CoffObject | undefined;

  /** `references` are the relocations of the loaded sections, which is all that most passes need. */
  constructor(
    private readonly link: Link,
    private readonly parts: 'references' | 'all',
  ) {}

  /** A section's relocations, valid until the next call. */
  relocations(object: CoffObject, index: number): CoffRelocations {
    if (object !== this.current) this.load(object);
    return this.decoded.decode(object.reader, index, this.image.view);
  }

  /** A section's bytes, which may be changed, and are valid until the next call. */
  contents(object: CoffObject, index: number): Uint8Array {
    const inflated = object.inflated?.get(index);
    if (inflated) return inflated;
    const { pointerToRawData, sizeOfRawData } = object.native;
    const start = pointerToRawData[index];
    if (start === 0) return this.zeros.take(sizeOfRawData[index]).fill(0);
    if (object !== this.current) this.load(object);
    return this.image.bytes.subarray(start, start + sizeOfRawData[index]);
  }

  private load(object: CoffObject): void {
    this.current = object;
    this.image.load(object.source, () => this.includeParts(object));
  }

  private includeParts({ reader, native, firstSection }: CoffObject): void {
    const { state, flags } = this.link.sections;
    const { pointerToRawData, sizeOfRawData, numberOfRelocations } = native;
    const { contents, relocations } = this.image;
    const wantsAll = this.parts === 'all';
    for (let index = 0, section = firstSection; index < native.count; index++, section++) {
      if (state[section] !== SectionState.Live) continue;
      if (!wantsAll && !(flags[section] & SectionFlag.Alloc)) continue;
      if (wantsAll && pointerToRawData[index] !== 0)
        contents.include(pointerToRawData[index], sizeOfRawData[index]);
      if (numberOfRelocations[index] === 0) continue;
      const { start, count } = reader.locateRelocations(index);
      relocations.include(start, count * RELOCATION.size);
    }
  }
}
