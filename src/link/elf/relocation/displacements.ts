/**
 * The fast path. Five relocations in six are 32-bit displacements to symbols that are bound in the
 * output. They ask for nothing to be made, and one subtraction applies them. Telling them apart takes
 * one byte a symbol, where the general path looks at several columns that are too big to stay cached.
 */
import { STT } from '../../../formats/elf/constants.js';
import { SectionState } from '../../sections.js';
import { SymbolState } from '../../symbols.js';
import type { Image } from '../image.js';
import type { ElfObject } from '../input/object.js';
import { Base, Operand, type Rule } from '../machines/machine.js';
import type { LoadedSection } from '../sections/loader.js';
import { ElfFlag, type ElfLink } from '../state.js';
import { signed32 } from './fields.js';

const FIELD_SIZE = 4;
const NEEDS_CARE = ElfFlag.Preemptible | ElfFlag.Warns | ElfFlag.Merged;

function isDisplacement(rule: Rule | undefined): boolean {
  if (rule?.store !== signed32 || rule.base !== Base.Place || rule.refine) return false;
  return rule.operand === Operand.Symbol || rule.operand === Operand.Plt;
}

export class PlainDisplacements {
  private readonly byType: Uint8Array;
  private readonly bySymbol: Uint8Array;

  /** Symbols must be bound, and constants merged. */
  constructor({ link: { symbols, sections }, machine }: ElfLink) {
    this.byType = Uint8Array.from(machine.rules, (rule) => Number(isDisplacement(rule)));
    const { count, state, section, type, flags } = symbols;
    const bySymbol = (this.bySymbol = new Uint8Array(count));
    for (let symbol = 0; symbol < count; symbol++) {
      if (state[symbol] !== SymbolState.Defined || flags[symbol] & NEEDS_CARE) continue;
      if (section[symbol] < 0 || type[symbol] === STT.GNU_IFUNC) continue;
      if (sections.state[section[symbol]] === SectionState.Live) bySymbol[symbol] = 1;
    }
  }

  /** The first relocation from `row` on that needs the general path, or else their count. */
  skip({ symbols }: ElfObject, { relocations, size }: LoadedSection, row: number): number {
    const { byType, bySymbol } = this;
    const { count, type, symbol, offset, explicit } = relocations;
    if (!explicit) return row;
    for (; row < count; row++) {
      if (type[row] >= byType.length || byType[type[row]] === 0) break;
      if (bySymbol[symbols[symbol[row]]] !== 1 || offset.low[row] + FIELD_SIZE > size) break;
    }
    return row;
  }

  /** Like {@link skip}, but applies those that it passes. `otherwise` gets any that is out of range. */
  apply(
    object: ElfObject,
    section: LoadedSection,
    row: number,
    { addresses }: Image,
    otherwise: (object: ElfObject, row: number) => void,
  ): number {
    const { view, start, id } = section;
    const { symbol, offset, addend } = section.relocations;
    const address = addresses.section[id];
    for (const end = this.skip(object, section, row); row < end; row++) {
      const target = addresses.symbol[object.symbols[symbol[row]]] + addend.signed(row);
      const value = target - (address + offset.low[row]);
      if ((value | 0) === value) view.setInt32(start + offset.low[row], value, true);
      else otherwise(object, row);
    }
    return row;
  }
}
