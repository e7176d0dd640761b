/** Writes the ELF file: the sections, then the tables that describe them, then the headers. */
import { concatBytes } from '../../../bytes/arrays.js';
import { alignUp } from '../../../bytes/numbers.js';
import type { ByteSink } from '../../../bytes/sink.js';
import { ByteWriter } from '../../../bytes/writer.js';
import {
  ELF_MAGIC,
  ELFCLASS,
  ELFDATA,
  ELFOSABI,
  ET,
  EV_CURRENT,
  SHF,
  SHT,
} from '../../../formats/elf/constants.js';
import { writeFileHeaders } from '../../../formats/elf/write/encode-headers.js';
import type { OutputSection } from '../../output-section.js';
import { computeBuildId } from '../../write/build-id.js';
import type { Image } from '../image.js';
import type { Plan } from '../plan.js';
import type { ElfLink } from '../state.js';
import { compressDebugSections } from './compress.js';
import { writeContents } from './contents.js';
import { EmittedRelocations, symbolsInRelocations } from './emitted-relocations.js';
import { relocationSize } from './relocation-writer.js';
import { outputHeader, type NamedHeader } from './section-headers.js';
import type { OutputGroup } from './section-numbers.js';
import { SymbolTable, type SymbolFilter } from './symbol-table.js';

const FILE_TYPES = { executable: ET.EXEC, pie: ET.DYN, shared: ET.DYN, relocatable: ET.REL };
const WORD = 4;

export class FileWriter {
  /** By section index, less one. */
  private readonly headers: NamedHeader[] = [];

  constructor(
    private readonly elf: ElfLink,
    private readonly plan: Plan,
    private readonly image: Image,
    private readonly sink: ByteSink,
    /** Where the next table goes. At first, the end of the sections that were laid out. */
    private end: number,
  ) {}

  write(entry: bigint, retained: SymbolFilter['retained']): void {
    const { elf, plan, image, sink, headers } = this;
    const { link } = elf;
    const symbolTable = link.pass('build the symbol table', () => this.buildSymbolTable(retained));
    const emitted =
      symbolTable && elf.keepsRelocations
        ? new EmittedRelocations(elf, image, symbolTable, plan.loader.section)
        : undefined;
    sink.resize(this.end);
    link.pass('copy and relocate', () => writeContents(elf, plan, image, sink, emitted));
    link.diagnostics.checkpoint();
    const own = image.outputs.map((output) => outputHeader(elf, plan.synthetic, image, output));
    if (elf.options.compressDebugSections)
      this.end = compressDebugSections(elf, own, this.end, sink);
    image.numbers.groups.forEach((group, at) =>
      this.appendGroup(group, symbolTable?.signatures[at]),
    );
    image.outputs.forEach((output, at) => {
      headers.push(own[at]);
      if (emitted && image.numbers.ofRelocations[output.id] !== 0)
        this.appendRelocations(output, own[at], emitted);
    });
    if (symbolTable) this.appendSymbols(symbolTable);
    this.writeHeaders(entry, symbolTable?.encoder.usesGnuAbi === true);
    link.pass('compute the build id', () => this.writeBuildId());
  }

  private buildSymbolTable(retained: SymbolFilter['retained']): SymbolTable | undefined {
    const { elf, plan, image } = this;
    if (image.numbers.symbols === 0) return undefined;
    const { strip, discardLocals } = elf.link.options;
    const isFiltered = strip !== undefined || discardLocals !== undefined || retained !== undefined;
    const needed =
      elf.keepsRelocations && isFiltered ? symbolsInRelocations(elf, plan.loader) : undefined;
    return new SymbolTable(elf, image, { retained, needed });
  }

  private append(name: string, type: SHT, bytes: Uint8Array, fields: Partial<NamedHeader>): void {
    this.sink.write(this.reserve(name, type, bytes.length, fields), bytes);
  }

  /** Adds a section after all the others, and returns its offset. */
  private reserve(
    name: string,
    type: SHT,
    size: number,
    fields: Partial<NamedHeader> = {},
  ): number {
    const offset = alignUp(this.end, fields.alignment ?? 1);
    this.end = offset + size;
    const defaults = { flags: 0, address: 0n, link: 0, info: 0, alignment: 1, entrySize: 0 };
    this.headers.push({ ...defaults, ...fields, name, type, offset, size });
    return offset;
  }

  private appendGroup({ flags, members }: OutputGroup, signature = 0): void {
    const { ofOutput, ofRelocations, symbols } = this.image.numbers;
    const words = new ByteWriter(this.elf.records.endianness).u32(flags);
    for (const index of members.flatMap(({ id }) => [ofOutput[id], ofRelocations[id]]))
      if (index !== 0) words.u32(index);
    this.append('.group', SHT.GROUP, words.finish(), {
      link: symbols,
      info: signature,
      alignment: WORD,
      entrySize: WORD,
    });
  }

  private appendRelocations(
    output: OutputSection,
    header: NamedHeader,
    emitted: EmittedRelocations,
  ): void {
    const { elf, image } = this;
    const [prefix, type] = elf.machine.explicitAddends ? ['.rela', SHT.RELA] : ['.rel', SHT.REL];
    this.append(prefix + header.name, type, concatBytes(emitted.piecesOf(output)), {
      flags: SHF.INFO_LINK | (header.flags & SHF.GROUP),
      link: image.numbers.symbols,
      info: image.numbers.ofOutput[output.id],
      alignment: elf.wordSize,
      entrySize: relocationSize(elf),
    });
  }

  private appendSymbols({ contents, firstGlobal, encoder, strings }: SymbolTable): void {
    const { records, wordSize } = this.elf;
    const { numbers } = this.image;
    this.append('.symtab', SHT.SYMTAB, contents, {
      link: numbers.strings,
      info: firstGlobal,
      alignment: wordSize,
      entrySize: records.symbol.size,
    });
    if (numbers.extendedIndices !== 0) {
      const table = records.word.allocate(encoder.count);
      for (const [row, index] of encoder.extended) table.set(row, table.type.fields.value, index);
      this.append('.symtab_shndx', SHT.SYMTAB_SHNDX, table.bytes, {
        link: numbers.symbols,
        alignment: WORD,
        entrySize: WORD,
      });
    }
    strings.write(this.sink, this.reserve('.strtab', SHT.STRTAB, strings.size));
  }

  private writeHeaders(entry: bigint, hasGnuSymbols: boolean): void {
    const { elf, image, sink, headers } = this;
    const { records } = elf;
    const names = new ByteWriter().u8(0);
    const offsets = [...headers.map(({ name }) => name), '.shstrtab'].map((name) =>
      names.cString(name),
    );
    this.append('.shstrtab', SHT.STRTAB, names.finish(), {});
    const { segments } = image;
    const isGnu = hasGnuSymbols || headers.some(({ flags }) => flags & SHF.GNU_RETAIN);
    sink.write(
      records.header.size,
      concatBytes(segments.map((segment) => records.segment.encode(segment))),
    );
    const header = {
      magic: ELF_MAGIC,
      class: records.bits === 64 ? ELFCLASS.ELF64 : ELFCLASS.ELF32,
      data: records.endianness === 'little' ? ELFDATA.LSB : ELFDATA.MSB,
      identVersion: EV_CURRENT,
      osAbi: isGnu ? ELFOSABI.GNU : ELFOSABI.NONE,
      abiVersion: 0,
      padding: new Uint8Array(records.header.fields.padding.size),
      type: FILE_TYPES[elf.link.options.kind],
      machine: elf.machine.elfMachine,
      version: EV_CURRENT,
      entry,
      phoff: segments.length > 0 ? records.header.size : 0,
      shoff: alignUp(this.end, elf.wordSize),
      flags: 0,
      ehsize: records.header.size,
      phentsize: segments.length > 0 ? records.segment.size : 0,
      phnum: segments.length,
      shstrndx: image.numbers.names,
    };
    writeFileHeaders(
      records,
      header,
      headers.map((each, at) => ({ ...each, name: offsets[at] })),
      sink,
    );
  }

  private writeBuildId(): void {
    const { sections, outputs, options, host } = this.elf.link;
    const note = this.plan.buildIdNote;
    if (
      note === undefined ||
      options.buildId === undefined ||
      this.image.numbers.ofSection(note) === 0
    )
      return;
    const id = computeBuildId(options.buildId, this.sink, host.codecs);
    const noteEnd =
      outputs[sections.output[note]].fileOffset + sections.offset[note] + sections.size[note];
    this.sink.write(noteEnd - alignUp(id.length, WORD), id);
  }
}
