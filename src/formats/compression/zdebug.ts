/** GNU's `.zdebug` sections: the older form of compression in ELF, and the only one in COFF and PE. */
import { chars } from 'typed-binary';
import type { Codecs } from '../../bytes/environment.js';
import type { ErrorCode } from '../../bytes/error.js';
import { size64 } from '../../bytes/fields.js';
import { record } from '../../bytes/record.js';
import type { ByteSource } from '../../bytes/source.js';
import { decompressStream } from './decompress.js';

export const ZDEBUG_PREFIX = '.zdebug';
const DEBUG_PREFIX = '.debug';
const MAGIC = 'ZLIB';
const HEADER = record({ magic: chars(MAGIC.length), size: size64 }, 'big');
export const ZDEBUG_HEADER_SIZE = HEADER.size;

/** Whether a section holds DWARF, under the name that it has when it is not a `.zdebug` one. */
export const isDwarfName = (name: string) => name.startsWith(`${DEBUG_PREFIX}_`);

/** `.zdebug_info` for `.debug_info`. */
export const zdebugName = (name: string) => ZDEBUG_PREFIX + name.slice(DEBUG_PREFIX.length);

/** The inverse of {@link zdebugName}. Any other name stays as it is. */
export function plainName(name: string): string {
  return name.startsWith(ZDEBUG_PREFIX) ? DEBUG_PREFIX + name.slice(ZDEBUG_PREFIX.length) : name;
}

/** What goes before the zlib stream of `size` bytes. */
export const encodeZdebugHeader = (size: number) => HEADER.encode({ magic: MAGIC, size });

/** The size that a section's bytes decompress to; nothing if it is no `.zdebug` section. */
export function zdebugSize(name: string, stored: ByteSource): number | undefined {
  if (!name.startsWith(ZDEBUG_PREFIX) || stored.size < HEADER.size) return undefined;
  const { magic, size } = HEADER.read(stored, 0, 'a compression header');
  return magic === MAGIC ? size : undefined;
}

/** A section's bytes, decompressed if it is a `.zdebug` section. */
export function plainContents(name: string, stored: ByteSource, codecs: Codecs): Uint8Array {
  const bytes = stored.read(0, stored.size);
  const size = zdebugSize(name, stored);
  if (size === undefined) return bytes;
  const fail = (code: ErrorCode, fault: string) => stored.error(code, `section ${name} ${fault}`);
  return decompressStream(codecs.inflate, bytes.subarray(HEADER.size), size, fail);
}
