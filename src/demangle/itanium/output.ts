import { grown } from '../../bytes/arrays.js';
import { encodeName } from '../../bytes/names.js';
import { MAX_OUTPUT_LENGTH, reject } from '../scanner.js';

const INITIAL_CAPACITY = 1 << 12;
const FIRST_NON_ASCII = 0x80;

/** Shared by all outputs, of which one is in use at a time. */
let buffer: Uint8Array = new Uint8Array(INITIAL_CAPACITY);

/**
 * The text of one name, as bytes. A name has dozens of pieces, and to join them as strings costs
 * more than to parse it.
 */
export class Output {
  /** Lowering it takes text back. */
  length = 0;
  private lastCode = 0;

  /** The last character written, even if it has been taken back. It decides on spaces. */
  get lastCharacter(): string {
    return String.fromCharCode(this.lastCode);
  }

  /** Good until the next output is written to. */
  get bytes(): Uint8Array {
    return buffer.subarray(0, this.length);
  }

  write(piece: string): void {
    if (piece.length === 0) return;
    const start = this.extend(piece.length);
    const bytes = buffer;
    let code = 0;
    let allCodes = 0;
    for (let index = 0; index < piece.length; index++) {
      allCodes |= bytes[start + index] = code = piece.charCodeAt(index);
    }
    this.lastCode = code;
    if (allCodes >= FIRST_NON_ASCII) this.rewrite(start, encodeName(piece));
  }

  private rewrite(start: number, encoded: Uint8Array): void {
    this.length = start;
    this.extend(encoded.length);
    buffer.set(encoded, start);
  }

  /** Adds room for `count` bytes, and returns where it starts. */
  private extend(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > buffer.length) grow(this.length);
    return start;
  }
}

function grow(length: number): void {
  if (length > MAX_OUTPUT_LENGTH) reject();
  buffer = grown(buffer, length).subarray(0, MAX_OUTPUT_LENGTH);
}
