import { hex } from '../../bytes/numbers.js';
import type { ByteSource } from '../../bytes/source.js';
import { readFileHeader } from '../coff/header.js';
import type { CoffHeader } from '../coff/native.js';
import { FILE_HEADER } from '../coff/records.js';
import { DIRECTORY_COUNT, DOS_MAGIC, OptionalMagic, PE_SIGNATURE } from './constants.js';
import type { DataDirectory, PeOptionalHeader } from './native.js';
import {
  DATA_DIRECTORY,
  DOS_HEADER,
  OPTIONAL_HEADER_32,
  OPTIONAL_HEADER_64,
  SIGNATURE,
} from './records.js';

/** The NT headers: all from the PE signature to the section table. */
export interface PeHeaders {
  readonly signatureOffset: number;
  readonly header: CoffHeader;
  readonly optionalHeader: PeOptionalHeader;
  /** By `Directory`. There are always 16: those that the file leaves out are empty. */
  readonly dataDirectories: readonly DataDirectory[];
}

/** Where the PE signature is; nothing for any other file, DOS and 16-bit programs included. */
export function findPeSignature(head: Uint8Array, source: ByteSource): number | undefined {
  if (head.length < DOS_HEADER.size) return undefined;
  const dos = DOS_HEADER.table(head);
  if (dos.get(0, DOS_HEADER.fields.magic) !== DOS_MAGIC) return undefined;
  const offset = dos.get(0, DOS_HEADER.fields.newHeaderOffset);
  if (!source.contains(offset, SIGNATURE.size)) return undefined;
  const { signature } = SIGNATURE.read(source, offset, 'the PE signature');
  return signature === PE_SIGNATURE ? offset : undefined;
}

export function optionalHeaderOffset(signatureOffset: number): number {
  return signatureOffset + SIGNATURE.size + FILE_HEADER.size;
}

/** The record for an optional header with this magic number, without its directories. */
export function optionalHeaderRecord(magic: OptionalMagic) {
  return magic === OptionalMagic.Pe32Plus ? OPTIONAL_HEADER_64 : OPTIONAL_HEADER_32;
}

/** Reads the NT headers at `signatureOffset`, which need not have a DOS header before them. */
export function readPeHeaders(source: ByteSource, signatureOffset: number): PeHeaders {
  const header = readFileHeader(source, signatureOffset + SIGNATURE.size);
  const offset = optionalHeaderOffset(signatureOffset);
  const what = 'the optional header';
  const start = OPTIONAL_HEADER_32.table(source.read(offset, OPTIONAL_HEADER_32.size, what));
  const magic = start.get(0, OPTIONAL_HEADER_32.fields.magic);
  if (!(magic in OptionalMagic)) {
    throw source.error('malformed', `unknown optional header magic 0x${hex(magic)}`, offset);
  }
  const type = optionalHeaderRecord(magic);
  const optionalHeader = { baseOfData: 0, ...type.read(source, offset, what) };
  const count = Math.min(optionalHeader.numberOfRvaAndSizes, DIRECTORY_COUNT);
  const entries = DATA_DIRECTORY.table(
    source.read(offset + type.size, count * DATA_DIRECTORY.size, 'the data directory'),
  );
  const { rva, size } = DATA_DIRECTORY.fields;
  const dataDirectories = Array.from({ length: DIRECTORY_COUNT }, (_, row) =>
    row < count
      ? { rva: entries.get(row, rva), size: entries.get(row, size) }
      : { rva: 0, size: 0 },
  );
  return { signatureOffset, header, optionalHeader, dataDirectories };
}
