/**
 * RELR packs relative relocations: an even word is an address, and each odd word after it is a
 * bitmap of the words that follow. The addends stay in the relocated words.
 */
import { SHF, SHT } from '../../../formats/elf/constants.js';
import { signedAddress } from '../../addresses.js';
import type { SectionId } from '../../sections.js';
import type { SyntheticSections } from '../sections/synthetic.js';
import type { ElfLink } from '../state.js';
import { RelocationList } from './relocation-list.js';

/** A bitmap that relocates nothing. */
const PADDING = 1n;

export class PackedRelocations {
  readonly section: SectionId;
  private readonly list = new RelocationList();

  constructor(
    private readonly elf: ElfLink,
    private readonly synthetic: SyntheticSections,
  ) {
    this.section = synthetic.add('.relr.dyn', SHT.RELR, SHF.ALLOC, elf.wordSize, {
      entrySize: elf.wordSize,
    });
    if (!elf.options.packRelative) synthetic.withdraw(this.section);
  }

  get isUsed(): boolean {
    return this.list.count > 0;
  }

  /** Takes a relative relocation over, if packing is on and its word is sure to be aligned. */
  take(from: RelocationList, row: number): boolean {
    const { link, wordSize, options } = this.elf;
    if (!options.packRelative || from.offset[row] % wordSize !== 0) return false;
    if (2 ** link.sections.alignmentPower[from.section[row]] < wordSize) return false;
    from.copyTo(this.list, row, from.type[row]);
    return true;
  }

  finish(): void {
    const { records, wordSize } = this.elf;
    this.synthetic.provideEssential(this.section, this.isUsed ? wordSize : 0, (bytes) => {
      const words = this.encode();
      for (let at = 0; at < bytes.length; at += wordSize) {
        records.address.encodeInto(bytes, at, { value: words[at / wordSize] ?? PADDING });
      }
    });
  }

  /** Its size depends on addresses that depend on its size. It only grows, so that layout settles. */
  resize(): boolean {
    const { link, wordSize } = this.elf;
    const size = this.isUsed ? this.encode().length * wordSize : 0;
    if (size <= link.sections.size[this.section]) return false;
    link.sections.size[this.section] = size;
    return true;
  }

  private encode(): bigint[] {
    const { wordSize } = this.elf;
    const span = (wordSize * 8 - 1) * wordSize;
    const places = this.places();
    const words: bigint[] = [];
    for (let at = 0; at < places.length;) {
      words.push(BigInt(places[at]));
      for (
        let base = places[at++] + wordSize;
        at < places.length && places[at] - base < span;
        base += span
      ) {
        let bitmap = 1n;
        for (; at < places.length && places[at] - base < span; at++)
          bitmap |= 2n << BigInt((places[at] - base) / wordSize);
        words.push(bitmap);
      }
    }
    return words;
  }

  private places(): Float64Array {
    const { sections, outputs } = this.elf.link;
    const { count, section, offset } = this.list;
    const starts = outputs.map(({ address }) => signedAddress(address));
    const places = new Float64Array(count);
    for (let row = 0; row < count; row++) {
      places[row] =
        starts[sections.output[section[row]]] + sections.offset[section[row]] + offset[row];
    }
    return places.sort();
  }
}
