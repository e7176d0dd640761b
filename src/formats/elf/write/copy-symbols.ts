/** Rewrites the symbol table of a linked image record by record, when symbols were only dropped. */
import { NO_BYTES } from '../../../bytes/arrays.js';
import { ByteWriter } from '../../../bytes/writer.js';
import type { Draft } from '../../../model/draft/draft.js';
import { SHN, SHT, STB, STT, symbolBinding, symbolType } from '../constants.js';
import { originOf, type ElfOrigin } from './load.js';
import { copyNames, type EncodedSymbols } from './symbols.js';
import { recordsOf } from './variants.js';

/** The rows of the origin's symbols to copy; nothing if the table must be made from the draft's. */
export function rowsToCopy(draft: Draft): number[] | undefined {
  const reader = originOf(draft)?.reader;
  if (draft.kind === 'relocatable' || reader?.records !== recordsOf(draft)) return undefined;
  // Copied records have no extended indices. Half, since each section may bring a relocation table.
  const needsIndices = Math.max(reader.sections.count, draft.sections.length) > SHN.LORESERVE / 2;
  const concernsSymbols = draft.sections.some(
    ({ relocations, vma, origin }) => relocations.length > 0 || vma !== (origin?.vma ?? vma),
  );
  return needsIndices || concernsSymbols ? undefined : draft.remainingSymbolRows();
}

/** `renumbered` gives the new index of each of the origin's sections. */
export function copySymbols(
  { reader }: ElfOrigin,
  strings: Uint8Array,
  rows: readonly number[],
  renumbered: Uint32Array,
): EncodedSymbols {
  const { symbol } = reader.records;
  const { name, info, shndx } = symbol.fields;
  // Compacted in place: no record moves up.
  const table = symbol.table(reader.sectionBytes(reader.findSection(SHT.SYMTAB)).slice());
  const offsets = new Uint32Array(rows.length + 1);
  const kept: number[] = [];
  let firstGlobal = 1;
  for (const row of rows) {
    const [from, to] = [row + 1, kept.length + 1];
    const [attributes, old] = [table.get(from, info), table.get(from, shndx)];
    const isSpecial = old === SHN.UNDEF || old >= SHN.LORESERVE;
    if (!isSpecial && !renumbered[old] && symbolType(attributes) === STT.SECTION) continue;
    table.bytes.copyWithin(to * symbol.size, from * symbol.size, (from + 1) * symbol.size);
    if (!isSpecial) table.set(to, shndx, renumbered[old] || SHN.ABS);
    if (symbolBinding(attributes) === STB.LOCAL) firstGlobal = to + 1;
    offsets[to] = table.get(to, name);
    kept.push(to);
  }
  const writer = new ByteWriter().u8(0);
  copyNames(strings, kept, offsets, writer);
  for (const row of kept) table.set(row, name, offsets[row]);
  const bytes = table.bytes.subarray(0, (kept.length + 1) * symbol.size);
  return { table: bytes, extended: NO_BYTES, strings: writer.finish(), firstGlobal };
}
