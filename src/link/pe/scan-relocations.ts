/** Finds the undefined symbols that are used, and the fields that must change at run time. */
import { SectionFlag } from '../../model/flags.js';
import { SectionState, type SectionId } from '../sections.js';
import { SymbolState, type SymbolId } from '../symbols.js';
import { UndefinedSymbols } from '../symbols/errors.js';
import type { Hints } from './hints.js';
import type { CoffObject } from './input/object.js';
import { Formula } from './machines/machine.js';
import { SectionLoader } from './section-loader.js';
import { PeFlag, type PeLink } from './state.js';

/** Relocated fields, as columns. */
export class Fields {
  readonly section: SectionId[] = [];
  readonly offset: number[] = [];
  readonly symbol: SymbolId[] = [];
  /** In bytes. */
  readonly size: number[] = [];

  get count(): number {
    return this.section.length;
  }

  add(section: SectionId, offset: number, symbol: SymbolId, size: number): void {
    this.section.push(section);
    this.offset.push(offset);
    this.symbol.push(symbol);
    this.size.push(size);
  }
}

export interface RuntimeFields {
  /** Those that hold an address, for the loader to adjust. */
  readonly addresses: Fields;
  /** Those that refer to data in a DLL, for the C runtime to adjust. */
  readonly autoImports: Fields;
}

export function scanRelocations(pe: PeLink, hints: Hints): RuntimeFields {
  const { link } = pe;
  const scanner = new Scanner(pe, new UndefinedSymbols(link, hints));
  for (const object of pe.objects) scanner.scanObject(object);
  scanner.missing.report(link.options.unresolvedInObjects ?? 'error');
  link.diagnostics.checkpoint();
  return scanner;
}

class Scanner implements RuntimeFields {
  readonly addresses = new Fields();
  readonly autoImports = new Fields();
  private readonly loader: SectionLoader;

  constructor(
    private readonly pe: PeLink,
    readonly missing: UndefinedSymbols,
  ) {
    this.loader = new SectionLoader(pe.link, 'references');
  }

  scanObject(object: CoffObject): void {
    const { state, flags } = this.pe.link.sections;
    const { numberOfRelocations } = object.reader.sections;
    for (
      let index = 0, section = object.firstSection;
      index < object.sectionCount;
      index++, section++
    ) {
      const isLoaded = state[section] === SectionState.Live && flags[section] & SectionFlag.Alloc;
      if (isLoaded && numberOfRelocations[index] > 0) this.scanSection(object, index);
    }
  }

  private scanSection(object: CoffObject, index: number): void {
    const { symbols, sections } = this.pe.link;
    const { formula, size } = this.pe.relocator;
    const section = object.firstSection + index;
    const { count, offset, symbol: rows, type } = this.loader.relocations(object, index);
    for (let at = 0; at < count; at++) {
      if (formula[type[at]] === Formula.Nothing) continue;
      const symbol = object.symbols[rows[at]];
      const home = symbols.section[symbol];
      if (symbols.state[symbol] !== SymbolState.Defined) {
        this.missing.add(symbol, section, offset[at]);
      } else if (home >= 0 && sections.state[home] !== SectionState.Live) {
        this.checkDiscarded(object, rows[at], section, offset[at]);
      } else {
        if (formula[type[at]] === Formula.Address)
          this.addresses.add(section, offset[at], symbol, size[type[at]]);
        if (symbols.flags[symbol] & PeFlag.AutoImported)
          this.autoImports.add(section, offset[at], symbol, size[type[at]]);
      }
    }
  }

  /** GCC leaves a dropped function's jump tables and unwind records outside its COMDAT. They are dead. */
  private checkDiscarded(
    object: CoffObject,
    row: number,
    section: SectionId,
    offset: number,
  ): void {
    const { link } = this.pe;
    const { symbols, sections } = link;
    const symbol = object.symbols[row];
    if (!symbols.isGlobal(symbol) && !(sections.flags[section] & SectionFlag.Code)) return;
    const name = link.display(object.reader.symbols.name(row));
    link.diagnostics.error(
      `\`${name}' is used at ${sections.describe(section, offset)}, but defined in the discarded section ${sections.describe(symbols.section[symbol])}`,
    );
  }
}
