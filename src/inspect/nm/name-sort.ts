/**
 * Sorts symbols by name, as `strcmp` orders them. It is a radix sort, four bytes at a time: each
 * symbol becomes one 64-bit integer, its next four bytes above its row, and the engine's native
 * sort orders those. Equal names so keep their rows' order, as they do in GNU nm.
 */
import { viewOf } from '../../bytes/arrays.js';
import { compareCStrings } from '../../bytes/names.js';

const KEY_BYTES = 4;
/** Up to this many names are ordered sooner by insertion than by a call into the engine. */
const SMALL_RUN = 24;
/** Which half of a 64-bit integer is the high one on this host. */
const KEY = new Uint8Array(Uint16Array.of(1).buffer)[0];
const ROW = 1 - KEY;

/** Reused, since most tables are small and there may be thousands. */
let packed = new BigUint64Array(0);
let halves = new Uint32Array(0);

export interface Names {
  /** It ends in a NUL. */
  readonly strings: Uint8Array;
  readonly nameOffset: Uint32Array;
}

/** Reorders `rows`, which must be ascending. */
export function sortByName(rows: Uint32Array, names: Names): void {
  const count = rows.length;
  if (count > packed.length) {
    packed = new BigUint64Array(Math.max(count, packed.length * 2));
    halves = new Uint32Array(packed.buffer);
  }
  for (let at = 0; at < count; at++) halves[2 * at + ROW] = rows[at];
  const view = viewOf(names.strings);
  // Triples of start, end and depth: a stack, because names can be longer than recursion is deep.
  const runs = [0, count, 0];
  for (let top = runs.length; top > 0;) {
    top -= 3;
    const start = runs[top];
    const end = runs[top + 1];
    const depth = runs[top + 2];
    if (!loadKeys(names, view, start, end, depth)) sortKeys(start, end);
    top = pushTies(runs, top, start, end, depth + KEY_BYTES);
  }
  for (let at = 0; at < count; at++) rows[at] = halves[2 * at + ROW];
}

/** Returns whether the keys are in order already, as they are within a common prefix. */
function loadKeys(names: Names, view: DataView, start: number, end: number, depth: number) {
  const { strings, nameOffset } = names;
  let ordered = true;
  let previous = 0;
  for (let at = start; at < end; at++) {
    const key = keyAt(strings, view, nameOffset[halves[2 * at + ROW]] + depth);
    halves[2 * at + KEY] = key;
    if (key < previous) ordered = false;
    previous = key;
  }
  return ordered;
}

/** The next four bytes of a name as a big-endian integer, with zeros past its end. */
function keyAt(strings: Uint8Array, view: DataView, at: number): number {
  if (strings[at] === 0) return 0;
  if (strings[at + 1] === 0) return (strings[at] << 24) >>> 0;
  if (strings[at + 2] === 0) return (view.getUint16(at) << 16) >>> 0;
  return view.getUint32(at);
}

function sortKeys(start: number, end: number): void {
  if (end - start > SMALL_RUN) {
    packed.subarray(start, end).sort();
    return;
  }
  for (let next = start + 1; next < end; next++) {
    const key = halves[2 * next + KEY];
    const row = halves[2 * next + ROW];
    let at = next;
    for (; at > start && halves[2 * at - 2 + KEY] > key; at--) {
      halves[2 * at + KEY] = halves[2 * at - 2 + KEY];
      halves[2 * at + ROW] = halves[2 * at - 2 + ROW];
    }
    halves[2 * at + KEY] = key;
    halves[2 * at + ROW] = row;
  }
}

/** Queues each run of equal keys whose names go on. Returns the stack's new height. */
function pushTies(runs: number[], top: number, start: number, end: number, depth: number): number {
  for (let first = start, last; first < end; first = last) {
    const key = halves[2 * first + KEY];
    for (last = first + 1; last < end && halves[2 * last + KEY] === key;) last++;
    if (last - first === 1 || (key & 0xff) === 0) continue;
    runs[top++] = first;
    runs[top++] = last;
    runs[top++] = depth;
  }
  return top;
}

/** Orders two rows by name. */
export function compareByName({ strings, nameOffset }: Names, left: number, right: number): number {
  return compareCStrings(strings, nameOffset[left], nameOffset[right]);
}
