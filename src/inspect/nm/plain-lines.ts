/**
 * nm's default lines, stored a word at a time. Nearly every run of nm prints these and nothing
 * else, and byte-wise printing would be half of its time.
 */
import { viewOf } from '../../bytes/arrays.js';
import { TWO_TO_32 } from '../../bytes/numbers.js';
import type { Printer } from '../../bytes/printer.js';
import { SpecialSection } from '../../model/section.js';
import { symbolClass } from '../../model/symbol-class.js';
import { versionSuffix } from '../symbols/versions.js';
import type { Selection } from './select.js';

const [SPACE, NEWLINE] = [0x20, 0x0a];
const FOUR_SPACES = 0x20202020;
/** A line is started only with this much room. The rest of a longer name goes the slow way. */
const LINE_ROOM = 1024;
/** For the value, the class, the line's end and the last word's overhang. */
const LONGEST_NAME = LINE_ROOM - 32;

/** Prints the rows as `value class name`, with values in hex and names as they are stored. */
export function printPlainLines(out: Printer, { table, rows }: Selection, bits: 32 | 64): void {
  const { strings, nameOffset, value, section, version } = table.columns;
  const { vma } = table.sections.columns;
  const names = viewOf(strings);
  const { view } = out;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const home = section[row];
    let at = out.reserve(LINE_ROOM);
    if (home === SpecialSection.Undefined) {
      for (const end = at + bits / 4; at < end; at += 4) view.setInt32(at, FOUR_SPACES);
    } else {
      const low = value.low[row] + (home >= 0 ? vma.low[home] : 0);
      const high = value.high[row] + (home >= 0 ? vma.high[home] : 0) + (low >= TWO_TO_32 ? 1 : 0);
      if (bits === 64) at = storeHex(view, at, high | 0);
      at = storeHex(view, at, low | 0);
    }
    view.setInt32(at, (SPACE << 24) | (symbolClass(table, row) << 16) | (SPACE << 8));
    at += 3;
    const copied = copyName(names, strings.length, nameOffset[row], view, at);
    out.position = at + copied;
    if (strings[nameOffset[row] + copied] !== 0) out.cString(strings, nameOffset[row] + copied);
    if (version) out.text(versionSuffix(table, row));
    out.byte(NEWLINE);
  }
}

/** Stores eight digits, and returns where they end. */
function storeHex(view: DataView, at: number, value: number): number {
  view.setInt32(at, hexDigits(value >>> 16));
  view.setInt32(at + 4, hexDigits(value & 0xffff));
  return at + 8;
}

/** The four digits of a 16-bit value as one big-endian word. */
function hexDigits(value: number): number {
  const bytes = (value | (value << 8)) & 0x00ff00ff;
  const nibbles = (bytes | (bytes << 4)) & 0x0f0f0f0f;
  // Adding 6 carries out of just the nibbles that need a letter, and `a` is 39 past `9` + 1.
  const letters = ((nibbles + 0x06060606) >> 4) & 0x01010101;
  return nibbles + 0x30303030 + letters * 39;
}

/** Copies a name, or as much of it as is safe to take by whole words. Returns how much that was. */
function copyName(
  names: DataView,
  size: number,
  start: number,
  view: DataView,
  at: number,
): number {
  const most = Math.min(LONGEST_NAME, size - start - 3);
  let length = 0;
  for (; length < most; length += 4) {
    const word = names.getInt32(start + length, true);
    view.setInt32(at + length, word, true);
    // The lowest bit that this sets is the top bit of the first zero byte.
    const zeros = (word - 0x01010101) & ~word & 0x80808080;
    if (zeros !== 0) return length + ((31 - Math.clz32(zeros & -zeros)) >> 3);
  }
  return length;
}
