/** Drafts a COFF object, and the tables that an image shares with one. */
import type { Draft, DraftGroup, GroupSelection } from '../../../model/draft/draft.js';
import { loadDraft, type LoadedDraft } from '../../../model/draft/load.js';
import type { DraftSymbol } from '../../../model/draft/symbol.js';
import type { ObjectFile } from '../../../model/object-file.js';
import type { TargetVariant } from '../../../model/target.js';
import { NO_SECTION, type CoffComdats } from '../comdats.js';
import { ComdatSelection, isFunctionType, StorageClass } from '../constants.js';
import type { CoffNativeFile } from '../native.js';
import { NO_ROW } from '../symbol-reader.js';
import { objectVariant } from './variants.js';

/** The model's selections that COFF has a code for. */
export const SELECTION_CODES = new Map<GroupSelection, ComdatSelection>([
  ['unique', ComdatSelection.NoDuplicates],
  ['any', ComdatSelection.Any],
  ['same-size', ComdatSelection.SameSize],
  ['same-contents', ComdatSelection.ExactMatch],
  ['largest', ComdatSelection.Largest],
]);

/** Sections and symbols, each with its native fields as hints. */
export function loadTables(file: ObjectFile, variant: TargetVariant): LoadedDraft {
  const loaded = loadDraft(file, variant, (symbols) => refineSymbols(file, symbols));
  for (const section of loaded.sections) section.native = section.origin?.native;
  // Placeholders for undefined section symbols are in the view alone.
  loaded.draft.sections = loaded.sections.filter(({ native }) => native?.format === 'coff');
  return loaded;
}

export function loadObject(file: ObjectFile, { header, reader }: CoffNativeFile): Draft {
  const loaded = loadTables(file, objectVariant(header.machine, header.bigobj));
  const { machine, timeDateStamp, characteristics } = header;
  loaded.draft.native = { format: 'coff', machine, timeDateStamp, characteristics };
  loadGroups(loaded, reader.comdats);
  return loaded.draft;
}

function refineSymbols(file: ObjectFile, symbols: readonly DraftSymbol[]): void {
  const defined = new Set<unknown>();
  for (const symbol of symbols) {
    const native = symbol.origin?.native;
    if (native?.format !== 'coff') continue;
    symbol.native = native;
    if (native.weakExternal) symbol.fallback = symbols[native.weakExternal.fallback];
    if (symbol.type === 'none' && isFunctionType(native.type)) symbol.type = 'function';
    if (native.storageClass === StorageClass.Section && native.sectionNumber === 0) {
      symbol.section = 'undefined';
    }
    // The output of a link has a definition for each input section that went into it.
    if (file.kind === 'relocatable' && isSectionSymbol(symbol) && !defined.has(symbol.section)) {
      symbol.type = 'section';
      defined.add(symbol.section);
    }
  }
}

/** Whether a symbol stands for its section, by its type or by its hints. */
export function isSectionSymbol(symbol: DraftSymbol): boolean {
  const { native, section, type, value } = symbol;
  if (typeof section !== 'object') return false;
  if (type === 'section') return true;
  const defines = native?.format === 'coff' && native.definesSection === true;
  return defines && value === 0n && symbol.name === section.name;
}

function loadGroups({ draft, sections, symbols }: LoadedDraft, comdats: CoffComdats): void {
  const selections = new Map([...SELECTION_CODES].map(([name, code]) => [code, name]));
  const groups = new Map<number, DraftGroup>();
  for (const [index, code] of comdats.selection.entries()) {
    if (code === ComdatSelection.None || code === ComdatSelection.Associative) continue;
    const row = comdats.key[index] === NO_ROW ? comdats.definition[index] : comdats.key[index];
    // GNU strip leaves COMDATs with no symbol at all. Their `LinkOnce` flag says all there is.
    if (row === NO_ROW) continue;
    groups.set(index, draft.addGroup(symbols()[row], [sections[index]], selections.get(code)));
  }
  for (const [index, parent] of comdats.associated.entries()) {
    if (parent === NO_SECTION) continue;
    sections[index].associate = sections[parent];
    groups.get(leaderOf(comdats, parent))?.sections.push(sections[index]);
  }
}

/** Compilers nest associations two deep at most, but a damaged file may have a cycle. */
const DEEPEST_ASSOCIATION = 16;

function leaderOf({ associated }: CoffComdats, start: number): number {
  let index = start;
  for (let depth = 0; depth < DEEPEST_ASSOCIATION && associated[index] !== NO_SECTION; depth++) {
    index = associated[index];
  }
  return index;
}
