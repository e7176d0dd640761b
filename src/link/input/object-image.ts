/**
 * Every pass reads the parts of the objects that it needs anew, into one buffer. That costs far less
 * than keeping them in memory.
 */
import { NO_BYTES, Scratch, viewOf } from '../../bytes/arrays.js';
import type { ByteSource } from '../../bytes/source.js';

/** Reading across a gap this small is cheaper than a second system call. */
const LARGEST_GAP = 1 << 15;

/** Its image is one array, and offsets in it are kept in 32 bits. */
const LARGEST_OBJECT = 2 ** 32 - 1;

export function checkObjectSize(source: ByteSource): void {
  if (source.size > LARGEST_OBJECT)
    throw source.error('limit', 'an object to link must be under 4 GiB');
}

/** Ranges that follow one another in a file, gathered to be read at once. */
class Run {
  private start = 0;
  private end = 0;

  constructor(private readonly read: (start: number, end: number) => void) {}

  include(offset: number, size: number): void {
    if (size === 0) return;
    if (this.end === 0 || offset < this.start || offset > this.end + LARGEST_GAP) {
      this.finish();
      this.start = offset;
    }
    if (offset + size > this.end) this.end = offset + size;
  }

  finish(): void {
    if (this.end > 0) this.read(this.start, this.end);
    this.end = 0;
  }
}

/** Some of an object's bytes, each at its offset in the file. The rest are unspecified. */
export class ObjectImage {
  bytes = NO_BYTES;
  view = viewOf(NO_BYTES);
  private source?: ByteSource;
  private readonly readRange = (start: number, end: number) =>
    this.source?.readInto(start, this.bytes.subarray(start, end));
  /** Assemblers put the relocations after all the contents, so each makes runs of its own. */
  readonly contents = new Run(this.readRange);
  readonly relocations = new Run(this.readRange);

  constructor(private readonly scratch = new Scratch()) {}

  /** `choose` includes the ranges that are wanted, which must be inside the file, in the runs. */
  load(source: ByteSource, choose: () => void): void {
    checkObjectSize(source);
    this.source = source;
    this.bytes = this.scratch.take(source.size);
    this.view = viewOf(this.bytes);
    choose();
    this.contents.finish();
    this.relocations.finish();
  }
}
