/** The room in a linked image around the bytes that must stay where they are. */
import { alignUp } from '../../../bytes/numbers.js';

export interface Extent {
  readonly start: number;
  readonly end: number;
}

export const extent = (start: number, size: number): Extent => ({ start, end: start + size });

/** Hands out offsets in the gaps between fixed extents, and then after the last one. */
export class FreeSpace {
  /** All that is not free, in order. */
  readonly taken: Extent[] = [];
  /** The last has no end. */
  private readonly holes: Extent[] = [];
  private hole = 0;
  private next: number;

  /**
   * A gap is free from the first of the `vacated` offsets in it. What comes before that is padding,
   * which may be mapped, and so is kept. With no list, every gap is free.
   */
  constructor(fixed: readonly Extent[], vacated?: readonly number[]) {
    const offsets = Float64Array.from(vacated ?? []).sort();
    const inOrder = fixed.filter(({ start, end }) => end > start).sort((a, b) => a.start - b.start);
    let [gapStart, takenStart, row] = [0, 0, 0];
    for (const { start: gapEnd, end } of [...inOrder, extent(Infinity, 0)]) {
      while (offsets[row] < gapStart) row++;
      const fallback = !vacated || gapEnd === Infinity ? gapStart : gapEnd;
      const start = offsets[row] < gapEnd ? offsets[row] : fallback;
      if (start < gapEnd) {
        this.taken.push({ start: takenStart, end: start });
        this.holes.push({ start, end: gapEnd });
        takenStart = gapEnd;
      }
      gapStart = Math.max(gapStart, end);
    }
    this.next = this.holes[0].start;
  }

  /** Each offset is past the one before, so that sections stay in their order. */
  allocate(size: number, alignment: number): number {
    while (alignUp(this.next, alignment) + size > this.holes[this.hole].end)
      this.next = this.holes[++this.hole].start;
    const offset = alignUp(this.next, alignment);
    this.next = offset + size;
    return offset;
  }

  /** Like {@link allocate}, but after everything else in the file. */
  allocateLast(size: number, alignment: number): number {
    this.hole = this.holes.length - 1;
    this.next = Math.max(this.next, this.holes[this.hole].start);
    return this.allocate(size, alignment);
  }
}
