/** Writes the headers of an image, for the linker, winebuild and the editor. */
import { encodeName } from '../../../bytes/names.js';
import { alignUp } from '../../../bytes/numbers.js';
import { ByteWriter } from '../../../bytes/writer.js';
import { SectionCharacteristic } from '../../coff/constants.js';
import type { CoffFileHeader, CoffSectionHeader } from '../../coff/native.js';
import { FILE_HEADER, SECTION_HEADER } from '../../coff/records.js';
import { DIRECTORY_COUNT, DOS_MAGIC, PE_SIGNATURE, type OptionalMagic } from '../constants.js';
import { optionalHeaderOffset, optionalHeaderRecord } from '../headers.js';
import type { DataDirectory, PeOptionalHeader } from '../native.js';
import { DATA_DIRECTORY, DOS_HEADER, SIGNATURE } from '../records.js';

/** A section header to write. `name` comes from `encodeSectionName`. */
export interface ImageSectionHeader extends Partial<CoffSectionHeader> {
  readonly name: number[];
  readonly virtualAddress: number;
  readonly virtualSize: number;
  readonly pointerToRawData: number;
  readonly sizeOfRawData: number;
  readonly characteristics: number;
}

/** All from the PE signature to the end of the section table. */
export interface NtHeaders {
  readonly header: Omit<CoffFileHeader, 'numberOfSections' | 'sizeOfOptionalHeader'>;
  readonly optionalHeader: PeOptionalHeader;
  /** By `Directory`. Holes are written as empty entries. */
  readonly dataDirectories: readonly (DataDirectory | undefined)[];
  readonly sections: readonly ImageSectionHeader[];
}

/** The size of {@link encodeDosStub}'s bytes, and so the offset of the PE signature after them. */
export const DOS_STUB_SIZE = 0x80;
/** From the size of the last page to the offset of the relocation table; the rest are 0. */
const DOS_FIELDS = [0x90, 3, 0, 4, 0, 0xffff, 0, 0xb8, 0, 0, 0, 0x40];
/** Prints the text that follows it, and exits with status 1. */
const DOS_CODE = [0x0e, 0x1f, 0xba, 0x0e, 0, 0xb4, 0x09, 0xcd, 0x21, 0xb8, 0x01, 0x4c, 0xcd, 0x21];
const DOS_TEXT = 'This program cannot be run in DOS mode.\r\r\n$';
const NO_TABLES = {
  pointerToRelocations: 0,
  pointerToLinenumbers: 0,
  numberOfRelocations: 0,
  numberOfLinenumbers: 0,
};

/** The customary DOS header and program. */
export function encodeDosStub(): Uint8Array {
  const length = DOS_HEADER.fields.dosFields.size / 2;
  const dosFields = Array.from({ length }, (_, index) => DOS_FIELDS[index] ?? 0);
  return new ByteWriter()
    .record(DOS_HEADER, { magic: DOS_MAGIC, dosFields, newHeaderOffset: DOS_STUB_SIZE })
    .bytes(DOS_CODE)
    .bytes(encodeName(DOS_TEXT))
    .align(DOS_STUB_SIZE)
    .finish();
}

/** The size of {@link encodeNtHeaders}'s bytes, with all 16 directories. */
export function ntHeadersSize(magic: OptionalMagic, sectionCount: number): number {
  const optionalSize = optionalHeaderRecord(magic).size + DIRECTORY_COUNT * DATA_DIRECTORY.size;
  return optionalHeaderOffset(0) + optionalSize + sectionCount * SECTION_HEADER.size;
}

export function encodeNtHeaders(headers: NtHeaders): Uint8Array {
  const { header, optionalHeader, dataDirectories, sections } = headers;
  const type = optionalHeaderRecord(optionalHeader.magic);
  const directoryCount = Math.min(optionalHeader.numberOfRvaAndSizes, DIRECTORY_COUNT);
  const sizeOfOptionalHeader = type.size + directoryCount * DATA_DIRECTORY.size;
  const out = new ByteWriter()
    .record(SIGNATURE, { signature: PE_SIGNATURE })
    .record(FILE_HEADER, { ...header, numberOfSections: sections.length, sizeOfOptionalHeader })
    .record<Omit<PeOptionalHeader, 'baseOfData'>>(type, optionalHeader);
  for (let index = 0; index < directoryCount; index++) {
    out.record(DATA_DIRECTORY, dataDirectories[index] ?? { rva: 0, size: 0 });
  }
  for (const section of sections) out.record(SECTION_HEADER, { ...NO_TABLES, ...section });
  return out.finish();
}

/** The fields of the optional header that follow from the sections. */
export function measureImage(
  sections: readonly Omit<ImageSectionHeader, 'name'>[],
  layout: Pick<PeOptionalHeader, 'sectionAlignment' | 'fileAlignment' | 'sizeOfHeaders'>,
) {
  const C = SectionCharacteristic;
  const having = (flag: number) => sections.filter(({ characteristics }) => characteristics & flag);
  const total = (flag: number, size: 'sizeOfRawData' | 'virtualSize') =>
    having(flag).reduce((sum, section) => sum + alignUp(section[size], layout.fileAlignment), 0);
  const ends = sections.map((one) => one.virtualAddress + (one.virtualSize || one.sizeOfRawData));
  const end = ends.reduce((last, next) => Math.max(last, next), layout.sizeOfHeaders);
  const firstData = having(C.InitializedData).find((one) => !(one.characteristics & C.Code));
  return {
    sizeOfCode: total(C.Code, 'sizeOfRawData'),
    sizeOfInitializedData: total(C.InitializedData, 'sizeOfRawData'),
    sizeOfUninitializedData: total(C.UninitializedData, 'virtualSize'),
    baseOfCode: having(C.Code).at(0)?.virtualAddress ?? 0,
    baseOfData: firstData?.virtualAddress ?? 0,
    sizeOfImage: alignUp(end, layout.sectionAlignment),
  };
}
