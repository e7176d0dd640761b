/** An ELF file in the canonical model. */
import type { Environment } from '../../bytes/environment.js';
import { lazy } from '../../bytes/lazy.js';
import type { ByteSource } from '../../bytes/source.js';
import { FileFlag } from '../../model/flags.js';
import { readField } from '../../model/howto.js';
import type { FileKind, Machine, ObjectFile } from '../../model/object-file.js';
import {
  NO_RELOCATIONS,
  type RelocationColumns,
  type RelocationTable,
} from '../../model/relocation.js';
import type { SectionTable } from '../../model/section.js';
import type { SymbolTable } from '../../model/symbol.js';
import { readContents } from './compression.js';
import { DF_1, DT, ET, SHT } from './constants.js';
import { coreSections } from './core.js';
import { withDynamicSections } from './dynamic-sections.js';
import { readDynamic } from './dynamic.js';
import { describeMachine, refineMachine, type ElfMachine } from './machines.js';
import type { ElfNativeFile } from './native.js';
import { ElfReader } from './reader.js';
import { canonicalRelocations, dynamicRelocations } from './relocation-view.js';
import { canonicalSections, SectionMap } from './section-view.js';
import { segmentSections } from './segment-sections.js';
import { canonicalSymbols, type SymbolSections } from './symbol-view.js';

export class ElfFile implements ObjectFile {
  readonly format = 'elf';
  readonly symbolPrefix = '';
  readonly native: ElfNativeFile;
  private readonly reader: ElfReader;
  private readonly description: ElfMachine;
  private readonly map = lazy(() => new SectionMap(this.reader));
  private readonly loadMachine = lazy(() => refineMachine(this.description.machine, this.reader));
  private readonly loadFlags = lazy(() => this.readFlags());
  private readonly loadSections = lazy(() => this.readSections());
  private readonly loadSymbols = lazy(() =>
    canonicalSymbols(this.reader, SHT.SYMTAB, this.symbolSections()),
  );
  private readonly dynamicView = lazy(() => this.findDynamicView());
  private readonly loadDynamicSymbols = lazy(() =>
    canonicalSymbols(this.dynamicView().reader, SHT.DYNSYM, this.dynamicView()),
  );

  constructor(
    readonly source: ByteSource,
    private readonly environment: Environment,
    description?: ElfMachine,
  ) {
    this.reader = new ElfReader(source);
    this.description = description ?? describeMachine(this.reader);
    this.native = {
      format: 'elf',
      header: this.reader.header,
      reader: this.reader,
      dynamicReader: () => this.dynamicView().reader,
    };
  }

  get targetName(): string {
    return this.description.targetName;
  }

  get machine(): Machine {
    return this.loadMachine();
  }

  get startAddress(): bigint {
    return this.reader.header.entry;
  }

  get kind(): FileKind {
    const { type } = this.reader.header;
    if (type === ET.DYN) {
      const flags = Number(readDynamic(this.reader).value(DT.FLAGS_1) ?? 0n);
      return flags & DF_1.PIE ? 'executable' : 'shared';
    }
    return type === ET.EXEC ? 'executable' : type === ET.CORE ? 'core' : 'relocatable';
  }

  get flags(): number {
    return this.loadFlags();
  }

  get sections(): SectionTable {
    return this.loadSections();
  }

  get symbols(): SymbolTable {
    return this.loadSymbols();
  }

  get dynamicSymbols(): SymbolTable {
    return this.loadDynamicSymbols();
  }

  get dynamicRelocations(): RelocationTable {
    const { dynamicSymbols: symbols, description } = this;
    return dynamicRelocations(this.dynamicView().reader, symbols, description.howtos());
  }

  private readFlags(): number {
    const { reader } = this;
    const { type, phnum } = reader.header;
    if (type === ET.CORE) return 0;
    const hasSymbols = reader.findSection(SHT.SYMTAB) !== 0 || reader.findSection(SHT.DYNSYM) !== 0;
    return (
      (this.map().relocations.some((index) => index !== 0) ? FileFlag.HasRelocations : 0) |
      (type === ET.EXEC ? FileFlag.Executable : 0) |
      (hasSymbols ? FileFlag.HasSymbols : 0) |
      (type === ET.DYN ? FileFlag.Dynamic : 0) |
      (phnum > 0 ? FileFlag.DemandPaged : 0)
    );
  }

  private readSections(): SectionTable {
    const { reader, environment } = this;
    if (reader.header.type === ET.CORE) return coreSections(reader);
    return canonicalSections(reader, this.map(), environment.codecs, (index) =>
      this.readRelocations(index),
    );
  }

  /** A core file's sections are made from its segments, so native indices do not name them. */
  private symbolSections(): SymbolSections {
    const { sections, reader } = this;
    return reader.header.type === ET.CORE ? { sections } : { sections, map: this.map() };
  }

  /**
   * Without section headers, the dynamic segment finds the tables and segments hold the symbols.
   */
  private findDynamicView(): SymbolSections & { reader: ElfReader } {
    const { reader } = this;
    if (reader.sections.count > 0) return { reader, ...this.symbolSections() };
    return { reader: withDynamicSections(reader), sections: segmentSections(reader) };
  }

  private readRelocations(target: number): RelocationTable {
    const { reader } = this;
    const index = this.map().relocations[target];
    if (index === 0) return NO_RELOCATIONS;
    const contents = lazy(() => readContents(reader, target, this.environment.codecs));
    const fieldOf = ({ offset, howtos, type }: RelocationColumns, row: number) =>
      readField(contents(), offset.unsigned(row), howtos.get(type[row]), this.machine.endianness);
    return canonicalRelocations(reader, [index], {
      symbols: this.symbols,
      howtos: this.description.howtos(),
      base: reader.header.type === ET.REL ? 0n : reader.sections.address.get(target),
      implicitAddend: reader.sections.type[index] === SHT.REL ? fieldOf : undefined,
    });
  }
}
