import { viewOf } from '../../../bytes/arrays.js';
import { forEachChunk, type ByteSink } from '../../../bytes/sink.js';
import { ByteWriter } from '../../../bytes/writer.js';
import { optionalHeaderOffset } from '../headers.js';
import { OPTIONAL_HEADER_32 } from '../records.js';

const WORD_MODULUS = 0xffff;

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

/** 2^16 is 1 modulo 0xffff, so adding 32 bits at a time gives the same sum in half the steps. */
function sumOfWords(bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let sum = 0;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) sum += view.getUint32(at, true);
  for (; at < bytes.length; at++) sum += bytes[at] << (8 * (at % 2));
  return sum;
}
