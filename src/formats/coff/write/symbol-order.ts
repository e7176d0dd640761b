/** Decides which symbols a file gets, and in what order. */
import type { Draft } from '../../../model/draft/draft.js';
import type { DraftSection } from '../../../model/draft/section.js';
import { DraftSymbol } from '../../../model/draft/symbol.js';
import { ComdatSelection, StorageClass } from '../constants.js';
import { NO_ROW } from '../symbol-reader.js';
import type { ComdatPlan } from './comdats.js';
import { isSectionSymbol } from './load.js';

export interface SymbolOrder {
  readonly symbols: readonly DraftSymbol[];
  /** The symbol that carries each section's definition record. */
  readonly definitions: ReadonlyMap<DraftSection, DraftSymbol>;
  /** The fallback of each weak external. */
  readonly fallbacks: ReadonlyMap<DraftSymbol, DraftSymbol>;
}

/**
 * Keeps the draft's order, except that a COMDAT's first two symbols must be its own and its key.
 * Adds the symbols that COFF needs and the draft lacks.
 */
export function orderSymbols(
  draft: Draft,
  comdats: ReadonlyMap<DraftSection, ComdatPlan>,
): SymbolOrder {
  const definitions = findDefinitions(draft, comdats);
  const fallbacks = findFallbacks(draft, comdats);
  const ordered = new Set<DraftSymbol>();
  const lead = (section: DraftSection, upTo?: DraftSymbol) => {
    const definition = definitions.get(section);
    const comdat = comdats.get(section);
    if (!comdat || !definition) return;
    ordered.add(definition);
    if (comdat.key && upTo !== definition) ordered.add(comdat.key);
  };
  for (const symbol of [...draft.symbols, ...fallbacks.values()]) {
    if (typeof symbol.section === 'object') lead(symbol.section, symbol);
    ordered.add(symbol);
  }
  for (const section of comdats.keys()) lead(section);
  return { symbols: [...ordered], definitions, fallbacks };
}

function findDefinitions(draft: Draft, comdats: ReadonlyMap<DraftSection, ComdatPlan>) {
  const definitions = new Map<DraftSection, DraftSymbol>();
  if (draft.kind !== 'relocatable') return definitions;
  for (const symbol of draft.symbols) {
    const { section } = symbol;
    if (typeof section === 'object' && !definitions.has(section) && isSectionSymbol(symbol)) {
      definitions.set(section, symbol);
    }
  }
  for (const [section, plan] of comdats) {
    if (definitions.has(section) || wasUndefinedComdat(draft, section, plan)) continue;
    const options = { section, type: 'section', binding: 'local' } as const;
    definitions.set(section, new DraftSymbol(section.name, options));
  }
  return definitions;
}

/** Whether the section was read as a COMDAT with no definition record, and is still the same. */
function wasUndefinedComdat(draft: Draft, { origin }: DraftSection, plan: ComdatPlan): boolean {
  const native = draft.origin?.native;
  if (native?.format !== 'coff' || !origin || plan.selection !== ComdatSelection.Any) return false;
  const { definition, selection } = native.reader.comdats;
  return definition[origin.index] === NO_ROW && selection[origin.index] === plan.selection;
}

function findFallbacks(draft: Draft, comdats: ReadonlyMap<DraftSection, ComdatPlan>) {
  const fallbacks = new Map<DraftSymbol, DraftSymbol>();
  const homes = new Set<unknown>(draft.sections);
  for (const symbol of draft.symbols) {
    const { section, fallback } = symbol;
    if (symbol.binding !== 'weak' || section === 'common') continue;
    if (fallback && (typeof fallback.section === 'string' || homes.has(fallback.section))) {
      fallbacks.set(symbol, fallback);
      continue;
    }
    // A COMDAT may be defined many times as it is, and an image has no use for fallbacks.
    const isInComdat = typeof section === 'object' && comdats.has(section);
    if (isInComdat || draft.kind !== 'relocatable' || isBareWeak(symbol)) continue;
    fallbacks.set(symbol, defaultFor(symbol));
  }
  return fallbacks;
}

/** GNU's tools write weak symbols with no auxiliary record too. */
export function isBareWeak({ native }: DraftSymbol): boolean {
  if (native?.format !== 'coff' || native.aux?.length) return false;
  const { storageClass } = native;
  return (
    storageClass === StorageClass.WeakExternal || storageClass === StorageClass.GnuWeakExternal
  );
}

/**
 * A weak definition keeps its section, which is what GNU ld goes by, and gets a local twin as its
 * fallback, which is what lld goes by. A weak reference falls back on 0.
 */
function defaultFor({ name, section, value }: DraftSymbol): DraftSymbol {
  return new DraftSymbol(
    `.weak.${name}.default`,
    section === 'undefined' ? { section: 'absolute' } : { section, value, binding: 'local' },
  );
}
