import type { Scratch } from './arrays.js';
import { ObjkitError, type ErrorCode } from './error.js';
import { hex } from './numbers.js';

/** No table or section is read whole past this size; stream it with `readInto` instead. */
const LARGEST_READ = 2 ** 31 - 1;

/** Named bytes that are read by range: a file, a buffer, or a member of an archive. */
export abstract class ByteSource {
  constructor(
    /** What messages call it: a path, or `archive(member)`. */
    readonly name: string,
    readonly size: number,
  ) {}

  /** Fills `target` from `offset`. The range is known to be inside the source. */
  protected abstract fetch(offset: number, target: Uint8Array): void;

  /** @internal The range itself, if it is in memory already. */
  protected resident(_offset: number, _length: number): Uint8Array | undefined {
    return undefined;
  }

  /**
   * Bytes that stay valid and must not be changed: they may be the source's own memory.
   * `what` names them in the error if the file is too short.
   */
  read(offset: number, length: number, what?: string): Uint8Array {
    return this.borrow(offset, length, undefined, what);
  }

  /** @internal Like {@link read}, but the bytes last only until `scratch` is next used. */
  borrow(offset: number, length: number, scratch: Scratch | undefined, what?: string): Uint8Array {
    this.checkRange(offset, length, what);
    const resident = this.resident(offset, length);
    if (resident) return resident;
    if (length > LARGEST_READ) {
      throw this.error('limit', `${what ?? 'data'} of ${length} bytes is too large`, offset);
    }
    const bytes = scratch ? scratch.take(length) : new Uint8Array(length);
    this.fetch(offset, bytes);
    return bytes;
  }

  /** Fills `target` with the bytes at `offset`. */
  readInto(offset: number, target: Uint8Array, what?: string): void {
    this.checkRange(offset, target.length, what);
    this.fetch(offset, target);
  }

  /** @internal The first `length` bytes, or all of a shorter source: what a format is recognised by. */
  head(length: number): Uint8Array {
    return this.read(0, Math.min(length, this.size));
  }

  /** @internal */
  contains(offset: number, length: number): boolean {
    return offset >= 0 && length >= 0 && offset + length <= this.size;
  }

  /** @internal Throws unless the range is inside the source. Call it before allocating for a count. */
  checkRange(offset: number, length: number, what = 'data'): void {
    if (this.contains(offset, length)) return;
    const reason = `file truncated: ${what} needs 0x${hex(length)} bytes, and the file ends at 0x${hex(this.size)}`;
    throw this.error('truncated', reason, offset);
  }

  /** A part of this source as a source of its own. Nothing is read. */
  slice(offset: number, length: number, name = this.name): ByteSource {
    this.checkRange(offset, length, name === this.name ? undefined : name);
    const resident = this.resident(offset, length);
    if (resident) return new MemorySource(resident, name);
    return new SliceSource(name, length, (at, target) => this.fetch(offset + at, target));
  }

  /** @internal An error about this source, for the caller to throw. */
  error(code: ErrorCode, reason: string, offset?: number): ObjkitError {
    return new ObjkitError(code, reason, { file: this.name, offset });
  }
}

export class MemorySource extends ByteSource {
  private readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array, name = '(memory)') {
    super(name, bytes.length);
    // A plain view: Node's Buffer gives `slice` another meaning.
    this.bytes = new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  protected fetch(offset: number, target: Uint8Array): void {
    target.set(this.resident(offset, target.length));
  }

  /** @internal */
  protected override resident(offset: number, length: number): Uint8Array {
    return this.bytes.subarray(offset, offset + length);
  }
}

/** What the library takes as a file. `name` is for bytes, since a source has its own. */
export function asSource(input: Uint8Array | ByteSource, name?: string): ByteSource {
  if (input instanceof ByteSource) return input;
  // `instanceof` would miss the arrays of another realm, such as a frame or a test runner's sandbox.
  if (ArrayBuffer.isView(input) && input.length === input.byteLength)
    return new MemorySource(input, name);
  throw new ObjkitError('usage', 'expected bytes, as a Uint8Array or a ByteSource', { file: name });
}

class SliceSource extends ByteSource {
  constructor(
    name: string,
    size: number,
    private readonly fetchFromParent: (offset: number, target: Uint8Array) => void,
  ) {
    super(name, size);
  }

  protected fetch(offset: number, target: Uint8Array): void {
    this.fetchFromParent(offset, target);
  }
}
