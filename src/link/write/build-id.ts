import type { Codecs } from '../../bytes/environment.js';
import { ObjkitError } from '../../bytes/error.js';
import { forEachChunk, type ByteSink } from '../../bytes/sink.js';

const SIZES: Record<string, number | undefined> = { sha1: 20, md5: 16, uuid: 16 };

function literalId(style: string): Uint8Array {
  if (!/^0x([\da-f]{2}[-:]?)+$/i.test(style)) {
    throw new ObjkitError(
      'usage',
      `the build id must be sha1, md5, uuid, none, or 0x and pairs of hex digits; not '${style}'`,
    );
  }
  return Uint8Array.from(style.slice(2).match(/[\da-f]{2}/gi) ?? [], (pair) => parseInt(pair, 16));
}

/** How many bytes a build id of this style takes. */
export function buildIdSize(style: string): number {
  return SIZES[style] ?? literalId(style).length;
}

/** The id of a finished output, in which the id's own place is still zero. */
export function computeBuildId(style: string, output: ByteSink, codecs: Codecs): Uint8Array {
  if (style === 'uuid') return crypto.getRandomValues(new Uint8Array(buildIdSize(style)));
  if (style !== 'sha1' && style !== 'md5') return literalId(style);
  const hash = codecs.createHash(style);
  forEachChunk(output, 0, output.size, (bytes) => hash.update(bytes));
  return hash.digest();
}
