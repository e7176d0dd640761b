/** The columns of addresses and bytes. Half of a listing is these, so they are stored by the word. */
import { hexDigits } from '../../../arch/decoder.js';
import { hex } from '../../../bytes/numbers.js';
import type { Printer } from '../../../bytes/printer.js';
import type { CodeSection } from '../../disassembly/code-section.js';

const SPACE = 0x20;
const FOUR_SPACES = 0x20202020;
/** The bits in which `0000` differs from four spaces. */
const ZEROS_TO_SPACES = 0x10101010;
const HALF_DIGITS = 8;
const COLON_AND_TAB = 0x093a;
const WORD_SIZE = 4;
/** Two digits and a space. */
const BYTE_WIDTH = 3;

const digitOf = (nibble: number) => nibble + (nibble < 10 ? 0x30 : 0x57);

/** For each byte, its two digits and then two spaces, as a little-endian word. */
const BYTE_WORDS = Int32Array.from(
  { length: 256 },
  (_, byte) => digitOf(byte >> 4) | (digitOf(byte & 0xf) << 8) | (FOUR_SPACES << 16),
);

/** Prints `bytes[start, end)` in hex, and then spaces to fill `width` columns. */
export function printHexBytes(
  out: Printer,
  bytes: Uint8Array,
  start: number,
  end: number,
  width: number,
): void {
  const { view } = out;
  const length = Math.max(width, (end - start) * BYTE_WIDTH);
  let position = out.reserve(length + WORD_SIZE);
  const stop = position + length;
  for (let at = start; at < end; at++, position += BYTE_WIDTH) {
    view.setInt32(position, BYTE_WORDS[bytes[at]], true);
  }
  for (; position < stop; position += WORD_SIZE) view.setInt32(position, FOUR_SPACES, true);
  out.position = stop;
}

/** Prints `bytes[start, end)` as little-endian numbers of `size` bytes, each followed by a space. */
export function printHexGroups(
  out: Printer,
  bytes: Uint8Array,
  start: number,
  end: number,
  size: number,
): void {
  for (let group = start; group < end; group += size) {
    for (let at = Math.min(group + size, end) - 1; at >= group; at--) out.hex(bytes[at], 2);
    out.byte(SPACE);
  }
}

/** How many columns `count` bytes take. */
export const widthOfBytes = (count: number) => count * BYTE_WIDTH;

/** The column of addresses: wide enough for the section's end, in steps of four digits. */
export class AddressColumn {
  private readonly width: number;

  constructor(
    private readonly code: CodeSection,
    bits: 32 | 64,
  ) {
    const fullWidth = bits / 4;
    const end = BigInt.asUintN(bits, code.section.vma + BigInt(code.contents.size));
    const wraps = end === 0n;
    const spare = wraps ? 0 : Math.max(fullWidth - hex(end).length - 1, 0);
    this.width = fullWidth - (spare - (spare % 4));
  }

  print(out: Printer, offset: number): void {
    const { width, code } = this;
    const { view } = out;
    const start = out.reserve(width + WORD_SIZE);
    const low = code.lowAt(offset) | 0;
    const high = width > HALF_DIGITS ? code.highAt(offset) | 0 : 0;
    const blanks = width - (high === 0 ? hexDigits(low) : HALF_DIGITS + hexDigits(high));
    for (let column = 0; column < width; column += WORD_SIZE) {
      const digitsAfter = width - column - WORD_SIZE;
      const quarter = (digitsAfter >= HALF_DIGITS ? high : low) >> (digitsAfter * 4);
      view.setInt32(start + column, digitsOf(quarter, blanks - column), true);
    }
    view.setUint16(start + width, COLON_AND_TAB, true);
    out.position = start + width + 2;
  }
}

/** The low four digits of a value as a word, with spaces for the first `blanks`, which are zeros. */
function digitsOf(value: number, blanks: number): number {
  if (blanks >= WORD_SIZE) return FOUR_SPACES;
  const word = (BYTE_WORDS[(value >> 8) & 0xff] & 0xffff) | (BYTE_WORDS[value & 0xff] << 16);
  return blanks > 0 ? word ^ (ZEROS_TO_SPACES >> (32 - 8 * blanks)) : word;
}
