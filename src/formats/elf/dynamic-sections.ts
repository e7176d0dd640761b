/** Finds the dynamic tables of a file that has no section headers, as the loader does. */
import { encodeName } from '../../bytes/names.js';
import { DT, EM, PT, SHT } from './constants.js';
import { fileOffsetOf, readDynamic, type ElfDynamic } from './dynamic.js';
import { ElfReader, type ElfSections } from './reader.js';
import { allocateElfSections } from './section-reader.js';

interface Table {
  readonly type: SHT;
  readonly offset: number;
  readonly size: number;
  readonly link: number;
  readonly info: number;
}

/** The indices that the string and symbol tables get. */
const [STRINGS, SYMBOLS] = [1, 2];
const DT_MIPS_SYMTABNO = 0x70000011;

/** A reader of the same file, with a section for each table that the dynamic segment points to. */
export function withDynamicSections(reader: ElfReader): ElfReader {
  const dynamic = readDynamic(reader);
  const number = (tag: DT) => Number(dynamic.value(tag) ?? 0n);
  const table = (type: SHT, tag: DT, size: number | undefined, link: number, info = 0): Table => {
    const offset = fileOffsetOf(reader, dynamic.value(tag) ?? -1n);
    if (offset === undefined) return { type: SHT.NULL, offset: 0, size: 0, link, info };
    return { type, offset, size: size ?? restOfSegment(reader, offset), link, info };
  };
  const relocations = [
    table(SHT.RELA, DT.RELA, number(DT.RELASZ), SYMBOLS),
    table(SHT.REL, DT.REL, number(DT.RELSZ), SYMBOLS),
  ];
  const plt = table(
    number(DT.PLTREL) === DT.REL ? SHT.REL : SHT.RELA,
    DT.JMPREL,
    number(DT.PLTRELSZ),
    SYMBOLS,
  );
  // Some linkers count the PLT's relocations among the others too.
  if (!relocations.some(({ offset, size }) => plt.offset >= offset && plt.offset < offset + size)) {
    relocations.push(plt);
  }
  const { symbol, half } = reader.records;
  const count = countSymbols(reader, dynamic, relocations);
  return new ElfReader(
    reader.source,
    asSections([
      table(SHT.NULL, DT.NULL, 0, 0),
      table(SHT.STRTAB, DT.STRTAB, number(DT.STRSZ), 0),
      table(SHT.DYNSYM, DT.SYMTAB, count * symbol.size, STRINGS),
      table(SHT.GNU_VERSYM, DT.VERSYM, count * half.size, SYMBOLS),
      table(SHT.GNU_VERDEF, DT.VERDEF, undefined, STRINGS, number(DT.VERDEFNUM)),
      table(SHT.GNU_VERNEED, DT.VERNEED, undefined, STRINGS, number(DT.VERNEEDNUM)),
      ...relocations,
      table(SHT.RELR, DT.RELR, number(DT.RELRSZ), 0),
    ]),
  );
}

function restOfSegment({ segments, source }: ElfReader, offset: number): number {
  const ends = segments
    .filter(({ type }) => type === PT.LOAD)
    .map((each) => each.offset + each.fileSize);
  return (
    ends.reduce((nearest, end) => (end > offset ? Math.min(nearest, end) : nearest), source.size) -
    offset
  );
}

/**
 * No tag gives the count. It follows from a hash table, and from the symbols that are referred to.
 */
function countSymbols(
  reader: ElfReader,
  dynamic: ElfDynamic,
  relocations: readonly Table[],
): number {
  const { header, records, source } = reader;
  const stated = header.machine === EM.MIPS ? dynamic.value(DT_MIPS_SYMTABNO as DT) : undefined;
  if (stated !== undefined) return Number(stated);
  const hash = fileOffsetOf(reader, dynamic.value(DT.HASH) ?? -1n);
  if (hash !== undefined) {
    // Its second entry. Those of s390x and Alpha have 64 bits.
    const isWide = header.machine === EM.S390 || header.machine === EM.ALPHA;
    const size = isWide ? records.address.size : records.word.size;
    const entry = source.read(hash + size, size, 'the hash table');
    return Number((isWide ? records.address.decode(entry) : records.word.decode(entry)).value);
  }
  const gnuHash = fileOffsetOf(reader, dynamic.value(DT.GNU_HASH) ?? -1n);
  const hashed = gnuHash === undefined ? 0 : countHashed(reader, gnuHash);
  return relocations.reduce(
    (count, table) => Math.max(count, countReferred(reader, table)),
    hashed,
  );
}

/** The table ends with the chain of the highest bucket, and a chain with an odd entry. */
function countHashed({ records, source }: ElfReader, offset: number): number {
  const { word, address } = records;
  const words = (at: number, count: number) =>
    word.table(source.read(at, count * word.size, 'the GNU hash table')).uint32s('value');
  const header = words(offset, 4);
  const [bucketCount, first, filterSize] = header;
  const buckets = offset + header.byteLength + filterSize * address.size;
  let last = words(buckets, bucketCount).reduce((highest, each) => Math.max(highest, each), 0);
  if (last < first) return first;
  while (words(buckets + (bucketCount + last - first) * word.size, 1)[0] % 2 === 0) last++;
  return last + 1;
}

function countReferred({ records, source }: ElfReader, { type, offset, size }: Table): number {
  const bytes = source.read(offset, size, 'the dynamic relocations');
  const info = records.rel
    .table(bytes, type === SHT.RELA ? records.rela.size : records.rel.size)
    .wide('info');
  const symbols = records.bits === 64 ? info.high : info.low.map((each) => each >>> 8);
  return symbols.reduce((count, symbol) => Math.max(count, symbol + 1), 0);
}

function asSections(tables: readonly Table[]): ElfSections {
  const sections = allocateElfSections(tables.length, encodeName('(dynamic)\0'));
  for (const column of ['type', 'offset', 'size', 'link', 'info'] as const) {
    sections[column].set(tables.map((table) => table[column]));
  }
  return sections;
}
