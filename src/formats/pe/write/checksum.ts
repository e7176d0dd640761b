import { viewOf } from '../../../bytes/arrays.js';
import { forEachChunk, type ByteSink } from '../../../bytes/sink.js';
import { ByteWriter } from '../../../bytes/writer.js';
import { optionalHeaderOffset } from '../headers.js';
import { OPTIONAL_HEADER_32 } from '../records.js';

const WORD_MODULUS = 0xffff;
const PAIR_SIZE = 4;
/** A block's sum stays a small integer, and a short loop is optimized after a few calls. */
const BLOCK_SIZE = 1 << 10;

/**
 * Sets the checksum of the finished image in `sink`: the ones' complement sum of its 16-bit words,
 * plus its length. The field is at the same place in PE32 and PE32+.
 */
export function writeChecksum(sink: ByteSink, signatureOffset: number): void {
  const field = OPTIONAL_HEADER_32.fields.checkSum;
  const offset = optionalHeaderOffset(signatureOffset) + field.offset;
  sink.write(offset, new Uint8Array(field.size));
  let sum = 0;
  forEachChunk(sink, 0, sink.size, (bytes) => (sum = (sum + sumOfWords(bytes)) % WORD_MODULUS));
  // In ones' complement, a sum of words that are not all zero is never 0.
  sink.write(offset, new ByteWriter().u32((sum || WORD_MODULUS) + sink.size).finish());
}

/** The sum of the 16-bit words, taken two at a time. */
function sumOfWords(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  const whole = bytes.length - (bytes.length % PAIR_SIZE);
  let sum = 0;
  for (let at = 0; at < whole; at += BLOCK_SIZE)
    sum += sumOfBlock(view, at, Math.min(at + BLOCK_SIZE, whole));
  for (let at = whole; at < bytes.length; at++) sum += bytes[at] << (8 * (at % 2));
  return sum;
}

function sumOfBlock(view: DataView, start: number, end: number): number {
  let sum = 0;
  for (let at = start; at < end; at += PAIR_SIZE) {
    const pair = view.getInt32(at, true);
    sum += (pair & 0xffff) + (pair >>> 16);
  }
  return sum;
}
