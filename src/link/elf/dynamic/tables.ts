import type { SyntheticSections } from '../sections/synthetic.js';
import type { ElfLink } from '../state.js';
import { CopiedSymbols } from './copies.js';
import { GlobalOffsetTable } from './got.js';
import { ProcedureLinkageTable } from './plt.js';
import { DynamicRelocations } from './relocations.js';
import { DynamicSymbols } from './symbols.js';

/** The tables that relocations ask for entries in. Even a static program may need the first three. */
export class LinkTables {
  readonly relocations: DynamicRelocations;
  readonly got: GlobalOffsetTable;
  readonly plt: ProcedureLinkageTable;
  readonly copies: CopiedSymbols;
  readonly symbols: DynamicSymbols;

  constructor(elf: ElfLink, synthetic: SyntheticSections, properties: ReadonlyMap<number, number>) {
    this.symbols = new DynamicSymbols(elf, synthetic);
    this.relocations = new DynamicRelocations(elf, synthetic, this.symbols);
    this.got = new GlobalOffsetTable(elf, synthetic, this.relocations);
    this.plt = new ProcedureLinkageTable(
      elf,
      synthetic,
      this,
      elf.machine.plt(elf.isPic, properties, elf.options),
    );
    this.copies = new CopiedSymbols(elf, synthetic, this.relocations);
  }

  /** Sizes the tables once scanning has made every request. Each may add to those after it. */
  finish(): void {
    this.copies.finish();
    this.plt.finish();
    this.got.finish();
    this.relocations.finish();
  }
}
