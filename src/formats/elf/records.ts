/** ELF's on-disk records. The 32 and 64-bit forms of each have one TypeScript type. */
import { chars, u16, u32, u8, u8Array } from 'typed-binary';
import type { Endianness } from '../../bytes/arrays.js';
import { address32, size64, u64 } from '../../bytes/fields.js';
import { record, type RecordOf, type RecordType } from '../../bytes/record.js';
import type { ElfHeader, ElfSectionHeader, ElfSymbolRecord } from './native.js';

/** The records that users see too. Each must have the fields of its interface. */
interface PublicRecords {
  readonly header: RecordType<ElfHeader>;
  readonly section: RecordType<ElfSectionHeader>;
  readonly symbol: RecordType<ElfSymbolRecord>;
}

function declareHeaders(bits: 32 | 64, order: Endianness) {
  const [address, word] = bits === 64 ? [u64, size64] : [address32, u32];
  const identity = {
    magic: chars(4),
    class: u8,
    data: u8,
    identVersion: u8,
    osAbi: u8,
    abiVersion: u8,
    padding: u8Array(7),
  };
  const extent = { offset: word, vaddr: address, paddr: address, fileSize: word, memorySize: word };
  return {
    header: record(
      {
        ...identity,
        type: u16,
        machine: u16,
        version: u32,
        entry: address,
        phoff: word,
        shoff: word,
        flags: u32,
        ehsize: u16,
        phentsize: u16,
        phnum: u16,
        shentsize: u16,
        shnum: u16,
        shstrndx: u16,
      },
      order,
    ),
    segment: record(
      bits === 64
        ? { type: u32, flags: u32, ...extent, align: word }
        : { type: u32, ...extent, flags: u32, align: word },
      order,
    ),
    section: record(
      {
        name: u32,
        type: u32,
        flags: word,
        address,
        offset: word,
        size: word,
        link: u32,
        info: u32,
        alignment: word,
        entrySize: word,
      },
      order,
    ),
  };
}

function declareTables(bits: 32 | 64, order: Endianness) {
  const [address, word] = bits === 64 ? [u64, size64] : [address32, u32];
  const attributes = { info: u8, other: u8, shndx: u16 };
  const extent = { value: address, size: address };
  return {
    symbol: record(
      bits === 64
        ? { name: u32, ...attributes, ...extent }
        : { name: u32, ...extent, ...attributes },
      order,
    ),
    rel: record({ offset: address, info: address }, order),
    rela: record({ offset: address, info: address, addend: address }, order),
    dynamic: record({ tag: word, value: address }, order),
    note: record({ nameSize: u32, descriptionSize: u32, type: u32 }, order),
    /** ELF64 has a reserved word after the type, which `padding` stands for. */
    compression: record(
      { type: u32, padding: u8Array(bits === 64 ? 4 : 0), size: word, alignment: word },
      order,
    ),
    /** Tables of bare integers: versions, group members, extended indices, RELR. */
    half: record({ value: u16 }, order),
    word: record({ value: u32 }, order),
    address: record({ value: address }, order),
  };
}

function declareVersions(order: Endianness) {
  return {
    verdef: record(
      { version: u16, flags: u16, index: u16, count: u16, hash: u32, aux: u32, next: u32 },
      order,
    ),
    verdaux: record({ name: u32, next: u32 }, order),
    verneed: record({ version: u16, count: u16, file: u32, aux: u32, next: u32 }, order),
    vernaux: record({ hash: u32, flags: u16, index: u16, name: u32, next: u32 }, order),
  };
}

/** For loops that decode by hand. `low` and `high` are where an address-sized field has its halves. */
function layoutOf(bits: 32 | 64, endianness: Endianness) {
  const [little, isWide] = [endianness === 'little', bits === 64];
  const low = isWide && !little ? 4 : 0;
  return { little, isWide, low, high: 4 - low };
}

function declareRecords(bits: 32 | 64, endianness: Endianness) {
  return {
    bits,
    endianness,
    layout: layoutOf(bits, endianness),
    ...declareHeaders(bits, endianness),
    ...declareTables(bits, endianness),
    ...declareVersions(endianness),
  };
}

/** The records of one class and byte order. */
export type ElfRecords = Omit<ReturnType<typeof declareRecords>, keyof PublicRecords> &
  PublicRecords;
export type ElfSegment = RecordOf<ElfRecords['segment']>;
export type ElfDynamicEntry = RecordOf<ElfRecords['dynamic']>;

const declared: Record<string, ElfRecords> = {};

export function elfRecords(bits: 32 | 64, endianness: Endianness): ElfRecords {
  return (declared[endianness + bits] ??= declareRecords(bits, endianness));
}
