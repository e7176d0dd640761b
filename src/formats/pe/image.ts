import { attempt } from '../../bytes/error.js';
import { hasPrefix } from '../../bytes/names.js';
import { alignUp } from '../../bytes/numbers.js';
import type { ByteSource } from '../../bytes/source.js';
import { locateStringTable } from '../coff/name-pool.js';
import type { CoffHeader } from '../coff/native.js';
import { CoffReader } from '../coff/reader.js';
import { CERTIFICATE_ALIGNMENT, readCertificates, type PeCertificate } from './certificates.js';
import { Directory, OptionalMagic } from './constants.js';
import { PeDirectories } from './directories.js';
import type { PeHeaders } from './headers.js';
import { ImageMemory, type MappedRange } from './memory.js';
import type { PeOptionalHeader } from './native.js';
import { DOS_HEADER } from './records.js';

/** What Wine writes after the DOS header of its own modules. */
export const WINE_MARKS = { builtin: 'Wine builtin DLL', placeholder: 'Wine placeholder DLL' };

/** A range of a file. */
export interface FileRange {
  readonly offset: number;
  readonly size: number;
}

/** A PE image's own headers and directories. */
export class PeImage extends PeDirectories {
  readonly format = 'pe';
  /** Where `PE\0\0` is. The DOS header and stub are before it. */
  readonly signatureOffset: number;
  readonly header: CoffHeader;
  readonly optionalHeader: PeOptionalHeader;
  /** @internal */
  readonly reader: CoffReader;

  /** @internal */
  constructor(source: ByteSource, headers: PeHeaders) {
    const { header, optionalHeader } = headers;
    const reader = new CoffReader(source, header);
    super(headers.dataDirectories, header.machine, () => mapImage(reader, optionalHeader));
    this.signatureOffset = headers.signatureOffset;
    this.header = header;
    this.optionalHeader = optionalHeader;
    this.reader = reader;
  }

  /** Its signatures. They are read anew on each use. */
  get certificates(): PeCertificate[] {
    const directory = this.dataDirectories[Directory.Certificate];
    return directory.rva === 0 ? [] : readCertificates(this.reader.source, directory);
  }

  /** What was appended to the image, as installers do: all but its symbols and signatures. */
  get overlay(): FileRange | undefined {
    const { source } = this.reader;
    const offset = this.imageEnd;
    const signatures = this.dataDirectories[Directory.Certificate];
    const isSigned =
      signatures.size > 0 && signatures.rva >= offset && signatures.rva < source.size;
    const signaturesEnd = signatures.rva + signatures.size;
    if (isSigned && signatures.rva <= alignUp(offset, CERTIFICATE_ALIGNMENT)) {
      return rangeBetween(signaturesEnd, source.size);
    }
    const endsFile = isSigned && signaturesEnd + CERTIFICATE_ALIGNMENT > source.size;
    return rangeBetween(offset, endsFile ? signatures.rva : source.size);
  }

  /** Whether it is one of Wine's own modules, or a stand-in for one in a Wine prefix. */
  get wineMark(): 'builtin' | 'placeholder' | undefined {
    const stub = this.reader.source.head(DOS_HEADER.size + WINE_MARKS.placeholder.length);
    if (hasPrefix(stub, DOS_HEADER.size, WINE_MARKS.builtin)) return 'builtin';
    return hasPrefix(stub, DOS_HEADER.size, WINE_MARKS.placeholder) ? 'placeholder' : undefined;
  }

  /** @internal Where the last section ends in the file. */
  get sectionsEnd(): number {
    const { count, pointerToRawData, sizeOfRawData } = this.reader.sections;
    let end = this.optionalHeader.sizeOfHeaders;
    for (let index = 0; index < count; index++) {
      if (pointerToRawData[index] === 0) continue;
      end = Math.max(end, pointerToRawData[index] + sizeOfRawData[index]);
    }
    return end;
  }

  /** Where the sections and the symbol table end. Packers leave a stale pointer to the latter. */
  private get imageEnd(): number {
    const strings = attempt(
      () => locateStringTable(this.reader.source, this.header),
      () => ({ offset: 0, size: 0 }),
    );
    return Math.max(this.sectionsEnd, strings.offset + strings.size);
  }
}

function rangeBetween(offset: number, end: number): FileRange | undefined {
  return end > offset ? { offset, size: end - offset } : undefined;
}

function mapImage({ source, sections }: CoffReader, header: PeOptionalHeader): ImageMemory {
  const ranges = Array.from({ length: sections.count }, (_, index): MappedRange => {
    const fileOffset = sections.pointerToRawData[index];
    const fileSize = fileOffset === 0 ? 0 : sections.sizeOfRawData[index];
    const rva = sections.virtualAddress[index];
    // The loader maps whole pages, so the file's padding is there too, up to the next section.
    const virtualSize = sections.virtualSize[index] || fileSize;
    const padded = Math.min(fileSize, alignUp(virtualSize, header.sectionAlignment));
    return { rva, size: Math.max(virtualSize, padded), fileOffset, fileSize };
  });
  const { sizeOfHeaders } = header;
  ranges.push({ rva: 0, size: sizeOfHeaders, fileOffset: 0, fileSize: sizeOfHeaders });
  const wordSize = header.magic === OptionalMagic.Pe32Plus ? 8 : 4;
  return new ImageMemory(source, ranges, wordSize, header.imageBase);
}
