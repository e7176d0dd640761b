import { copyRange, grown, NO_BYTES, tableCapacity, viewOf } from './arrays.js';
import { decodeName, encodeName } from './names.js';

export const NOT_FOUND = -1;

const INITIAL_NAMES = 256;
/** The bytes that there is room for, for each name. */
const USUAL_NAME = 32;
const FNV_BASIS = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;

/** The hash that a {@link NameTable} files `bytes[start, end)` under. */
export function hashName(bytes: DataView, start: number, end: number): number {
  let hash = FNV_BASIS;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    hash = Math.imul(hash ^ bytes.getInt32(at, true), FNV_PRIME);
    hash ^= hash >>> 15;
  }
  for (; at < end; at++) hash = Math.imul(hash ^ bytes.getUint8(at), FNV_PRIME);
  return hash ^ (hash >>> 16);
}

/**
 * Interns byte strings: each distinct one gets the next small integer. Nothing is decoded. Mangled
 * names are long, so they are hashed, compared and copied four bytes at a time.
 */
export class NameTable {
  count = 0;
  /** The names one after another, each followed by a NUL. */
  bytes: Uint8Array = new Uint8Array(INITIAL_NAMES * USUAL_NAME);
  /** Where each name starts in `bytes`, and after the last, where the next would. */
  starts: Uint32Array = new Uint32Array(INITIAL_NAMES + 1);
  /** What {@link hashName} gives for each. */
  hashes: Int32Array = new Int32Array(INITIAL_NAMES + 1);
  /** Open addressing. Each slot is a hash and then an id plus one, so a miss touches one line. */
  private slots = new Int32Array(INITIAL_NAMES * 4);

  /** Of `bytes`. */
  private view = viewOf(this.bytes);
  /** The table that names last came from. They come many at a time, so its view is kept. */
  private source = NO_BYTES;
  private sourceView = viewOf(NO_BYTES);

  /** The id of `bytes[start, end)`, which is added if it is new. */
  intern(bytes: Uint8Array, start: number, end: number): number {
    const view = this.viewFor(bytes);
    const hash = hashName(view, start, end);
    const slot = this.probe(view, start, end, hash);
    if (this.slots[slot + 1] !== 0) return this.slots[slot + 1] - 1;
    const id = this.append(view, start, end);
    this.slots[slot] = this.hashes[id] = hash;
    this.slots[slot + 1] = id + 1;
    if (this.count * 4 > this.slots.length) this.rehash();
    return id;
  }

  /** The id of `bytes[start, end)`, or `NOT_FOUND`. */
  find(
    bytes: Uint8Array,
    start: number,
    end: number,
    hash = hashName(this.viewFor(bytes), start, end),
  ): number {
    return this.slots[this.probe(this.viewFor(bytes), start, end, hash) + 1] - 1;
  }

  internText(name: string): number {
    const bytes = encodeName(name);
    return this.intern(bytes, 0, bytes.length);
  }

  findText(name: string): number {
    const bytes = encodeName(name);
    return this.find(bytes, 0, bytes.length);
  }

  /** Where a name ends in `bytes`, before its NUL. */
  end(id: number): number {
    return this.starts[id + 1] - 1;
  }

  text(id: number): string {
    return decodeName(this.bytes, this.starts[id], this.end(id));
  }

  /** Copies a name, without its NUL. */
  copy(id: number, target: DataView, at: number): void {
    copyRange(this.view, this.starts[id], this.end(id), target, at);
  }

  /** Whether `bytes[start, end)` is the name `id`. */
  equals(id: number, bytes: DataView, start: number, end: number): boolean {
    const { view } = this;
    let at = this.starts[id];
    if (this.end(id) - at !== end - start) return false;
    for (; start + 4 <= end; start += 4, at += 4) {
      if (view.getInt32(at, true) !== bytes.getInt32(start, true)) return false;
    }
    while (start < end) if (view.getUint8(at++) !== bytes.getUint8(start++)) return false;
    return true;
  }

  private viewFor(bytes: Uint8Array): DataView {
    if (bytes !== this.source) {
      this.source = bytes;
      this.sourceView = viewOf(bytes);
    }
    return this.sourceView;
  }

  private probe(bytes: DataView, start: number, end: number, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    while (slots[slot + 1] !== 0) {
      if (slots[slot] === hash && this.equals(slots[slot + 1] - 1, bytes, start, end)) break;
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private append(bytes: DataView, start: number, end: number): number {
    const id = this.count++;
    const at = this.starts[id];
    const next = at + end - start + 1;
    if (id + 2 > this.starts.length) {
      this.starts = grown(this.starts, id + 2);
      this.hashes = grown(this.hashes, id + 2);
    }
    if (next > this.bytes.length) {
      this.bytes = grown(this.bytes, tableCapacity(Math.ceil(next / USUAL_NAME)) * USUAL_NAME);
      this.view = viewOf(this.bytes);
    }
    this.starts[id + 1] = next;
    copyRange(bytes, start, end, this.view, at);
    return id;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(old.length * 4));
    // Fresh memory that is read before it is written faults twice.
    slots.fill(0);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
