/** The ELF file as the format has it: its header, and its sections and segments by native index. */
import { NO_BYTES, Scratch } from '../../bytes/arrays.js';
import { lazy } from '../../bytes/lazy.js';
import { getOrCreate } from '../../bytes/maps.js';
import { cString, terminated } from '../../bytes/names.js';
import type { ByteSource } from '../../bytes/source.js';
import { TransientSource, type Arena } from '../../bytes/transient.js';
import type { WideColumn } from '../../bytes/wide-column.js';
import { EI, ELFCLASS, ELFDATA, PN_XNUM, SHN, SHT } from './constants.js';
import type { ElfHeader, ElfSectionHeader } from './native.js';
import { elfRecords, type ElfRecords, type ElfSegment } from './records.js';
import { allocateElfSections, decodeSectionHeaders } from './section-reader.js';

/** The section header table as columns, the null section included. */
export interface ElfSections {
  readonly count: number;
  /** The section names. It ends in a NUL, and every `name` is inside it. */
  readonly strings: Uint8Array;
  readonly name: Uint32Array;
  readonly type: Uint32Array;
  readonly flags: Uint32Array;
  readonly address: WideColumn;
  readonly offset: Float64Array;
  readonly size: Float64Array;
  readonly link: Uint32Array;
  readonly info: Uint32Array;
  readonly alignment: Float64Array;
  readonly entrySize: Uint32Array;
}

const NO_NAMES = new Uint8Array(1);

/** For raw tables, which are dropped as soon as they are decoded. */
export const tableScratch = new Scratch();

export class ElfReader {
  readonly records: ElfRecords;
  readonly header: ElfHeader;
  /** The dynamic section, the symbols and both tables of versions share one. */
  private stringTables?: Map<number, Uint8Array>;
  private readonly loadSegments = lazy(() => this.readSegments());

  /** `knownSections` stands in for the file's own section headers. */
  constructor(
    readonly source: ByteSource,
    private knownSections?: ElfSections,
  ) {
    this.records = chooseRecords(source);
    this.header = this.records.header.read(source, 0, 'the ELF header');
  }

  get sections(): ElfSections {
    return (this.knownSections ??= this.readSections(this.source));
  }

  /** Runs `work` with the section table in `arena`. To ask for it afterwards reads it again. */
  borrowSections(arena: Arena, work: () => void): void {
    this.knownSections = this.readSections(new TransientSource(this.source, arena));
    try {
      work();
    } finally {
      this.knownSections = undefined;
    }
  }

  get segments(): readonly ElfSegment[] {
    return this.loadSegments();
  }

  /** The index of the section that holds the section names. */
  get namesIndex(): number {
    const { shstrndx } = this.header;
    return shstrndx === SHN.XINDEX ? this.sectionHeader(0).link : shstrndx;
  }

  sectionHeader(index: number): ElfSectionHeader {
    return this.records.section.read(this.source, this.headerOffset(index), 'a section header');
  }

  sectionName(index: number): string {
    return cString(this.sections.strings, this.sections.name[index]);
  }

  /** The index of the first section of a type; 0 if there is none. */
  findSection(type: SHT): number {
    return Math.max(0, this.sections.type.indexOf(type));
  }

  /** A section's bytes as they are stored. With `scratch`, they last until its next use. */
  sectionBytes(index: number, scratch?: Scratch): Uint8Array {
    const { type, offset, size } = this.sections;
    if (type[index] === SHT.NOBITS || size[index] === 0) return NO_BYTES;
    this.checkSection(index);
    return this.source.borrow(offset[index], size[index], scratch);
  }

  sectionSource(index: number): ByteSource {
    const { type, offset, size } = this.sections;
    if (type[index] === SHT.NOBITS || size[index] === 0) return this.source.slice(0, 0);
    this.checkSection(index);
    return this.source.slice(offset[index], size[index]);
  }

  /** Throws unless a section's bytes are inside the file. */
  checkSection(index: number): void {
    const { offset, size } = this.sections;
    // Asked first so that the name is decoded only for the error.
    if (this.source.contains(offset[index], size[index])) return;
    this.source.checkRange(offset[index], size[index], `section ${this.sectionName(index)}`);
  }

  /** The string table that a section's `sh_link` names. It ends in a NUL. */
  linkedStrings(index: number, scratch?: Scratch): Uint8Array {
    const { type, link } = this.sections;
    if (type[link[index]] !== SHT.STRTAB) {
      throw this.sectionError(
        index,
        `links to section ${link[index]}, which is not a string table`,
      );
    }
    // LLVM keeps the names of sections and symbols in one table.
    if (link[index] === this.namesIndex && this.header.shoff !== 0) return this.sections.strings;
    const read = () => terminated(this.sectionBytes(link[index], scratch));
    return scratch ? read() : getOrCreate((this.stringTables ??= new Map()), link[index], read);
  }

  /** An error about a section, for the caller to throw. `fault` continues "section NAME". */
  sectionError(index: number, fault: string, offset?: number) {
    const place =
      offset === undefined ? this.headerOffset(index) : this.sections.offset[index] + offset;
    return this.source.error('malformed', `section ${this.sectionName(index)} ${fault}`, place);
  }

  private headerOffset(index: number): number {
    return this.header.shoff + index * this.records.section.size;
  }

  private readSections(source: ByteSource): ElfSections {
    const bytes = this.readSectionTable();
    const sections = allocateElfSections(
      bytes.length / this.records.section.size,
      NO_NAMES,
      source,
    );
    decodeSectionHeaders(this.records, bytes, sections);
    const { count, name, offset, size } = sections;
    const names = count > 0 ? this.namesIndex : SHN.UNDEF;
    if (names === SHN.UNDEF) {
      name.fill(0);
      return sections;
    }
    if (names >= count) {
      const reason = `the section names are said to be in section ${names} of ${count}`;
      throw this.source.error('malformed', reason, this.records.header.fields.shstrndx.offset);
    }
    sections.strings = terminated(
      source.read(offset[names], size[names], 'the section name table'),
    );
    const bad = firstOutside(name, sections.strings);
    if (bad < 0) return sections;
    throw this.source.error(
      'malformed',
      `section ${bad} has its name outside the name table`,
      this.headerOffset(bad),
    );
  }

  private readSectionTable(): Uint8Array {
    const { shoff, shnum, shentsize } = this.header;
    const { size } = this.records.section;
    if (shoff === 0) return NO_BYTES;
    this.checkEntrySize('shentsize', shentsize, size);
    // With 65,280 sections or more, the count moves into section 0.
    const count = shnum === 0 ? this.sectionHeader(0).size : shnum;
    return this.source.borrow(shoff, count * size, tableScratch, 'the section header table');
  }

  private readSegments(): ElfSegment[] {
    const { phoff, phnum, phentsize, shoff } = this.header;
    const { segment } = this.records;
    if (phnum === 0) return [];
    this.checkEntrySize('phentsize', phentsize, segment.size);
    const count = phnum === PN_XNUM && shoff !== 0 ? this.sectionHeader(0).info : phnum;
    return [
      ...segment.table(this.source.read(phoff, count * segment.size, 'the program header table')),
    ];
  }

  private checkEntrySize(field: keyof ElfHeader, size: number, expected: number): void {
    if (size === expected) return;
    throw this.source.error(
      'malformed',
      `e_${field} is ${size}, not ${expected}`,
      this.records.header.fields[field].offset,
    );
  }
}

function chooseRecords(source: ByteSource): ElfRecords {
  const ident = source.read(0, EI.DATA + 1, 'the ELF header');
  const [elfClass, data] = [ident[EI.CLASS], ident[EI.DATA]];
  if (elfClass !== ELFCLASS.ELF32 && elfClass !== ELFCLASS.ELF64) {
    throw source.error('malformed', `unknown ELF class ${elfClass}`, EI.CLASS);
  }
  if (data !== ELFDATA.LSB && data !== ELFDATA.MSB) {
    throw source.error('malformed', `unknown ELF byte order ${data}`, EI.DATA);
  }
  return elfRecords(elfClass === ELFCLASS.ELF64 ? 64 : 32, data === ELFDATA.LSB ? 'little' : 'big');
}

/** The first row whose name starts outside `strings`; -1 if there is none. */
export function firstOutside(nameOffset: Uint32Array, { length }: Uint8Array): number {
  for (let row = 0; row < nameOffset.length; row++) if (nameOffset[row] >= length) return row;
  return -1;
}
