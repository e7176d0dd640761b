/** Compressed sections: the standard kind, and GNU's older `.zdebug` kind. */
import type { Codecs } from '../../bytes/environment.js';
import { hasPrefix } from '../../bytes/names.js';
import { decompressStream } from '../compression/decompress.js';
import { ZDEBUG_PREFIX, ZDEBUG_HEADER_SIZE, zdebugSize } from '../compression/zdebug.js';
import { ELFCOMPRESS, SHF, SHT } from './constants.js';
import type { ElfReader } from './reader.js';

export interface Compression {
  readonly type: ELFCOMPRESS;
  readonly headerSize: number;
  /** Of the decompressed bytes. */
  readonly size: number;
  readonly alignment: number;
}

/** How section `index` is compressed, if it is. */
export function readCompression(reader: ElfReader, index: number): Compression | undefined {
  const { flags, type, size, strings, name, alignment } = reader.sections;
  if (type[index] === SHT.NOBITS) return undefined;
  if (flags[index] & SHF.COMPRESSED) {
    const { compression } = reader.records;
    if (size[index] < compression.size)
      throw reader.sectionError(index, 'is too short to be compressed');
    const header = compression.read(reader.sectionSource(index), 0, 'a compression header');
    return { ...header, headerSize: compression.size };
  }
  if (!hasPrefix(strings, name[index], ZDEBUG_PREFIX)) return undefined;
  const plainSize = zdebugSize(reader.sectionName(index), reader.sectionSource(index));
  if (plainSize === undefined) return undefined;
  const headerSize = ZDEBUG_HEADER_SIZE;
  return { type: ELFCOMPRESS.ZLIB, headerSize, size: plainSize, alignment: alignment[index] };
}

/** A section's bytes, decompressed if need be. */
export function readContents(reader: ElfReader, index: number, codecs: Codecs): Uint8Array {
  const compression = readCompression(reader, index);
  if (!compression) return reader.sectionBytes(index);
  const { type, headerSize, size } = compression;
  if (type !== ELFCOMPRESS.ZLIB && type !== ELFCOMPRESS.ZSTD) {
    throw reader.sectionError(index, `has the unknown compression type ${type}`, 0);
  }
  const codec = type === ELFCOMPRESS.ZLIB ? codecs.inflate : codecs.unzstd;
  return decompressStream(
    codec,
    reader.sectionBytes(index).subarray(headerSize),
    size,
    (code, fault) =>
      reader.source.error(
        code,
        `section ${reader.sectionName(index)} ${fault}`,
        reader.sections.offset[index],
      ),
  );
}
