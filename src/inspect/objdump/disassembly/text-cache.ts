import type { Printer } from '../../../bytes/printer.js';

/** Few enough that the cache stays in the processor's own. */
const SLOT_BITS = 12;
const HEAD_BITS = 15;
const WORD_SIZE = 4;
/** A slot is a row of words. */
const enum Slot {
  /** A stem's bytes, and their count in place of a twelfth. */
  Key0,
  Key1,
  Key2,
  /** The instruction's length in the low byte, and the text's above it. */
  Lengths,
  Text,
  Words = 16,
}
/** How many bytes must be readable at an offset that the cache is given. */
export const KEY_SIZE = Slot.Lengths * WORD_SIZE;
const LONGEST_TEXT = (Slot.Words - Slot.Text) * WORD_SIZE;
const MULTIPLIER = 0x9e3779b1 | 0;

/**
 * The text of the instructions printed lately, by their stems (see `Decoder.stemLength`). Programs
 * repeat themselves, so most instructions are found here, and need neither decoding nor formatting.
 */
export class TextCache {
  /** The length of the stem that was last found. */
  stemLength = 0;
  private key0 = 0;
  private key1 = 0;
  private key2 = 0;
  private slot = 0;
  private readonly slots = new Int32Array(Slot.Words << SLOT_BITS);
  /** Whether a first byte, or a first two, are a whole stem. */
  private readonly isOneByteStem = new Uint8Array(1 << 8);
  private readonly isTwoByteStem = new Uint8Array(1 << 16);
  /** By a hash of their first three bytes: a bit for each length that longer stems have had. */
  private readonly longerStems = new Uint16Array(1 << HEAD_BITS);

  /** The length of the instruction at an offset, if its text is here; otherwise 0. */
  find(code: DataView, offset: number): number {
    const { slots } = this;
    let candidates = this.likelyLengths(code.getInt32(offset, true));
    // No stem starts with another, so at most one can match.
    for (; candidates !== 0; candidates &= candidates - 1) {
      const slot = this.select(code, offset, 31 - Math.clz32(candidates & -candidates));
      const isThere =
        slots[slot + Slot.Key0] === this.key0 &&
        slots[slot + Slot.Key1] === this.key1 &&
        slots[slot + Slot.Key2] === this.key2;
      if (isThere) return slots[slot + Slot.Lengths] & 0xff;
    }
    return 0;
  }

  /** Prints the text that was last found. */
  print(out: Printer): void {
    const { slots, slot } = this;
    const { view } = out;
    const start = out.reserve(LONGEST_TEXT);
    const end = start + (slots[slot + Slot.Lengths] >> 8);
    for (let at = start, word = slot + Slot.Text; at < end; at += WORD_SIZE) {
      view.setInt32(at, slots[word++], true);
    }
    out.position = end;
  }

  /** Keeps what `out` holds from `start` on as the text of an instruction, if both are short. */
  add(
    code: DataView,
    offset: number,
    stemLength: number,
    length: number,
    out: Printer,
    start: number,
  ): void {
    const { slots } = this;
    const { view, position: end } = out;
    if (stemLength >= KEY_SIZE || end - start > LONGEST_TEXT) return;
    const slot = this.select(code, offset, stemLength);
    if (stemLength === 1) this.isOneByteStem[this.key0] = 1;
    else if (stemLength === 2) this.isTwoByteStem[this.key0] = 1;
    else this.longerStems[hashHead(this.key0)] |= 1 << stemLength;
    slots[slot + Slot.Key0] = this.key0;
    slots[slot + Slot.Key1] = this.key1;
    slots[slot + Slot.Key2] = this.key2;
    slots[slot + Slot.Lengths] = length | ((end - start) << 8);
    for (let at = start, word = slot + Slot.Text; at < end; at += WORD_SIZE) {
      slots[word++] = view.getInt32(at, true);
    }
  }

  /** A bit for each length that a stem which starts with these bytes may have. */
  private likelyLengths(word: number): number {
    if (this.isOneByteStem[word & 0xff] !== 0) return 1 << 1;
    return this.isTwoByteStem[word & 0xffff] !== 0 ? 1 << 2 : this.longerStems[hashHead(word)];
  }

  /** Makes the key of a stem, and returns the only slot that it can be in. */
  private select(code: DataView, offset: number, stemLength: number): number {
    const key0 = code.getInt32(offset, true) & firstBytes(stemLength);
    const key1 = code.getInt32(offset + WORD_SIZE, true) & firstBytes(stemLength - WORD_SIZE);
    const rest =
      code.getInt32(offset + 2 * WORD_SIZE, true) & firstBytes(stemLength - 2 * WORD_SIZE);
    const key2 = rest | (stemLength << 24);
    const hash = Math.imul(
      key0 ^ Math.imul(key1 ^ Math.imul(key2, MULTIPLIER), MULTIPLIER),
      MULTIPLIER,
    );
    this.stemLength = stemLength;
    this.key0 = key0;
    this.key1 = key1;
    this.key2 = key2;
    return (this.slot = (hash >>> (32 - SLOT_BITS)) * Slot.Words);
  }
}

/** The mask that keeps a little-endian word's first `count` bytes, which may be none or all. */
function firstBytes(count: number): number {
  return count >= WORD_SIZE ? -1 : count > 0 ? ~(-1 << (count * 8)) : 0;
}

function hashHead(word: number): number {
  return Math.imul(word & firstBytes(3), MULTIPLIER) >>> (32 - HEAD_BITS);
}
