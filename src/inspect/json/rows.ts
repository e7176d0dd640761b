/** The JSON forms of the model's rows. docs/json.md is their schema. */
import { SymbolFlag } from '../../model/flags.js';
import type { ObjectFile } from '../../model/object-file.js';
import type { ASymbol } from '../../model/symbol.js';
import { STV, symbolVisibility } from '../../formats/elf/constants.js';
import type { Listing } from '../output/listing.js';
import type { Fields } from './document.js';

/** The names of the flags that are set, as the enum has them but with a small first letter. */
export function flagNames(names: Record<number, string>, flags: number): string[] {
  const set: string[] = [];
  for (let flag = 1; flag <= flags; flag *= 2) {
    if (flags & flag) set.push(names[flag].replace(/^./, (first) => first.toLowerCase()));
  }
  return set;
}

/** What every object's entry starts with. */
export function describeFile(file: ObjectFile): Fields {
  return {
    format: file.format,
    target: file.targetName,
    kind: () => file.kind,
    machine: file.machine,
  };
}

export function describeSymbol(listing: Listing, file: ObjectFile, symbol: ASymbol): Fields {
  const { name, native } = symbol;
  const demangled = listing.demangled(name, file);
  return {
    name,
    demangled: demangled === name ? undefined : demangled,
    class: symbol.class,
    address: symbol.address,
    size: symbol.size,
    section: symbol.section.name,
    flags: flagNames(SymbolFlag, symbol.flags),
    visibility:
      native.format === 'elf' ? STV[symbolVisibility(native.other)].toLowerCase() : undefined,
    version: symbol.version,
  };
}

/**
 * Like `map` and `filter` together, but lazily: nothing is yielded for a row that gives nothing.
 */
export function* describeEach<Row>(
  rows: Iterable<Row>,
  describe: (row: Row) => Fields | undefined,
) {
  for (const row of rows) {
    const fields = describe(row);
    if (fields) yield fields;
  }
}
