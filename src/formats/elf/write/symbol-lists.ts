/** Sections other than relocations and groups that refer to symbols by number. */
import { mapUlebList } from '../../../bytes/leb128.js';
import type { Draft } from '../../../model/draft/draft.js';
import type { DraftSymbol } from '../../../model/draft/symbol.js';
import { SHT } from '../constants.js';
import type { OutputSection } from './output-section.js';

/** Brings a section that links to the symbol table up to date with the table's new order. */
export function renumberSymbolList(
  draft: Draft,
  section: OutputSection,
  symbols: readonly DraftSymbol[],
): void {
  if (section.type === SHT.LLVM_ADDRSIG) return renumberSignificant(section, symbols);
  if (section.type !== SHT.CREL) return;
  const count = draft.origin?.symbols.length ?? 0;
  const old = symbols.slice(0, count);
  if (old.length === count && old.every(({ origin }, at) => origin?.index === at)) return;
  throw draft.error('unsupported', `cannot renumber the symbols that ${section.name} refers to`);
}

/** Clang lists the symbols whose addresses matter, as ULEB128 numbers. */
function renumberSignificant(section: OutputSection, symbols: readonly DraftSymbol[]): void {
  const indices = new Map(symbols.map(({ origin }, at) => [origin && origin.index + 1, at + 1]));
  const { contents } = section;
  const list = mapUlebList(contents.read(0, contents.size), (old) => {
    // Without one of its symbols the list would let code be folded. Unlinked, it is ignored.
    if (!indices.has(old)) section.link = 0;
    return indices.get(old);
  });
  section.fill(list);
}
