/** Applies a section's relocations to its bytes. */
import { hex } from '../../../bytes/numbers.js';
import { STT } from '../../../formats/elf/constants.js';
import { SectionFlag } from '../../../model/flags.js';
import { placementOf } from '../../addresses.js';
import { SectionState, type SectionId } from '../../sections.js';
import { SymbolState } from '../../symbols.js';
import type { LinkTables } from '../dynamic/tables.js';
import type { Image } from '../image.js';
import { keptCopies } from '../input/groups.js';
import type { ElfObject } from '../input/object.js';
import { Base, Operand, type Rule } from '../machines/machine.js';
import type { LoadedSection } from '../sections/loader.js';
import { ElfFlag, type ElfLink } from '../state.js';
import type { PlainDisplacements } from './displacements.js';
import { RelocationSite } from './site.js';

export class Relocator {
  private readonly site: RelocationSite;
  private readonly gotBase: number;
  private copies?: { readonly of: ElfObject; readonly kept: ReadonlyMap<SectionId, SectionId> };

  constructor(
    private readonly elf: ElfLink,
    private readonly image: Image,
    private readonly tables: LinkTables,
    private readonly section: LoadedSection,
    private readonly displacements: PlainDisplacements,
  ) {
    this.site = new RelocationSite(elf, section);
    this.gotBase = image.addresses.section[tables.plt.gotPlt];
  }

  apply(object: ElfObject): void {
    if (this.elf.link.sections.flags[this.section.id] & SectionFlag.Alloc) this.applyLoaded(object);
    else this.applyUnloaded(object);
  }

  private applyLoaded(object: ElfObject): void {
    const { section, image, displacements, applyOne } = this;
    const { count } = section.relocations;
    for (let row = 0; row < count; row += applyOne(object, row)) {
      row = displacements.apply(object, section, row, image, applyOne);
      if (row === count) return;
    }
  }

  /** The general path. Returns how many relocations it has dealt with. */
  private readonly applyOne = (object: ElfObject, row: number): number => {
    const { site } = this;
    const rule = site.choose(object, row);
    // Its field is to hold the addend and no more, as it does.
    if (rule.dynamic && site.isPreemptible && site.isLeftToLoader(rule)) return 1;
    this.store(rule, row, this.operand(rule), this.image.addresses.section[this.section.id]);
    return rule.consumesNext ? 2 : 1;
  };

  /** Debug information, mostly. It may describe code that is gone. */
  private applyUnloaded(object: ElfObject): void {
    const { site, section } = this;
    const { symbols, sections } = this.elf.link;
    const { count } = section.relocations;
    const address = this.image.addresses.section[section.id];
    for (let row = 0; row < count; row++) {
      const rule = site.moveTo(object, row);
      const home = symbols.section[site.symbol];
      if (home < 0 || sections.state[home] === SectionState.Live)
        this.store(rule, row, this.operand(rule), address);
      else
        rule.store(
          section.view,
          section.start + site.offset,
          this.valueOfDiscarded(object, rule, home),
        );
    }
  }

  /** As GNU ld has it: the copy that was kept, or else 0. In a range list, 0 would end the list. */
  private valueOfDiscarded(object: ElfObject, rule: Rule, home: SectionId): number {
    const { elf, site, image } = this;
    const { sections, symbols } = elf.link;
    if (sections.state[home] === SectionState.Duplicate && rule.operand === Operand.Symbol) {
      if (this.copies?.of !== object) this.copies = { of: object, kept: keptCopies(elf, object) };
      const copy = this.copies.kept.get(home);
      if (copy !== undefined && sections.isLive(copy))
        return image.addresses.section[copy] + symbols.value[site.symbol] + site.addend;
    }
    return sections.hasName(this.section.id, '.debug_ranges') ? 1 : 0;
  }

  /** The operand plus the addend. */
  private operand({ operand }: Rule): number {
    const { image, tables } = this;
    const { symbol, addend } = this.site;
    switch (operand) {
      case Operand.Symbol:
        return image.target(symbol, addend);
      case Operand.Plt: {
        const { symbols } = this.elf.link;
        const isDirect =
          !symbols.has(symbol, ElfFlag.Preemptible) && symbols.type[symbol] !== STT.GNU_IFUNC;
        return isDirect
          ? image.target(symbol, addend)
          : tables.plt.addressOf(symbol, image) + addend;
      }
      case Operand.Got:
        return this.gotBase + addend;
      case Operand.Size:
        return this.sizeOfSymbol() + addend;
      case Operand.ThreadOffset:
        return image.offsetFrom(image.threadPointer, symbol) + addend;
      case Operand.ModuleOffset:
        return image.offsetFrom(image.tlsStart, symbol) + addend;
      case Operand.None:
      case Operand.Invalid:
        return 0;
      default:
        return tables.got.addressOf(operand, symbol, image) + addend;
    }
  }

  private sizeOfSymbol(): number {
    const { symbols, sections } = this.elf.link;
    const { symbol } = this.site;
    return symbols.type[symbol] === STT.SECTION
      ? sections.size[symbols.section[symbol]]
      : symbols.size[symbol];
  }

  private store(rule: Rule, row: number, operand: number, sectionAddress: number): void {
    const { site, section } = this;
    const base =
      rule.base === Base.Zero
        ? 0
        : rule.base === Base.Place
          ? sectionAddress + site.offset
          : this.gotBase;
    const value = operand - base;
    if (rule.size === 8 && rule.operand === Operand.Symbol && !this.isExact(operand))
      return this.storeExactly(row, base);
    if (!rule.store(section.view, section.start + site.offset, value))
      this.reportOverflow(rule, value);
  }

  private isExact(operand: number): boolean {
    return Math.abs(operand) + Math.abs(this.site.addend) <= Number.MAX_SAFE_INTEGER;
  }

  /** The slow path, for the rare 64-bit value that is no canonical address. */
  private storeExactly(row: number, base: number): void {
    const { site, section, elf } = this;
    const symbol = placementOf(elf.link, site.symbol)?.address ?? 0n;
    const value = symbol + section.relocations.addend.get(row) - BigInt(base);
    section.view.setBigUint64(
      section.start + site.offset,
      value,
      elf.records.endianness === 'little',
    );
  }

  private reportOverflow(rule: Rule, value: number): void {
    const { elf, site } = this;
    // Code tests an undefined weak symbol before it calls it.
    if (elf.link.symbols.state[site.symbol] === SymbolState.Undefined && rule.base === Base.Place)
      return;
    const wasRelaxed =
      elf.machine.rules[site.type]?.operand === Operand.GotEntry && rule.operand === Operand.Symbol;
    const shown = `${value < 0 ? '-' : ''}0x${hex(Math.abs(value))}`;
    const advice = wasRelaxed ? '; link with --no-relax' : '';
    site.reject(
      `is out of range: ${shown} does not fit in ${rule.size * 8} bits (relocation truncated to fit)${advice}`,
    );
  }
}
