/**
 * Memory that is used for one object after another. Listing thousands of objects would otherwise
 * spend more on getting fresh memory for their tables, and collecting it, than on reading them.
 */
import { Scratch } from './arrays.js';
import { alignUp } from './numbers.js';
import { ByteSource } from './source.js';

const ALIGNMENT = 8;
/** An object that needs more gets fresh memory for the rest. */
const LARGEST_ARENA = 64 << 20;
/** Room that is never touched costs nothing, and each new block has to be touched anew. */
const HEADROOM = 8;

/** Unlike a plain scratch buffer, it keeps all that it has handed out until it is reset. */
export class Arena extends Scratch {
  private block = new ArrayBuffer(0);
  /** It counts on past the buffer's end, so that the next object finds enough. */
  private used = 0;

  /** Aligned bytes of unspecified content, valid until `reset`. */
  override take(length: number): Uint8Array {
    const start = this.used;
    this.used += alignUp(length, ALIGNMENT);
    return this.used <= this.block.byteLength
      ? new Uint8Array(this.block, start, length)
      : new Uint8Array(length);
  }

  reset(): void {
    const { byteLength } = this.block;
    if (this.used > byteLength && byteLength < LARGEST_ARENA) {
      this.block = new ArrayBuffer(Math.min(LARGEST_ARENA, HEADROOM * this.used));
    }
    this.used = 0;
  }
}

/** A source whose bytes, and the tables made from them, last only until its arena is reset. */
export class TransientSource extends ByteSource {
  constructor(
    private readonly source: ByteSource,
    readonly arena: Arena,
  ) {
    super(source.name, source.size);
  }

  protected fetch(offset: number, target: Uint8Array): void {
    this.source.readInto(offset, target);
  }

  override borrow(
    offset: number,
    length: number,
    scratch: Scratch | undefined,
    what?: string,
  ): Uint8Array {
    return this.source.borrow(offset, length, scratch ?? this.arena, what);
  }
}

/** Zeroed, aligned bytes for a table that is made from `source`, and need not outlast its bytes. */
export function memoryFor(source: ByteSource | undefined, length: number): Uint8Array {
  return source instanceof TransientSource
    ? source.arena.take(length).fill(0)
    : new Uint8Array(length);
}
