/** Tells the kinds of COFF file apart, and opens each in the canonical model. */
import type { Environment } from '../../bytes/environment.js';
import type { ByteSource } from '../../bytes/source.js';
import type { ObjectFile } from '../../model/object-file.js';
import { HEAD_SIZE } from '../../model/target.js';
import { CoffObjectFile } from './file.js';
import { coffVariant, readBigobjHeader, readFileHeader, type CoffVariant } from './header.js';
import { CoffReader } from './reader.js';
import { viewShortImport } from './short-import-view.js';

function openCoffObject(source: ByteSource, variant: CoffVariant | undefined): CoffReader {
  if (variant === 'object') return new CoffReader(source, readFileHeader(source, 0));
  if (variant === 'bigobj') return new CoffReader(source, readBigobjHeader(source));
  if (variant !== 'anonymous') throw source.error('unrecognized', 'not a COFF object');
  const reason = "the object holds MSVC's intermediate code; compile it without /GL";
  throw source.error('unsupported', reason);
}

export function isCoff(head: Uint8Array, source: ByteSource): boolean {
  return coffVariant(head, source.size) !== undefined;
}

export function readCoffFile(source: ByteSource, { codecs }: Environment): ObjectFile {
  const variant = coffVariant(source.head(HEAD_SIZE), source.size);
  if (variant === 'import') return viewShortImport(source);
  return new CoffObjectFile(openCoffObject(source, variant), codecs);
}
