/** A byte order. */
export type Endianness = 'little' | 'big';

export const NO_BYTES: Uint8Array = new Uint8Array(0);

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function concatBytes(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((size, piece) => size + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** Copies a short range. `set` would need a view of the range, which costs more than the copy. */
export function copyRange(
  from: DataView,
  start: number,
  end: number,
  to: DataView,
  at: number,
): void {
  for (; start + 4 <= end; start += 4, at += 4) to.setInt32(at, from.getInt32(start, true), true);
  while (start < end) to.setUint8(at++, from.getUint8(start++));
}

export function equalBytes(left: Uint8Array, right: Uint8Array): boolean {
  return left.length === right.length && left.every((byte, index) => byte === right[index]);
}

export type Column = Uint8Array | Uint16Array | Uint32Array | Int32Array | Float64Array;

/** Memory costs nothing until it is touched, and each copy touches all, so growth is steep at first. */
const STEEP_GROWTH = 8;
const STEEP_GROWTH_ENDS = 4 << 20;
/** The steps by which the tables that a job has one of grow, until they hold a large program. */
const TABLE_CAPACITIES = [1 << 10, 1 << 15, 1 << 20];

const nextCapacity = (capacity: number) =>
  capacity * (capacity < STEEP_GROWTH_ENDS ? STEEP_GROWTH : 2);

/**
 * `column` itself if it holds `length` rows; else a copy at least twice as long. The new length
 * does not depend on the type, so that the columns of a table stay as long as each other.
 */
export function grown<T extends Column>(column: T, length: number): T {
  if (length <= column.length) return column;
  const Type = column.constructor as new (length: number) => T;
  const larger = new Type(Math.max(length, nextCapacity(column.length)));
  larger.set(column);
  return larger;
}

/** A typed array's own `filter` gathers what it keeps on the heap first, which is several times slower. */
export function filtered(ids: Int32Array, keep: (id: number) => boolean): Int32Array {
  const kept = new Int32Array(ids.length);
  let count = 0;
  for (let at = 0; at < ids.length; at++) if (keep(ids[at])) kept[count++] = ids[at];
  return kept.subarray(0, count);
}

/** What to grow a job's big table to when it needs `rows`, so that little of it is ever copied. */
export function tableCapacity(rows: number): number {
  return TABLE_CAPACITIES.find((capacity) => capacity >= rows) ?? rows;
}

/** A buffer that is used again and again, because fresh memory costs more than filling it. */
export class Scratch {
  private buffer = NO_BYTES;

  /** It takes at least `smallest` bytes once it takes any. */
  constructor(private readonly smallest = 0) {}

  /** `length` bytes of unspecified content, valid until the next call. */
  take(length: number): Uint8Array {
    if (length > this.buffer.length) {
      this.buffer = new Uint8Array(
        Math.max(length, this.smallest, nextCapacity(this.buffer.length)),
      );
    }
    return this.buffer.subarray(0, length);
  }
}
