/** The import tables and thunks of what the image takes from DLLs. */
import { ImportType } from '../../formats/coff/short-import.js';
import type { ImportEntry } from '../../formats/implib/imports.js';
import { slotSymbol } from '../../formats/implib/imports.js';
import { importTablesObject } from '../../formats/implib/library.js';
import { SectionState } from '../sections.js';
import { LinkFlag, SymbolState, type SymbolId } from '../symbols.js';
import type { PeInputFormat } from './input/format.js';
import { type DllImport, type PeLink } from './state.js';

/** An object, an option or a script needs it. */
const USED = LinkFlag.Referenced | LinkFlag.Wanted | LinkFlag.Root;
/** A jump through a slot, with its padding. */
const THUNK_SIZE = 8;

/** Makes the tables and thunks of the imports that came without objects, and are used. */
export function createImportTables(pe: PeLink, format: PeInputFormat): void {
  const { symbols } = pe.link;
  for (const symbol of pe.fallbacks.keys()) {
    const flags = symbols.flags[symbol] & USED;
    symbols.flags[pe.resolve(symbol)] |= flags;
  }
  const used = new Set<DllImport>();
  for (const [symbol, offer] of pe.imports) {
    if (symbols.state[symbol] === SymbolState.Shared && symbols.has(symbol, USED)) used.add(offer);
  }
  const byDll = new Map<string, { dll: string; entries: ImportEntry[] }>();
  for (const offer of used) {
    const tables = byDll.get(offer.dll.toLowerCase()) ?? { dll: offer.dll, entries: [] };
    byDll.set(offer.dll.toLowerCase(), tables);
    tables.entries.push(withoutTakenSymbols(pe, offer));
  }
  for (const tables of byDll.values()) {
    format.addGenerated(
      `${tables.dll} (imports)`,
      importTablesObject({ ...tables, machine: pe.machine.name }),
    );
  }
}

/** An import needs no thunk if nothing calls it, and supplies no symbol that an object defines. */
function withoutTakenSymbols(
  { link: { symbols }, imports }: PeLink,
  offer: DllImport,
): ImportEntry {
  const { entry } = offer;
  const isOwn = (name: string) => {
    const symbol = symbols.find(name);
    return symbols.state[symbol] === SymbolState.Shared && imports.get(symbol) === offer;
  };
  if (!isOwn(entry.symbol) || !symbols.has(symbols.find(entry.symbol), USED))
    return { ...entry, type: ImportType.Data };
  return isOwn(slotSymbol(entry)) ? entry : { ...entry, hasLocalSlot: true };
}

/**
 * Drops the thunk of each import that is only used through its slot. GNU ld does so on i386, where
 * every thunk costs a base relocation too.
 */
export function dropUnusedThunks({ link, objects, machine }: PeLink): void {
  const { symbols, sections } = link;
  for (const object of machine.pointerSize === 4 ? objects : []) {
    const { firstSection: code, member, reader } = object;
    const isThunk =
      reader.sections.sizeOfRawData[0] === THUNK_SIZE &&
      reader.sections.numberOfRelocations[0] === 1;
    if (!member || !isThunk || sections.name(code) !== '.text') continue;
    const own = object.symbols.filter(
      (symbol) => symbols.isGlobal(symbol) && symbols.file[symbol] === object.id,
    );
    const homeOf = (symbol: SymbolId) => symbols.section[symbol];
    const hasSlot = own.some(
      (symbol) => homeOf(symbol) >= 0 && sections.name(homeOf(symbol)) === '.idata$5',
    );
    const isCalled = own.some((symbol) => homeOf(symbol) === code && symbols.has(symbol, USED));
    if (hasSlot && !isCalled) sections.state[code] = SectionState.Discarded;
  }
}
