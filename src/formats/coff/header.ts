import { viewOf } from '../../bytes/arrays.js';
import type { ByteSource } from '../../bytes/source.js';
import { ANONYMOUS_SIGNATURE, BIGOBJ_CLASS_ID, BIGOBJ_VERSION, CoffMachine } from './constants.js';
import { findCoffArchitecture } from './machines.js';
import type { CoffFileHeader, CoffHeader } from './native.js';
import { ANONYMOUS_HEADER, BIGOBJ_HEADER, FILE_HEADER, SECTION_HEADER } from './records.js';

/** `anonymous` is MSVC's intermediate code, for `/GL` or the CLR. */
export type CoffVariant = 'object' | 'bigobj' | 'import' | 'anonymous';

/** Which kind of COFF a file that starts with `head` is, if any. */
export function coffVariant(head: Uint8Array, fileSize: number): CoffVariant | undefined {
  if (head.length < FILE_HEADER.size) return undefined;
  const anonymous = ANONYMOUS_HEADER.table(head);
  const { signature1, signature2, version } = ANONYMOUS_HEADER.fields;
  if (anonymous.get(0, signature1) !== 0 || anonymous.get(0, signature2) !== ANONYMOUS_SIGNATURE) {
    return isPlainObject(head, fileSize) ? 'object' : undefined;
  }
  if (anonymous.get(0, version) === 0) return 'import';
  if (anonymous.get(0, version) >= BIGOBJ_VERSION && hasBigobjClass(head)) return 'bigobj';
  return anonymous.get(0, version) <= BIGOBJ_VERSION ? 'anonymous' : undefined;
}

function hasBigobjClass(head: Uint8Array): boolean {
  const { offset, size } = BIGOBJ_HEADER.fields.classId;
  if (head.length < offset + size) return false;
  return BIGOBJ_CLASS_ID.every(
    (word, at) => viewOf(head).getUint32(offset + 4 * at, true) === word,
  );
}

/** An object has no magic number but its machine. */
function isPlainObject(head: Uint8Array, fileSize: number): boolean {
  const table = FILE_HEADER.table(head);
  const field = (name: keyof CoffFileHeader) => table.get(0, FILE_HEADER.fields[name]);
  if (field('sizeOfOptionalHeader') !== 0) return false;
  if (field('machine') !== CoffMachine.Unknown) return !!findCoffArchitecture(field('machine'));
  // Microsoft's libraries hold aliases for no machine. Many other files start with zeros too.
  const headersEnd = FILE_HEADER.size + field('numberOfSections') * SECTION_HEADER.size;
  const symbolsAt = field('pointerToSymbolTable');
  const hasTables = field('numberOfSections') > 0 && field('numberOfSymbols') > 0;
  return hasTables && symbolsAt >= headersEnd && symbolsAt + field('numberOfSymbols') < fileSize;
}

/** Reads the plain file header at `offset`: 0 in an object, and after the signature in an image. */
export function readFileHeader(source: ByteSource, offset: number): CoffHeader {
  const header = FILE_HEADER.read(source, offset, 'the COFF header');
  const sectionTableOffset = offset + FILE_HEADER.size + header.sizeOfOptionalHeader;
  return { ...header, bigobj: false, sectionTableOffset };
}

export function readBigobjHeader(source: ByteSource): CoffHeader {
  const header = BIGOBJ_HEADER.read(source, 0, 'the bigobj header');
  return {
    machine: header.machine,
    numberOfSections: header.numberOfSections,
    timeDateStamp: header.timeDateStamp,
    pointerToSymbolTable: header.pointerToSymbolTable,
    numberOfSymbols: header.numberOfSymbols,
    sizeOfOptionalHeader: 0,
    characteristics: 0,
    bigobj: true,
    sectionTableOffset: BIGOBJ_HEADER.size,
  };
}
