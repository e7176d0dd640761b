import { attempt } from '../../bytes/error.js';
import { getOrCreate } from '../../bytes/maps.js';
import { SymbolFlag } from '../../model/flags.js';
import type { ObjectFile } from '../../model/object-file.js';
import { NO_SYMBOL } from '../../model/relocation.js';
import { SpecialSection, type ASection } from '../../model/section.js';
import { listedDynamicRelocations } from '../objdump/relocations.js';
import { syntheticSymbols } from '../symbols/synthetic.js';
import {
  compareAddresses,
  countUpTo,
  isUpTo,
  Label,
  sortedLabels,
  type Located,
} from './labels.js';

/** A place that the dynamic loader fills with a symbol's address. */
interface Slot extends Located {
  readonly label: Label;
}

/** Finds the name for an address, as GNU objdump chooses it. */
export class LabelIndex {
  private readonly labels: readonly Label[];
  private readonly slots: readonly Slot[];
  /** For each of `labels`: the last choice made at its address, and for which section. */
  private readonly chosen: Label[];
  private readonly chosenFor: Int32Array;
  private lastPlace = 0;
  private readonly bySection = new Map<number, Label[]>();
  private readonly bySectionName = new Map<string, Label[]>();

  /** A damaged table costs only its names, and a warning. */
  constructor(file: ObjectFile, warn: (message: string) => void) {
    const orNone = <T>(read: () => T[]) =>
      attempt(read, (error) => {
        warn(error.message);
        return [];
      });
    // The symbols of a raw binary are made up for the linker, and would only mislead.
    const hasSymbols = file.format !== 'binary';
    const own = orNone(() => (hasSymbols && file.symbols.length > 0 ? [file.symbols] : []));
    const listed = own.length > 0 ? own : orNone(() => [file.dynamicSymbols]);
    this.labels = sortedLabels([...listed, ...orNone(() => [syntheticSymbols(file)])]);
    this.chosen = [...this.labels];
    this.chosenFor = new Int32Array(this.labels.length).fill(-1);
    this.slots = orNone(() => slotsOf(file));
    const sectionNames = Array.from(file.sections, ({ name }) => name);
    for (const label of this.labels) {
      if (label.section < 0) continue;
      getOrCreate(this.bySection, label.section, noLabels).push(label);
      getOrCreate(this.bySectionName, sectionNames[label.section], noLabels).push(label);
    }
  }

  get isEmpty(): boolean {
    return this.labels.length === 0;
  }

  /** The labels in a section, in order. */
  within(section: ASection): readonly Label[] {
    return this.bySection.get(section.index) ?? [];
  }

  /** The labels in all the sections that have this one's name, in order. */
  withinNamesakes(section: ASection): readonly Label[] {
    return this.bySectionName.get(section.name) ?? [];
  }

  /** The name for an address anywhere. Of several at one place, one in `section` is preferred. */
  find(section: ASection, high: number, low: number): Label | undefined {
    if (this.isEmpty) return undefined;
    const place = this.placeOf(high, low);
    if (this.chosenFor[place] !== section.index) {
      this.chosenFor[place] = section.index;
      this.chosen[place] = this.choose(section, this.labels[place]);
    }
    const label = this.chosen[place];
    if (label.section === section.index || label.flags & SymbolFlag.Synthetic) return label;
    const { value } = label.table.columns;
    const isExact = value.high[label.row] === high && value.low[label.row] === low;
    if (isExact) return label;
    const slot = nearest(this.slots, high, low);
    return slot?.high === high && slot.low === low ? slot.label : label;
  }

  /** The last label at or below an address, or else the first. Most branches stay in their function. */
  private placeOf(high: number, low: number): number {
    const { labels, lastPlace } = this;
    const isSame =
      lastPlace + 1 < labels.length &&
      isUpTo(labels[lastPlace], high, low) &&
      !isUpTo(labels[lastPlace + 1], high, low);
    return isSame ? lastPlace : (this.lastPlace = Math.max(countUpTo(labels, high, low) - 1, 0));
  }

  /** The best of the labels that share one's address. */
  private choose(section: ASection, label: Label): Label {
    return (
      sameAddress(this.within(section), label) ??
      sameAddress(this.withinNamesakes(section), label) ??
      sameAddress(this.labels, label) ??
      label
    );
  }
}

/** The first of those nearest at or below an address; failing that, the first above it. */
export function nearest<T extends Located>(
  sorted: readonly T[],
  high: number,
  low: number,
): T | undefined {
  const count = countUpTo(sorted, high, low);
  if (count <= 1) return sorted[0];
  const last = sorted[count - 1];
  if (compareAddresses(sorted[count - 2], last) !== 0) return last;
  if (last.low > 0) return sorted[countUpTo(sorted, last.high, last.low - 1)];
  return sorted[countUpTo(sorted, last.high - 1, Infinity)];
}

function sameAddress(sorted: readonly Label[], label: Label): Label | undefined {
  const found = nearest(sorted, label.high, label.low);
  return found && compareAddresses(found, label) === 0 ? found : undefined;
}

function slotsOf(file: ObjectFile): Slot[] {
  const { count, offset, symbol, symbols } = listedDynamicRelocations(file).columns;
  const slots: Slot[] = [];
  for (let row = 0; symbols && row < count; row++) {
    if (symbol[row] === NO_SYMBOL) continue;
    const label = new Label(symbols, symbol[row]);
    if (label.section === SpecialSection.Absolute) continue;
    slots.push({ high: offset.high[row], low: offset.low[row], label });
  }
  return slots.sort(compareAddresses);
}

function noLabels(): Label[] {
  return [];
}
