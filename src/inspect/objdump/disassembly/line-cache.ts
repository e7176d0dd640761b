import { viewOf } from '../../../bytes/arrays.js';
import type { Printer } from '../../../bytes/printer.js';

/** Few enough that the cache stays in the processor's own. */
const SLOT_BITS = 13;
const HINT_BITS = 16;
/** A slot holds two words of key, a distance, a length, a flag, and then the text. */
const [KEY_HEAD, KEY_TAIL, DISTANCE, TEXT_LENGTH, HAS_ADDRESS, TEXT] = [0, 4, 8, 12, 13, 16];
const SLOT_SIZE = 96;
/** The key is the bytes, and their count in place of an eighth. */
const LONGEST_CODE = 7;
const KEY_SIZE = 8;
const [MULTIPLIER, OTHER_MULTIPLIER] = [0x9e3779b1, 0x85ebca6b];

export const NO_SLOT = -1;

/**
 * The lines printed lately, by their instruction's bytes. Programs repeat themselves, so most lines
 * of a listing are found here, and need neither decoding nor formatting. An address that ends a
 * line is kept as its distance from the instruction.
 */
export class LineCache {
  private readonly slots = viewOf(new Uint8Array(SLOT_SIZE << SLOT_BITS));
  /** The length of the last instruction that started with these three bytes: what to look for. */
  private readonly hints = new Uint8Array(1 << HINT_BITS);
  private keyHead = 0;
  private keyTail = 0;

  /** The slot that holds the instruction at an offset; {@link NO_SLOT} if none does. */
  find(code: DataView, offset: number, end: number): number {
    if (offset + KEY_SIZE > end) return NO_SLOT;
    const length = this.hints[hintFor(code, offset)];
    if (length === 0) return NO_SLOT;
    const slot = this.slotFor(code, offset, length);
    const isThere =
      this.slots.getInt32(slot + KEY_HEAD, true) === this.keyHead &&
      this.slots.getInt32(slot + KEY_TAIL, true) === this.keyTail;
    return isThere ? slot : NO_SLOT;
  }

  /** Keeps what `out` holds from `start` on as the line of an instruction, if both are short. */
  add(
    code: DataView,
    offset: number,
    length: number,
    out: Printer,
    start: number,
    distance: number | undefined,
  ): void {
    const { slots } = this;
    const textLength = out.position - start;
    if (length > LONGEST_CODE || offset + KEY_SIZE > code.byteLength) return;
    if (textLength > SLOT_SIZE - TEXT) return;
    const slot = this.slotFor(code, offset, length);
    this.hints[hintFor(code, offset)] = length;
    slots.setInt32(slot + KEY_HEAD, this.keyHead, true);
    slots.setInt32(slot + KEY_TAIL, this.keyTail, true);
    slots.setInt32(slot + DISTANCE, distance ?? 0, true);
    slots.setUint8(slot + TEXT_LENGTH, textLength);
    slots.setUint8(slot + HAS_ADDRESS, distance === undefined ? 0 : 1);
    copyWords(out.view, start, slots, slot + TEXT, textLength);
  }

  /** Prints a slot's text, and returns the length of its instruction. */
  print(slot: number, out: Printer): number {
    const { slots } = this;
    const textLength = slots.getUint8(slot + TEXT_LENGTH);
    const start = out.reserve(SLOT_SIZE);
    copyWords(slots, slot + TEXT, out.view, start, textLength);
    out.position = start + textLength;
    return slots.getUint8(slot + KEY_SIZE - 1);
  }

  hasAddress(slot: number): boolean {
    return this.slots.getUint8(slot + HAS_ADDRESS) !== 0;
  }

  distance(slot: number): number {
    return this.slots.getInt32(slot + DISTANCE, true);
  }

  /** Sets the key, and returns the only slot that it can be in. */
  private slotFor(code: DataView, offset: number, length: number): number {
    const head = code.getInt32(offset, true);
    this.keyHead = length < 4 ? head & lowBytes(length) : head;
    const tail = length > 4 ? code.getInt32(offset + 4, true) & lowBytes(length - 4) : 0;
    this.keyTail = tail | (length << 24);
    const hash = Math.imul(this.keyHead ^ Math.imul(this.keyTail, OTHER_MULTIPLIER), MULTIPLIER);
    return (hash >>> (32 - SLOT_BITS)) * SLOT_SIZE;
  }
}

function lowBytes(count: number): number {
  return ~(-1 << (count * 8));
}

function hintFor(code: DataView, offset: number): number {
  return Math.imul(code.getInt32(offset, true) & lowBytes(3), MULTIPLIER) >>> (32 - HINT_BITS);
}

/** Copies at least `length` bytes, and up to three more. */
function copyWords(source: DataView, from: number, target: DataView, to: number, length: number) {
  for (let at = 0; at < length; at += 4) {
    target.setInt32(to + at, source.getInt32(from + at, true), true);
  }
}
