import { concatBytes } from '../bytes/arrays.js';
import { decodeName } from '../bytes/names.js';
import { decodeText } from '../bytes/text.js';
import { readChunks, STDIN } from '../host/streams.js';

/** What messages call it. */
export const STANDARD_INPUT = 'standard input';

const NEWLINE = 0x0a;

/** All of standard input, decoded as a text file is. */
export function readInputText(): string {
  return decodeText(concatBytes([...readChunks(STDIN, STANDARD_INPUT)]));
}

/**
 * Yields standard input in runs of whole lines, with their newlines, as soon as each run arrives.
 * A command that flushes after each run can be driven line by line through a pipe.
 */
export function* readWholeLines(): Generator<string> {
  let pending: Uint8Array[] = [];
  for (const chunk of readChunks(STDIN, STANDARD_INPUT)) {
    const end = chunk.lastIndexOf(NEWLINE) + 1;
    if (end > 0) {
      yield decodeName(concatBytes([...pending, chunk.subarray(0, end)]));
      pending = [];
    }
    if (end < chunk.length) pending.push(chunk.subarray(end));
  }
  if (pending.length > 0) yield decodeName(concatBytes(pending));
}
