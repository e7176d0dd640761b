/** Regenerates an object: headers, each section's data and relocations, symbols, then strings. */
import { TWO_TO_32 } from '../../../bytes/numbers.js';
import { copyToSink, type ByteSink } from '../../../bytes/sink.js';
import { ByteWriter } from '../../../bytes/writer.js';
import type { Draft } from '../../../model/draft/draft.js';
import type { DraftSection } from '../../../model/draft/section.js';
import { missingSymbolError, relocationError } from '../../../model/draft/writing.js';
import { SectionFlag } from '../../../model/flags.js';
import {
  ANONYMOUS_SIGNATURE,
  BIGOBJ_CLASS_ID,
  BIGOBJ_VERSION,
  CoffMachine,
  FileCharacteristic,
  MOST_PLAIN_SECTIONS,
  RELOCATION_COUNT_OVERFLOW,
  SectionCharacteristic,
} from '../constants.js';
import { COFF_ARCHITECTURES } from '../machines.js';
import type { CoffFileHeader, CoffSectionHeader } from '../native.js';
import { BIGOBJ_HEADER, FILE_HEADER, RELOCATION, SECTION_HEADER } from '../records.js';
import { encodeSectionName } from '../section-names.js';
import { alignmentBitsOf, characteristicsOf } from './characteristics.js';
import { planComdats } from './comdats.js';
import {
  alignmentDirectives,
  isStored,
  relocatedContents,
  rewrittenContents,
  sectionsToWrite,
} from './contents.js';
import { LineNumberWriter } from './line-numbers.js';
import { StringTableBuilder } from './string-table.js';
import { SymbolTableWriter } from './symbol-table.js';

const C = SectionCharacteristic;
/** The bits that follow from the rest of the file, whatever the hints say. */
const DERIVED_BITS = C.AlignMask | C.LinkComdat | C.RelocationOverflow;
const LARGEST_RELOCATION_TYPE = 0xffff;

export function writeCoffObject(draft: Draft, sink: ByteSink): void {
  new ObjectWriter(draft, sink).write();
}

class ObjectWriter {
  private readonly directives: Uint8Array;
  private readonly sections: readonly DraftSection[];
  private readonly symbols: SymbolTableWriter;
  private readonly lines: LineNumberWriter;
  private readonly strings = new StringTableBuilder();
  private end: number;

  constructor(
    private readonly draft: Draft,
    private readonly sink: ByteSink,
  ) {
    this.directives = alignmentDirectives(draft);
    const sections = (this.sections = sectionsToWrite(draft, this.directives));
    const bigobj = draft.target.name.includes('bigobj') || sections.length > MOST_PLAIN_SECTIONS;
    this.symbols = new SymbolTableWriter(draft, sections, planComdats(draft), bigobj);
    this.lines = new LineNumberWriter(draft, this.symbols);
    this.end = (bigobj ? BIGOBJ_HEADER : FILE_HEADER).size + sections.length * SECTION_HEADER.size;
  }

  write(): void {
    const { draft, sections, symbols, strings, sink } = this;
    const table = new ByteWriter();
    for (const section of sections) {
      const name = encodeSectionName(section.name, strings.intern);
      table.record(SECTION_HEADER, { name, ...this.writeSection(section) });
    }
    const pointerToSymbolTable = this.append(symbols.encode(strings, this.lines));
    this.append(strings.finish());
    const header = encodeHeader(symbols.bigobj, {
      ...headerFields(draft),
      numberOfSections: sections.length,
      pointerToSymbolTable,
      numberOfSymbols: symbols.recordCount,
      sizeOfOptionalHeader: 0,
    });
    sink.write(0, header);
    sink.write(header.length, table.finish());
  }

  private writeSection(section: DraftSection): CoffSectionHeader {
    const { draft, symbols } = this;
    const count = section.relocations.length;
    const overflows = count >= RELOCATION_COUNT_OVERFLOW;
    let characteristics =
      (characteristicsOf(section) & ~DERIVED_BITS) | alignmentBitsOf(draft, section);
    if (symbols.comdats.has(section)) characteristics |= C.LinkComdat;
    if (overflows) characteristics |= C.RelocationOverflow;
    const { sizeOfRawData, pointerToRawData } = this.writeData(section);
    const pointerToRelocations =
      count > 0 ? this.append(this.encodeRelocations(section, overflows)) : 0;
    const lines = this.lines.place(section, this.end);
    const { native } = section;
    return {
      sizeOfRawData,
      pointerToRawData,
      virtualSize: native?.format === 'coff' && native.virtualSize ? sizeOfRawData : 0,
      virtualAddress: addressOf(draft, section),
      pointerToRelocations,
      pointerToLinenumbers: lines ? this.append(lines) : 0,
      numberOfRelocations: Math.min(count, RELOCATION_COUNT_OVERFLOW),
      numberOfLinenumbers: this.lines.lineCount(section),
      characteristics: characteristics >>> 0,
    };
  }

  private writeData(section: DraftSection) {
    const rewritten = rewrittenContents(section, this.symbols, this.directives);
    const sizeOfRawData = rewritten?.size ?? section.size;
    this.checkFits(sizeOfRawData, `section ${section.name}`);
    if (!isStored(this.draft, section) && !rewritten) return { sizeOfRawData, pointerToRawData: 0 };
    const pointerToRawData = this.reserve(sizeOfRawData);
    copyToSink(rewritten ?? relocatedContents(this.draft, section), this.sink, pointerToRawData);
    return { sizeOfRawData, pointerToRawData };
  }

  private encodeRelocations(section: DraftSection, overflows: boolean): Uint8Array {
    const { draft } = this;
    const { relocations } = section;
    const { virtualAddress, symbolTableIndex, type } = RELOCATION.fields;
    const table = RELOCATION.allocate(relocations.length + (overflows ? 1 : 0));
    const base = addressOf(draft, section);
    let row = 0;
    if (overflows) table.set(row++, virtualAddress, table.count);
    for (const relocation of relocations) {
      const { symbol, offset, howto } = relocation;
      if (!symbol) throw relocationError(draft, section, relocation, 'needs a symbol in COFF');
      if (howto.type > LARGEST_RELOCATION_TYPE)
        throw relocationError(draft, section, relocation, 'has a type past 16 bits');
      const index = this.symbols.indexOf(symbol);
      if (index === undefined) throw missingSymbolError(draft, symbol, section);
      table.set(row, virtualAddress, base + offset);
      table.set(row, symbolTableIndex, index);
      table.set(row++, type, howto.type);
    }
    return table.bytes;
  }

  /** Returns where the bytes went. */
  private append(bytes: Uint8Array): number {
    const offset = this.reserve(bytes.length);
    this.sink.write(offset, bytes);
    return offset;
  }

  private reserve(size: number): number {
    const offset = this.end;
    this.end += size;
    this.checkFits(this.end, 'the object');
    return offset;
  }

  private checkFits(size: number, what: string): void {
    if (size >= TWO_TO_32) throw this.draft.error('limit', `${what} is past COFF's limit of 4 GB`);
  }
}

function addressOf(draft: Draft, { vma, name }: DraftSection): number {
  if (vma < TWO_TO_32) return Number(vma);
  throw draft.error('unsupported', `the address of ${name} does not fit COFF's 32 bits`);
}

function headerFields(draft: Draft) {
  const { target, native } = draft;
  const F = FileCharacteristic;
  const hints = native?.format === 'coff' ? native : undefined;
  // Several codes share a machine, as ARM64 and ARM64EC do.
  const codes = COFF_ARCHITECTURES.filter(({ machine }) => machine.name === target.machine.name);
  const architecture = codes.find(({ code }) => code === hints?.machine) ?? codes.at(0);
  const usual = F.LineNumsStripped | (target.machine.bits === 32 ? F.Machine32Bit : 0);

  return {
    machine: architecture?.code ?? CoffMachine.Unknown,
    timeDateStamp: hints?.timeDateStamp ?? 0,
    characteristics: withStrippedFlags(draft, hints?.characteristics ?? usual),
  };
}

function withStrippedFlags({ origin, sections, symbols }: Draft, characteristics: number): number {
  const { RelocsStripped, LocalSymsStripped } = FileCharacteristic;
  if (sections.some(({ relocations }) => relocations.length > 0))
    return characteristics & ~RelocsStripped;
  const hadRelocations = [...(origin?.sections ?? [])].some((one) => one.has(SectionFlag.Reloc));
  const lostSymbols = symbols.length === 0 && origin !== undefined && origin.symbols.length > 0;
  return (
    characteristics | (hadRelocations ? RelocsStripped : 0) | (lostSymbols ? LocalSymsStripped : 0)
  );
}

function encodeHeader(bigobj: boolean, header: CoffFileHeader): Uint8Array {
  if (!bigobj) return FILE_HEADER.encode(header);
  return BIGOBJ_HEADER.encode({
    ...header,
    signature1: 0,
    signature2: ANONYMOUS_SIGNATURE,
    version: BIGOBJ_VERSION,
    classId: BIGOBJ_CLASS_ID,
    sizeOfData: 0,
    flags: 0,
    metaDataSize: 0,
    metaDataOffset: 0,
  });
}
