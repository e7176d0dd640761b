import { hex } from '../../../bytes/numbers.js';
import { STT } from '../../../formats/elf/constants.js';
import { SectionFlag } from '../../../model/flags.js';
import { Home, SymbolState, type SymbolId } from '../../symbols.js';
import type { ElfObject } from '../input/object.js';
import { Base, IGNORE, Operand, type Rule, type Site } from '../machines/machine.js';
import type { LoadedSection } from '../sections/loader.js';
import { ElfFlag, type ElfLink } from '../state.js';
import { loadAddend } from './fields.js';

/** Whether a symbol's value stays the same wherever the output is loaded. */
export function isAbsolute({ link: { symbols } }: ElfLink, symbol: SymbolId): boolean {
  const home = symbols.section[symbol];
  return home === Home.Layout ? !symbols.placements.get(symbol)?.output : home < 0;
}

/**
 * A cursor over a section's relocations. Scanning and applying both go through it, so they agree
 * on the rule for each one without anything being stored in between.
 */
export class RelocationSite implements Site {
  readonly isExecutable: boolean;
  readonly isPic: boolean;
  symbol: SymbolId = 0;
  type = 0;
  /** In the section. */
  offset = 0;
  addend = 0;

  constructor(
    private readonly elf: ElfLink,
    private readonly section: LoadedSection,
  ) {
    this.isExecutable = !elf.isShared;
    this.isPic = elf.isPic;
  }

  /** Moves to a relocation, and returns the rule of its type. */
  moveTo(object: ElfObject, row: number): Rule {
    const { relocations, view, start, size } = this.section;
    this.symbol = object.symbols[relocations.symbol[row]];
    this.type = relocations.type[row];
    this.offset = relocations.offset.low[row];
    const rule = this.elf.machine.rules[this.type];
    if (!rule) return this.reject('is not supported');
    if (this.offset + rule.size > size) return this.reject('runs past the end of the section');
    this.addend = relocations.explicit
      ? relocations.addend.signed(row)
      : loadAddend(view, start + this.offset, rule.size);
    return rule;
  }

  /** Like {@link moveTo}, but for loaded code, which may be rewritten. */
  choose(object: ElfObject, row: number): Rule {
    const rule = this.moveTo(object, row);
    return rule.refine?.(this) ?? rule;
  }

  get isPreemptible(): boolean {
    return this.elf.link.symbols.has(this.symbol, ElfFlag.Preemptible);
  }

  get isNear(): boolean {
    const { elf, symbol } = this;
    const { symbols, sections } = elf.link;
    if (!elf.options.relax || this.isPreemptible || symbols.state[symbol] !== SymbolState.Defined)
      return false;
    if (symbols.type[symbol] === STT.GNU_IFUNC || isAbsolute(elf, symbol)) return false;
    const home = symbols.section[symbol];
    return home < 0 || !(sections.nativeFlags[home] & (elf.machine.large?.sectionFlag ?? 0));
  }

  byte(delta: number): number {
    const { bytes, start, size } = this.section;
    const offset = this.offset + delta;
    return offset >= 0 && offset < size ? bytes[start + offset] : -1;
  }

  /** Whether a direct reference to a preemptible symbol becomes a dynamic relocation. */
  isLeftToLoader(rule: Rule): boolean {
    if (!rule.dynamic || rule.operand !== Operand.Symbol) return false;
    const { link, options, machine, isShared } = this.elf;
    if (isShared || this.isWritable) return true;
    const isFunction = link.symbols.type[this.symbol] === STT.FUNC;
    if (this.isPic && (rule.base === Base.Zero || (isFunction && machine.pltNeedsGotRegister)))
      return true;
    return (
      !isFunction &&
      !options.copyRelocations &&
      link.symbols.state[this.symbol] === SymbolState.Shared
    );
  }

  get isWritable(): boolean {
    const { sections, options } = this.elf.link;
    return !(sections.flags[this.section.id] & SectionFlag.ReadOnly) || options.magic === 'omagic';
  }

  /** `fault` continues "relocation TYPE against SYMBOL". */
  describe(fault: string): string {
    const { elf } = this;
    const howtos = elf.machine.howtos();
    const name = howtos.has(this.type) ? howtos.get(this.type).name : `of type 0x${hex(this.type)}`;
    const place = elf.link.sections.describe(this.section.id, this.offset);
    return `${place}: relocation ${name} against \`${elf.describe(this.symbol)}' ${fault}`;
  }

  reject(fault: string): Rule {
    this.elf.link.diagnostics.error(this.describe(fault));
    return IGNORE;
  }
}
