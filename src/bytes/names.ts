/**
 * Names in object files are bytes, nearly always UTF-8. Hot code leaves them in their string
 * table. Other code decodes them, which loses nothing: a byte that is not UTF-8 becomes a lone
 * surrogate from U+DC80 to U+DCFF, and is encoded as that byte again.
 */
import { concatBytes } from './arrays.js';

const ESCAPE_BASE = 0xdc00;
const ESCAPED_BYTE = /([\udc80-\udcff])/u;
/** Under this length, building a string by hand beats the call into TextDecoder. */
const SHORT_NAME = 24;

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const utf8 = new TextEncoder();

/** Decodes `bytes[start, end)`. */
export function decodeName(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (end - start < SHORT_NAME) {
    let text = '';
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at >= end) return text;
  }
  const name = bytes.subarray(start, end);
  return decodeStrictly(name) ?? decodeWithEscapes(name);
}

function decodeStrictly(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeWithEscapes(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const length = sequenceLength(bytes, at);
    const character = length > 0 ? decodeStrictly(bytes.subarray(at, at + length)) : undefined;
    text += character ?? String.fromCharCode(ESCAPE_BASE + bytes[at]);
    at += character === undefined ? 1 : length;
  }
  return text;
}

/** How long the UTF-8 sequence at `at` claims to be; 0 if none can start there. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || lead > 0xf4 || (bytes[at + 1] & 0xc0) !== 0x80) return 0;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The inverse of {@link decodeName}. */
export function encodeName(name: string): Uint8Array {
  if (!ESCAPED_BYTE.test(name)) return utf8.encode(name);
  const pieces = name.split(ESCAPED_BYTE);
  return Uint8Array.from(
    pieces.flatMap((piece, index) =>
      index % 2 === 0 ? [...utf8.encode(piece)] : piece.charCodeAt(0) - ESCAPE_BASE,
    ),
  );
}

/** Where the NUL-terminated string at `start` ends. The table's end also ends it. */
export function cStringEnd(table: Uint8Array, start: number): number {
  let end = start;
  while (end < table.length && table[end] !== 0) end++;
  return end;
}

/** Makes sure of a last NUL, so that no scan of a name needs to check for the table's end. */
export function terminated(strings: Uint8Array): Uint8Array {
  return strings.at(-1) === 0 ? strings : concatBytes([strings, new Uint8Array(1)]);
}

const EACH_BYTE = 0x01010101;
const EACH_TOP_BIT = 0x80808080 | 0;

/** {@link cStringEnd} for long names, four bytes at a time. It also stops at the byte `stop`. */
export function scanCString(
  table: DataView,
  start: number,
  stop = 0,
  limit = table.byteLength,
): number {
  const stops = Math.imul(stop, EACH_BYTE);
  let at = start;
  for (; at + 4 <= limit; at += 4) {
    const word = table.getInt32(at, true);
    const other = word ^ stops;
    // Taking one from each byte sets the top bit of a zero byte, which did not have it before.
    if ((((word - EACH_BYTE) & ~word) | ((other - EACH_BYTE) & ~other)) & EACH_TOP_BIT) break;
  }
  while (at < limit && table.getUint8(at) !== 0 && table.getUint8(at) !== stop) at++;
  return at;
}

/** Decodes the NUL-terminated string at `start`. */
export function cString(table: Uint8Array, start = 0): string {
  return decodeName(table, start, cStringEnd(table, start));
}

/** Whether the bytes at `start` begin with `ascii`. */
export function hasPrefix(bytes: Uint8Array, start: number, ascii: string): boolean {
  for (let index = 0; index < ascii.length; index++) {
    if (bytes[start + index] !== ascii.charCodeAt(index)) return false;
  }
  return true;
}

/** Whether the NUL-terminated string at `start` is `ascii`. */
export function cStringEquals(table: Uint8Array, start: number, ascii: string): boolean {
  return hasPrefix(table, start, ascii) && !table[start + ascii.length];
}

/** Orders two strings of one table as `strcmp` does. The table must end in a NUL. */
export function compareCStrings(table: Uint8Array, left: number, right: number): number {
  while (table[left] === table[right] && table[left] > 0) {
    left++;
    right++;
  }
  return table[left] - table[right];
}

/** Orders decoded names by code unit, never by locale: `strcmp`'s order for all but astral names. */
export function compareNames(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0;
}
