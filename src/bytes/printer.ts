import { copyRange } from './arrays.js';
import { encodeName } from './names.js';

const BUFFER_SIZE = 1 << 16;
const HEX_DIGITS = encodeName('0123456789abcdef');
const NEWLINE = 0x0a;

/** Formats a listing straight into a reused buffer, so that no line becomes a string. */
export class Printer {
  private readonly buffer = new Uint8Array(BUFFER_SIZE);
  /** The buffer and the end of its contents, for loops that store whole words. See `reserve`. */
  readonly view = new DataView(this.buffer.buffer);
  position = 0;

  /** `drain` takes each full buffer, and must be done with the bytes when it returns. */
  constructor(private readonly drain: (bytes: Uint8Array) => void) {}

  byte(value: number): this {
    this.reserve(1);
    this.buffer[this.position++] = value;
    return this;
  }

  bytes(bytes: Uint8Array): this {
    this.reserve(bytes.length);
    if (bytes.length > BUFFER_SIZE) {
      this.drain(bytes);
    } else {
      this.buffer.set(bytes, this.position);
      this.position += bytes.length;
    }
    return this;
  }

  /** {@link bytes} for `table[start, end)`, without making a view of it. */
  range(table: DataView, start: number, end: number): this {
    const length = end - start;
    if (length > BUFFER_SIZE)
      return this.bytes(new Uint8Array(table.buffer, table.byteOffset + start, length));
    copyRange(table, start, end, this.view, this.reserve(length));
    this.position += length;
    return this;
  }

  /** Prints the NUL-terminated string at `start`, and returns its length. */
  cString(table: Uint8Array, start: number): number {
    const { buffer } = this;
    let length = this.position;
    let at = start;
    for (; at < table.length && table[at] !== 0; at++) {
      if (length === BUFFER_SIZE) {
        this.drain(buffer);
        length = 0;
      }
      buffer[length++] = table[at];
    }
    this.position = length;
    return at - start;
  }

  text(text: string): this {
    if (text.length > BUFFER_SIZE) return this.bytes(encodeName(text));
    this.reserve(text.length);
    const { buffer, position: length } = this;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code >= 0x80) return this.bytes(encodeName(text));
      buffer[length + index] = code;
    }
    this.position += text.length;
    return this;
  }

  line(text = ''): this {
    return this.text(text).byte(NEWLINE);
  }

  /** The low `digits` hex digits of a 32-bit value; at most 8. */
  hex(value: number, digits: number): this {
    this.reserve(digits);
    for (let shift = (digits - 1) * 4; shift >= 0; shift -= 4) {
      this.buffer[this.position++] = HEX_DIGITS[(value >>> shift) & 0xf];
    }
    return this;
  }

  flush(): void {
    const length = this.position;
    this.position = 0;
    if (length > 0) this.drain(this.buffer.subarray(0, length));
  }

  /** Makes room for `length` bytes, so that nothing is drained until they are there. Returns `position`. */
  reserve(length: number): number {
    if (this.position + length > BUFFER_SIZE) this.flush();
    return this.position;
  }
}
