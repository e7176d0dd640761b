import type { Column } from './arrays.js';
import { alignUp } from './numbers.js';

const ALIGNMENT = 8;
const FIRST_BLOCK = 1 << 16;
const LARGEST_BLOCK = 1 << 23;
const GROWTH = 8;

/** Zeroed memory for thousands of small tables that last as long as each other, cut from few buffers. */
export class Pool {
  private block = new ArrayBuffer(FIRST_BLOCK);
  private used = 0;

  int32s(count: number): Int32Array {
    const start = this.take(count * Int32Array.BYTES_PER_ELEMENT);
    return new Int32Array(this.block, start, count);
  }

  /** A copy of a column whose values need no more than 32 bits. */
  uint32s(values: Column): Uint32Array {
    const start = this.take(values.length * Uint32Array.BYTES_PER_ELEMENT);
    const copy = new Uint32Array(this.block, start, values.length);
    copy.set(values);
    return copy;
  }

  /** A copy of a column. */
  keep<T extends Column>(column: T): T {
    const Type = column.constructor as new (block: ArrayBuffer, start: number, length: number) => T;
    const start = this.take(column.byteLength);
    const copy = new Type(this.block, start, column.length);
    copy.set(column);
    return copy;
  }

  /** May replace `block`, so callers read that afterwards. */
  private take(length: number): number {
    if (this.used + length > this.block.byteLength) {
      const size = Math.min(LARGEST_BLOCK, GROWTH * this.block.byteLength);
      this.block = new ArrayBuffer(Math.max(length, size));
      this.used = 0;
    }
    const start = this.used;
    this.used += alignUp(length, ALIGNMENT);
    return start;
  }
}
