import { grown, viewOf } from '../../../bytes/arrays.js';
import { NameTable } from '../../../bytes/name-table.js';
import { alignUp } from '../../../bytes/numbers.js';
import type { SectionId } from '../../sections.js';

/** The distinct pieces of the mergeable sections of one kind, in the order first seen. */
export class PiecePool {
  /** Where each entry is in the output, once it is placed. */
  section: Int32Array = new Int32Array(0);
  offset: Uint32Array = new Uint32Array(0);
  private alignment: Uint32Array = new Uint32Array(0);
  private readonly entries = new NameTable();
  /** For a string that is the tail of a longer one, that one. */
  private readonly hosts = new Map<number, number>();

  constructor(
    readonly isStrings: boolean,
    private readonly entrySize: number,
  ) {}

  get count(): number {
    return this.entries.count;
  }

  add(bytes: Uint8Array, start: number, end: number, alignment: number): number {
    const entry = this.entries.intern(bytes, start, end);
    if (entry === this.alignment.length) {
      this.alignment = grown(this.alignment, entry + 1);
      this.section = grown(this.section, entry + 1);
      this.offset = grown(this.offset, entry + 1);
    }
    this.alignment[entry] = Math.max(this.alignment[entry], alignment);
    return entry;
  }

  /** Sorted by their reversed bytes, the strings that end another come just before it. */
  shareTails(): void {
    const order = Array.from({ length: this.count }, (_, entry) => entry);
    order.sort(
      (left, right) => this.compareEnds(left, right) || this.sizeOf(left) - this.sizeOf(right),
    );
    let host = order[order.length - 1];
    for (const entry of order.slice(0, -1).reverse()) {
      const skipped = this.sizeOf(host) - this.sizeOf(entry);
      const alignment = Math.max(this.alignment[entry], this.entrySize);
      const isTail = skipped > 0 && this.compareEnds(host, entry) === 0;
      if (!isTail) host = entry;
      else if (skipped % alignment === 0 && this.alignment[host] >= this.alignment[entry])
        this.hosts.set(entry, host);
    }
  }

  /** Lays entries out in a section, and returns its size. */
  placeEntries(first: number, end: number, section: SectionId): number {
    let size = 0;
    for (let entry = first; entry < end; entry++) {
      if (this.hosts.has(entry)) continue;
      this.section[entry] = section;
      this.offset[entry] = alignUp(size, this.alignment[entry]);
      size = this.offset[entry] + this.sizeOf(entry);
    }
    return size;
  }

  placeTails(): void {
    for (const [entry, host] of this.hosts) {
      this.section[entry] = this.section[host];
      this.offset[entry] = this.offset[host] + this.sizeOf(host) - this.sizeOf(entry);
    }
  }

  copyEntries(first: number, end: number, target: Uint8Array): void {
    const view = viewOf(target);
    for (let entry = first; entry < end; entry++) {
      if (!this.hosts.has(entry)) this.entries.copy(entry, view, this.offset[entry]);
    }
  }

  /** Where a string's terminator is in it. */
  lastCharacter(entry: number): number {
    return this.sizeOf(entry) - this.entrySize;
  }

  private sizeOf(entry: number): number {
    return this.entries.end(entry) - this.entries.starts[entry];
  }

  /** Compares two entries backwards, for as far as the shorter goes. */
  private compareEnds(left: number, right: number): number {
    const { bytes, starts } = this.entries;
    let a = this.entries.end(left);
    let b = this.entries.end(right);
    while (a > starts[left] && b > starts[right]) {
      const difference = bytes[--a] - bytes[--b];
      if (difference !== 0) return difference;
    }
    return 0;
  }
}
