/** An ELF file as a loader sees it. Loaders never read section headers, so damage there is no fault. */
import { attempt } from '../../bytes/error.js';
import type { ByteSource } from '../../bytes/source.js';
import { PT, SHT } from './constants.js';
import { withDynamicSections } from './dynamic-sections.js';
import { ElfReader } from './reader.js';
import { allocateElfSections } from './section-reader.js';
import { readSymbols, type ElfSymbols } from './symbol-reader.js';

/** A reader with a section for each dynamic table. Throws if a loaded segment is cut short. */
export function openAsLoaded(source: ByteSource): ElfReader {
  const reader = new ElfReader(source);
  for (const { type, offset, fileSize } of reader.segments) {
    if (type === PT.LOAD && fileSize > 0) source.checkRange(offset, fileSize, 'a loaded segment');
  }
  const hasHeaders = attempt(
    () => reader.sections.count > 0,
    () => false,
  );
  if (hasHeaders) return reader;
  return withDynamicSections(new ElfReader(source, allocateElfSections(0, new Uint8Array(1))));
}

/** Nothing for a file that is not dynamic. */
export function readDynamicSymbols(reader: ElfReader): ElfSymbols | undefined {
  const index = reader.findSection(SHT.DYNSYM);
  return index === 0 ? undefined : readSymbols(reader, index);
}
