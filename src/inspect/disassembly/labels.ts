/** The symbols that can name an address in a listing, and which of several at one place wins. */
import { compareCStrings, compareNames, cStringEnd, hasPrefix } from '../../bytes/names.js';
import { TWO_TO_32 } from '../../bytes/numbers.js';
import { SymbolFlag } from '../../model/flags.js';
import { SpecialSection } from '../../model/section.js';
import type { ASymbol, SymbolTable } from '../../model/symbol.js';

/** Something at a 64-bit address, which is kept as unsigned halves. */
export interface Located {
  readonly high: number;
  readonly low: number;
}

export const NOT_SPELT = -1;

/** A symbol with its address worked out. */
export class Label implements Located {
  readonly high: number;
  readonly low: number;
  readonly flags: number;
  /** An index into the file's sections, or a `SpecialSection`. */
  readonly section: number;
  /** Where `LabelNames` has its name, once that has been needed. */
  textStart = NOT_SPELT;
  textEnd = NOT_SPELT;

  constructor(
    readonly table: SymbolTable,
    readonly row: number,
  ) {
    const { value, section, flags } = table.columns;
    const { vma } = table.sections.columns;
    const home = (this.section = section[row]);
    const low = value.low[row] + (home < 0 ? 0 : vma.low[home]);
    const carry = low >= TWO_TO_32 ? 1 : 0;
    this.high = (value.high[row] + (home < 0 ? 0 : vma.high[home]) + carry) >>> 0;
    this.low = low >>> 0;
    this.flags = flags[row];
  }

  get symbol(): ASymbol {
    return this.table.get(this.row);
  }
}

export function compareAddresses(left: Located, right: Located): number {
  return left.high - right.high || left.low - right.low;
}

export function isUpTo(place: Located, high: number, low: number): boolean {
  return place.high < high || (place.high === high && place.low <= low);
}

/** How many of `sorted` are at or below an address. */
export function countUpTo(sorted: readonly Located[], high: number, low: number): number {
  let from = 0;
  let to = sorted.length;
  while (from < to) {
    const middle = (from + to) >>> 1;
    if (isUpTo(sorted[middle], high, low)) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** The labels of `tables` by address, the best name first where several share one. */
export function sortedLabels(tables: readonly SymbolTable[]): Label[] {
  const labels: Label[] = [];
  for (const table of tables) {
    for (let row = 0; row < table.length; row++) {
      if (namesAPlace(table, row)) labels.push(new Label(table, row));
    }
  }
  return labels.sort((left, right) => compareAddresses(left, right) || compareMerit(left, right));
}

function namesAPlace({ columns }: SymbolTable, row: number): boolean {
  const { strings, nameOffset, flags, section } = columns;
  const name = nameOffset[row];
  if (strings[name] === 0 || flags[row] & SymbolFlag.Special) return false;
  if (section[row] === SpecialSection.Undefined || section[row] === SpecialSection.Common) {
    return false;
  }
  if ((flags[row] & (SymbolFlag.Debugging | SymbolFlag.Section)) === 0) return true;
  return hasPrefix(strings, name, '.plt') || hasPrefix(strings, name, '.got');
}

function compareMerit(left: Label, right: Label): number {
  return (
    demerits(left) - demerits(right) ||
    sizeOf(right) - sizeOf(left) ||
    Number(startsWithDot(left)) - Number(startsWithDot(right)) ||
    compareLabelNames(left, right)
  );
}

/** The traits that count against a name, as bits, the gravest highest. */
function demerits(label: Label): number {
  const has = (flag: SymbolFlag) => (label.flags & flag) !== 0;
  const traits = [
    has(SymbolFlag.File) || looksLikeFileName(label),
    has(SymbolFlag.Debugging),
    has(SymbolFlag.Section),
    !has(SymbolFlag.Function),
    !has(SymbolFlag.Object),
    has(SymbolFlag.Local),
    !has(SymbolFlag.Global),
  ];
  return traits.reduce((bits, trait) => bits * 2 + Number(trait), 0);
}

function looksLikeFileName({ table: { columns }, row }: Label): boolean {
  const { strings, nameOffset } = columns;
  const ending = cStringEnd(strings, nameOffset[row]) - '.o'.length;
  if (ending <= nameOffset[row]) return false;
  return hasPrefix(strings, ending, '.o') || hasPrefix(strings, ending, '.a');
}

function sizeOf({ table, row, flags }: Label): number {
  return flags & (SymbolFlag.Section | SymbolFlag.Synthetic) ? 0 : table.columns.size.unsigned(row);
}

function startsWithDot({ table: { columns }, row }: Label): boolean {
  return hasPrefix(columns.strings, columns.nameOffset[row], '.');
}

function compareLabelNames(left: Label, right: Label): number {
  if (left.table !== right.table) return compareNames(left.symbol.name, right.symbol.name);
  const { strings, nameOffset } = left.table.columns;
  return compareCStrings(strings, nameOffset[left.row], nameOffset[right.row]);
}
