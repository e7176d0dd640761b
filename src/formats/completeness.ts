/** Tables are read only when they are used, so a job that needs few could miss that a file is cut short. */
import type { NativeFile } from '../model/native.js';
import { locateStringTable } from './coff/name-pool.js';
import type { CoffReader } from './coff/reader.js';
import { ET, PT } from './elf/constants.js';
import type { ElfReader } from './elf/reader.js';
import { Directory } from './pe/constants.js';
import type { PeImage } from './pe/image.js';

/** Throws if the file ends before what its headers promise. */
export function checkComplete(native: NativeFile): void {
  if (native.format === 'elf') checkElf(native.reader);
  else if (native.format === 'coff') checkObject(native.reader);
  else if (native.format === 'pe') checkImage(native);
}

/** Section headers end a file that has them, and are read when it is opened. */
export function checkElf(reader: ElfReader): void {
  if (reader.sections.count > 0 || reader.header.type === ET.CORE) return;
  for (const { type, offset, fileSize } of reader.segments) {
    if (type === PT.LOAD && fileSize > 0) reader.source.checkRange(offset, fileSize, 'a segment');
  }
}

function checkObject(reader: CoffReader): void {
  checkSections(reader, false);
  locateStringTable(reader.source, reader.header);
}

/** `header` is the file's own, if the image was opened with another. */
export function checkImage(image: PeImage, header = image.header): void {
  const { reader, sectionsEnd, dataDirectories } = image;
  const { source } = reader;
  checkSections(reader, true);
  // Packers and signature removers leave stale pointers, so these count only if they fit the file.
  if (header.pointerToSymbolTable === sectionsEnd && sectionsEnd !== source.size)
    locateStringTable(source, header);
  const { rva: offset, size } = dataDirectories[Directory.Certificate];
  if (offset >= sectionsEnd && offset < source.size)
    source.checkRange(offset, size, 'the certificate table');
}

/** An image may lack the padding of its last section. */
export function checkSections({ source, sections }: CoffReader, isImage: boolean): void {
  const { count, pointerToRawData, sizeOfRawData, virtualSize } = sections;
  for (let index = 0; index < count; index++) {
    const offset = pointerToRawData[index];
    const size = Math.min(sizeOfRawData[index], (isImage && virtualSize[index]) || Infinity);
    if (offset !== 0 && size > 0 && !source.contains(offset, size))
      source.checkRange(offset, size, `section ${sections.name(index)}`);
  }
}
