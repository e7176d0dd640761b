import { copyRange, grown, viewOf, type Endianness } from './arrays.js';
import { encodeName } from './names.js';
import { alignUp } from './numbers.js';
import type { RecordType } from './record.js';

const INITIAL_CAPACITY = 64;
const NOT_ASCII = /[^\0-\x7f]/;

/** Builds a table or a small section by appending to it. */
export class ByteWriter {
  private buffer: Uint8Array;
  /** Of all that was written, and more. Writing may replace it. */
  view: DataView;
  private readonly little: boolean;
  length = 0;

  /** A good guess at `capacity` saves the copying that growth takes. */
  constructor(endianness: Endianness = 'little', capacity = INITIAL_CAPACITY) {
    this.buffer = new Uint8Array(capacity);
    this.view = viewOf(this.buffer);
    this.little = endianness === 'little';
  }

  u8(value: number): this {
    const at = this.extend(1);
    this.buffer[at] = value;
    return this;
  }

  u16(value: number): this {
    const at = this.extend(2);
    this.view.setUint16(at, value, this.little);
    return this;
  }

  u32(value: number): this {
    const at = this.extend(4);
    this.view.setUint32(at, value, this.little);
    return this;
  }

  u64(value: bigint): this {
    const at = this.extend(8);
    this.view.setBigUint64(at, value, this.little);
    return this;
  }

  bytes(bytes: ArrayLike<number>): this {
    const at = this.extend(bytes.length);
    this.buffer.set(bytes, at);
    return this;
  }

  /** {@link bytes} for `table[start, end)`, without making a view of it. */
  range(table: DataView, start: number, end: number): this {
    const at = this.extend(end - start);
    copyRange(table, start, end, this.view, at);
    return this;
  }

  text(text: string): this {
    return NOT_ASCII.test(text) ? this.bytes(encodeName(text)) : this.ascii(text);
  }

  /** Appends a name and its NUL, and returns where it starts. */
  cString(name: string | Uint8Array): number {
    const start = this.length;
    (typeof name === 'string' ? this.text(name) : this.bytes(name)).u8(0);
    return start;
  }

  record<T>(type: RecordType<T>, value: T): this {
    const at = this.extend(type.size);
    type.encodeInto(this.buffer, at, value);
    return this;
  }

  zeros(count: number): this {
    this.extend(count);
    return this;
  }

  align(alignment: number, fill = 0): this {
    const at = this.extend(alignUp(this.length, alignment) - this.length);
    this.buffer.fill(fill, at, this.length);
    return this;
  }

  /** What was written so far. It is not a copy. */
  finish(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  /** Encoding the text first would make a buffer, which costs far more than this loop. */
  private ascii(text: string): this {
    const at = this.extend(text.length);
    for (let index = 0; index < text.length; index++)
      this.buffer[at + index] = text.charCodeAt(index);
    return this;
  }

  /** May replace `buffer` and `view`, so callers read those afterwards. */
  private extend(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.buffer.length) {
      this.buffer = grown(this.buffer, this.length);
      this.view = viewOf(this.buffer);
    }
    return at;
  }
}
