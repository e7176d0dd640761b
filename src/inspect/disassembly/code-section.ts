import { TWO_TO_32 } from '../../bytes/numbers.js';
import { ByteSource, MemorySource } from '../../bytes/source.js';
import { SectionFlag } from '../../model/flags.js';
import type { ASection } from '../../model/section.js';
import type { Located } from './labels.js';
import type { AddressRange } from './options.js';

/** A section being disassembled. Places in it are offsets, so that no line needs a BigInt. */
export class CodeSection implements Located {
  readonly high: number;
  readonly low: number;
  readonly contents: ByteSource;
  /** The offsets that the options ask for. */
  readonly start: number;
  readonly stop: number;

  constructor(
    readonly section: ASection,
    { startAddress = 0n, stopAddress }: AddressRange,
  ) {
    const { vma } = section;
    this.contents = contentsOf(section);
    this.high = Number(vma >> 32n);
    this.low = Number(BigInt.asUintN(32, vma));
    // A size read from a column is a float to V8, and would make one of every offset.
    const size = Math.trunc(this.contents.size);
    const clamp = (address: bigint) =>
      address <= vma ? 0 : address - vma >= size ? size : Number(address - vma);
    this.start = clamp(startAddress);
    this.stop = stopAddress === undefined ? size : clamp(stopAddress);
  }

  /** The halves of the address of an offset. */
  highAt(offset: number): number {
    return (this.high + (this.low + offset) / TWO_TO_32) >>> 0;
  }

  lowAt(offset: number): number {
    return (this.low + offset) >>> 0;
  }

  /** The offset of an address: exact in and near the section, and of the right sign anywhere. */
  offsetOf(high: number, low: number): number {
    // The product is a float even when it is 0, and would make one of every offset after it.
    return high === this.high ? low - this.low : (high - this.high) * TWO_TO_32 + (low - this.low);
  }
}

function contentsOf(section: ASection): ByteSource {
  const { stored } = section;
  if (!section.has(SectionFlag.HasContents)) return new Zeros(stored.name, section.size);
  return section.has(SectionFlag.Compressed)
    ? new MemorySource(section.contents(), stored.name)
    : stored;
}

/** What a section like `.bss` holds. */
class Zeros extends ByteSource {
  protected fetch(_offset: number, target: Uint8Array): void {
    target.fill(0);
  }
}
