/** Decompresses a section of any format, within limits that its header cannot lift. */
import type { Codecs } from '../../bytes/environment.js';
import type { ErrorCode, ObjkitError } from '../../bytes/error.js';

/** No section is decompressed past this size. */
const LARGEST_SECTION = 2 ** 31 - 1;
/** Deflate cannot expand its input more than this, and real zstd sections stay far under it. */
const LARGEST_RATIO = 1032;
/** Small sections are exempt from the ratio, since zstd packs a run of zeros into a few bytes. */
const ALWAYS_ALLOWED = 16 << 20;

/** `fail` makes the error to throw. Its `fault` continues "section NAME". */
export function decompressStream(
  codec: Codecs['inflate'],
  stream: Uint8Array,
  size: number,
  fail: (code: ErrorCode, fault: string) => ObjkitError,
): Uint8Array {
  if (size > Math.min(LARGEST_SECTION, Math.max(ALWAYS_ALLOWED, stream.length * LARGEST_RATIO))) {
    throw fail('limit', `would decompress from ${stream.length} to ${size} bytes`);
  }
  try {
    const contents = codec(stream, size);
    if (contents.length === size) return contents;
  } catch {
    // Each codec has errors of its own, and all mean the same.
  }
  throw fail('malformed', 'has damaged compressed data');
}
