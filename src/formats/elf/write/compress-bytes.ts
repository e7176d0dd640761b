import { concatBytes } from '../../../bytes/arrays.js';
import type { Codecs } from '../../../bytes/environment.js';
import { encodeZstd } from '../../../bytes/zstd/encode.js';
import { encodeZdebugHeader } from '../../compression/zdebug.js';
import { ELFCOMPRESS } from '../constants.js';
import type { ElfRecords } from '../records.js';

/** `zlib-gnu` is the older form, which renames `.debug_x` to `.zdebug_x`. */
export type CompressionStyle = 'zlib' | 'zlib-gnu' | 'zstd';

/** A section's bytes, compressed and after their header; nothing if that is no smaller. */
export function compressBytes(
  records: ElfRecords,
  bytes: Uint8Array,
  alignment: number,
  style: CompressionStyle,
  codecs: Codecs,
): Uint8Array | undefined {
  const size = bytes.length;
  const type = style === 'zstd' ? ELFCOMPRESS.ZSTD : ELFCOMPRESS.ZLIB;
  const padding = new Uint8Array(records.compression.fields.padding.size);
  const header =
    style === 'zlib-gnu'
      ? encodeZdebugHeader(size)
      : records.compression.encode({ type, padding, size, alignment });
  const stream = style === 'zstd' ? encodeZstd(bytes) : codecs.deflate(bytes);
  return header.length + stream.length < size ? concatBytes([header, stream]) : undefined;
}
