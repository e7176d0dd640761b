/** What is tried for the symbols that are still undefined when every input has been read. */
import { IMPORT_PREFIX } from '../../formats/def/decoration.js';
import type { Inputs } from '../input/read-inputs.js';
import { LinkFlag, NO_SYMBOL, SymbolState, type SymbolId } from '../symbols.js';
import type { PeInputFormat } from './input/format.js';
import { isNullSymbol } from './input/symbols.js';
import { PeFlag, type PeLink } from './state.js';

/** The C runtime's function that applies pseudo-relocations. */
export const RUNTIME_RELOCATOR = '_pei386_runtime_relocator';

/** The symbols that something needs, and that neither a definition nor a fallback answers. */
function unresolvedSymbols(pe: PeLink): SymbolId[] {
  const { symbols } = pe.link;
  return symbols
    .globalsIn(SymbolState.Undefined)
    .filter((symbol) => symbols.has(symbol, LinkFlag.Wanted) && pe.resolve(symbol) === symbol);
}

/** A symbol may be null only if every reference to it is weak. */
export function dropNullFallbacks({ link, fallbacks }: PeLink): void {
  for (const [symbol, fallback] of fallbacks) {
    if (link.symbols.has(symbol, LinkFlag.Wanted) && isNullSymbol(link, fallback))
      fallbacks.delete(symbol);
  }
}

/** Reads the libraries that objects name, if they can be found: GNU ld does without them all. */
export function readDefaultLibraries({ definitions }: PeInputFormat, inputs: Inputs): void {
  for (const library of definitions.defaultLibraries) {
    const name = [library.replace(/\.lib$/i, '')]
      .flatMap((stem) => [stem, stem.toLowerCase()])
      .find((stem) => inputs.search.library(stem, {}));
    if (name !== undefined) inputs.read([{ kind: 'library', name }]);
  }
}

/** Extracts from the archives the fallback or the import slot of each unresolved symbol. */
export function searchForSubstitutes(pe: PeLink, inputs: Inputs): void {
  const { symbols } = pe.link;
  for (let before = -1; before !== symbols.count;) {
    before = symbols.count;
    const unresolved = unresolvedSymbols(pe);
    if (unresolved.length === 0) return;
    // These were not found in their turn, and an archive that came too early must not help now.
    for (const symbol of unresolved) symbols.flags[symbol] &= ~LinkFlag.Wanted;
    const substitutes = unresolved.flatMap((symbol) => substitutesFor(pe, symbol));
    for (const symbol of substitutes) symbols.flags[symbol] |= LinkFlag.Wanted;
    inputs.searchAgain();
    for (const symbol of unresolved) symbols.flags[symbol] |= LinkFlag.Wanted;
  }
}

function substitutesFor(
  { link: { symbols }, fallbacks, options }: PeLink,
  symbol: SymbolId,
): SymbolId[] {
  const name = symbols.text(symbol);
  const fallback = fallbacks.get(symbol);
  if (fallback !== undefined) return [fallback];
  return options.autoImport && !name.startsWith(IMPORT_PREFIX)
    ? [symbols.internText(IMPORT_PREFIX + name)]
    : [];
}

/** A function's symbol as it would be under cdecl: `_f` for `_f@8` and `@f@8`. */
export function cdeclSpelling({ symbolPrefix }: PeLink, symbol: string): string {
  const [, slot = '', fastcall, name] = /^(__imp_)?(@)?([^@?]+)@\d+$/.exec(symbol) ?? [];
  return name === undefined ? symbol : slot + (fastcall ? symbolPrefix : '') + name;
}

/** Lets `_f` stand for `_f@8`, and `_f@8` for `_f`. */
export function fixUpStdcalls(pe: PeLink): void {
  const { link, options } = pe;
  const { symbols, diagnostics } = link;
  const isFunctionLike = (symbol: SymbolId) =>
    symbols.has(symbol, LinkFlag.Referenced) && slotOf(pe, symbol) === NO_SYMBOL;
  const unresolved =
    options.stdcallFixup === false ? [] : unresolvedSymbols(pe).filter(isFunctionLike);
  if (unresolved.length === 0) return;
  const decorated = decoratedDefinitions(pe);
  for (const symbol of unresolved) {
    const name = symbols.text(symbol);
    const plain = cdeclSpelling(pe, name);
    const match = plain === name ? (decorated.get(name) ?? NO_SYMBOL) : symbols.find(plain);
    if (match === NO_SYMBOL || symbols.state[match] === SymbolState.Undefined) continue;
    pe.fallbacks.set(symbol, match);
    if (options.stdcallFixup) continue;
    diagnostics.warn(
      `resolving ${name} by linking to ${symbols.text(match)}\n  --enable-stdcall-fixup silences this, and --disable-stdcall-fixup makes it an error`,
    );
  }
}

/** The stdcall and fastcall functions that are defined, by their cdecl spellings. */
function decoratedDefinitions(pe: PeLink): Map<string, SymbolId> {
  const { symbols } = pe.link;
  const found = new Map<string, SymbolId>();
  for (const symbol of symbols.globals()) {
    if (symbols.state[symbol] === SymbolState.Undefined) continue;
    const name = symbols.text(symbol);
    const plain = name.includes('@') ? cdeclSpelling(pe, name) : name;
    if (plain !== name && !found.has(plain)) found.set(plain, symbol);
  }
  return found;
}

/** The symbol of the import slot for `symbol`, if anything offers one. */
export function slotOf({ link: { symbols } }: PeLink, symbol: SymbolId): SymbolId {
  const slot = symbols.find(IMPORT_PREFIX + symbols.text(symbol));
  return slot !== NO_SYMBOL && symbols.state[slot] !== SymbolState.Undefined ? slot : NO_SYMBOL;
}

/** Points data that is used without `dllimport` at its slot. Each use gets a pseudo-relocation. */
export function autoImportData(pe: PeLink, inputs: Inputs): void {
  const { symbols } = pe.link;
  if (!pe.options.autoImport) return;
  const imported = unresolvedSymbols(pe).filter((symbol) => slotOf(pe, symbol) !== NO_SYMBOL);
  for (const symbol of imported) {
    pe.fallbacks.set(symbol, slotOf(pe, symbol));
    symbols.flags[symbol] |= PeFlag.AutoImported;
  }
  const relocator = pe.cSymbol(RUNTIME_RELOCATOR);
  if (imported.length === 0 || symbols.state[relocator] !== SymbolState.Undefined) return;
  symbols.flags[relocator] |= LinkFlag.Wanted;
  inputs.searchAgain();
}

/** Gives each symbol that has fallen back on another that one's definition. */
export function applyFallbacks(pe: PeLink): void {
  const { symbols } = pe.link;
  const moves = Array.from(pe.fallbacks.keys(), (symbol) => [symbol, pe.resolve(symbol)]).filter(
    ([from, to]) => from !== to,
  );
  const toLayout = new Map<SymbolId, SymbolId>();
  for (const [symbol, meant] of moves) {
    if (symbols.placements.has(meant)) toLayout.set(symbol, meant);
    else symbols.define(symbol, symbols.file[meant], symbols.section[meant], symbols.value[meant]);
    symbols.flags[symbol] |= PeFlag.Substituted | (symbols.flags[meant] & PeFlag.AutoImported);
  }
  // Layout has yet to place these, so their uses are redirected instead.
  for (const object of toLayout.size > 0 ? pe.objects : []) {
    object.symbols.forEach((symbol, row) => (object.symbols[row] = toLayout.get(symbol) ?? symbol));
  }
}
