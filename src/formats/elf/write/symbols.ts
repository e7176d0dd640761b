/** Encodes a draft's symbol table. */
import type { RecordTable } from '../../../bytes/record.js';
import { ByteWriter } from '../../../bytes/writer.js';
import type { Draft } from '../../../model/draft/draft.js';
import { VISIBILITIES, type DraftSymbol } from '../../../model/draft/symbol.js';
import { SpecialSection } from '../../../model/section.js';
import {
  SHN,
  STB,
  STT,
  symbolBinding,
  symbolInfo,
  symbolType,
  VISIBILITY_MASK,
} from '../constants.js';
import type { ElfSymbolRecord } from '../native.js';
import { BINDINGS, TYPES } from './symbol-codes.js';
import { recordsOf } from './variants.js';
import { fits32, setWide } from './wide-field.js';

const SPECIAL_INDICES = { undefined: SHN.UNDEF, absolute: SHN.ABS, common: SHN.COMMON };
/** No common symbol is aligned more than this unless it asks to be. */
const LARGEST_NATURAL_ALIGNMENT = 16;

/** The bytes of a symbol table and of the two tables that go with it. */
export interface EncodedSymbols {
  readonly table: Uint8Array;
  readonly extended: Uint8Array;
  readonly strings: Uint8Array;
  /** The index of the first symbol that is not local. */
  readonly firstGlobal: number;
}

/** The symbols in the order of the table, where locals must come first. */
export function orderSymbols(draft: Draft): DraftSymbol[] {
  const signatures = new Set(draft.groups.map(({ signature }) => signature));
  const symbols = draft.symbols.filter((symbol) => signatures.has(symbol) || !isRelic(symbol));
  const isLocal = ({ binding }: DraftSymbol) => binding === 'local';
  return symbols.filter(isLocal).concat(symbols.filter((symbol) => !isLocal(symbol)));
}

/** Whether it only named a group that is gone, or a table that is made anew. */
function isRelic({ section, type, origin }: DraftSymbol): boolean {
  if (typeof section === 'object' || !origin) return false;
  if (type === 'section') return true;
  return section === 'undefined' && origin.section.index !== SpecialSection.Undefined;
}

/** `indexOf` gives the index of the section that a symbol is in, if it is in one. */
export function encodeSymbols(
  draft: Draft,
  symbols: readonly DraftSymbol[],
  indexOf: (symbol: DraftSymbol) => number | undefined,
): EncodedSymbols {
  const records = recordsOf(draft);
  const table = records.symbol.allocate(symbols.length + 1);
  const extended = records.word.allocate(symbols.length + 1);
  const { fields } = table.type;
  const { strings, offsets } = encodeNames(draft, symbols);
  symbols.forEach((symbol, at) => {
    const row = at + 1;
    const index = indexOf(symbol);
    const isExtended = index !== undefined && index >= SHN.LORESERVE;
    if (isExtended) extended.set(row, extended.type.fields.value, index);
    table.set(row, fields.shndx, isExtended ? SHN.XINDEX : (index ?? specialIndexOf(symbol)));
    table.set(row, fields.name, offsets[at]);
    setAttributes(table, row, symbol);
    if (records.bits === 32) checkFits32(draft, symbol);
    setWide(table, row, fields.value, valueOf(symbol, draft));
    setWide(table, row, fields.size, symbol.size);
  });
  // The null symbol is a local one too.
  const firstGlobal = 1 + symbols.filter(({ binding }) => binding === 'local').length;
  return { table: table.bytes, extended: extended.bytes, strings, firstGlobal };
}

/** A symbol of a 64-bit file is cut to fit, as GNU does for the kernels that need that. */
function checkFits32(draft: Draft, symbol: DraftSymbol): void {
  if (symbol.origin || (fits32(symbol.value) && fits32(symbol.size))) return;
  throw draft.error('unsupported', `symbol ${symbol.name} does not fit in 32-bit ELF`);
}

const hintsOf = ({ native }: DraftSymbol) => (native?.format === 'elf' ? native : undefined);

function specialIndexOf(symbol: DraftSymbol): number {
  const { section, type } = symbol;
  const hinted = hintsOf(symbol)?.shndx ?? 0;
  if (hinted >= SHN.LORESERVE && hinted < SHN.ABS) return hinted;
  return type === 'file' || typeof section === 'object' ? SHN.ABS : SPECIAL_INDICES[section];
}

function setAttributes(table: RecordTable<ElfSymbolRecord>, row: number, symbol: DraftSymbol) {
  const hints = hintsOf(symbol);
  let binding = BINDINGS[symbol.binding];
  let type = TYPES[symbol.type];
  if (hints?.info !== undefined) {
    // A hint counts only where the model has no word for its value.
    const [hintedBinding, hintedType] = [symbolBinding(hints.info), symbolType(hints.info)];
    if (binding === STB.GLOBAL && !(hintedBinding in STB)) binding = hintedBinding;
    if (!Object.values(TYPES).includes(hintedType)) type = hintedType;
  }
  if (symbol.section === 'common' && type === STT.NOTYPE && !symbol.origin) type = STT.OBJECT;
  const other = ((hints?.other ?? 0) & ~VISIBILITY_MASK) | VISIBILITIES.indexOf(symbol.visibility);
  table.set(row, table.type.fields.info, symbolInfo(binding, type));
  table.set(row, table.type.fields.other, other);
}

function valueOf({ section, value, size, alignment }: DraftSymbol, { kind }: Draft): bigint {
  if (section === 'common') return BigInt(alignment || naturalAlignment(Number(size)));
  return typeof section === 'object' && kind !== 'relocatable' ? value + section.vma : value;
}

function naturalAlignment(size: number): number {
  let alignment = 1;
  while (alignment < size && alignment < LARGEST_NATURAL_ALIGNMENT) alignment *= 2;
  return alignment;
}

/**
 * Names that are unchanged are copied in the order of the old table, so that those which shared a
 * tail there still do, and none is hashed or decoded.
 */
function encodeNames(draft: Draft, symbols: readonly DraftSymbol[]) {
  const writer = new ByteWriter().u8(0);
  const offsets = new Uint32Array(symbols.length);
  const old = symbols.some(({ namesake }) => namesake) ? draft.origin?.symbols.columns : undefined;
  const unchanged: number[] = [];
  symbols.forEach((symbol, row) => {
    if (symbol.type === 'section') return;
    if (old && symbol.namesake) {
      offsets[row] = old.nameOffset[symbol.namesake.index];
      unchanged.push(row);
    } else if (symbol.name !== '') {
      offsets[row] = writer.cString(symbol.name);
    }
  });
  if (old) copyNames(old.strings, unchanged, offsets, writer);
  return { strings: writer.finish(), offsets };
}

/** Copies the names of `rows`, and turns their `offsets` from the old table's into the new one's. */
export function copyNames(
  old: Uint8Array,
  rows: number[],
  offsets: Uint32Array,
  writer: ByteWriter,
) {
  // Neighbours in the old table are copied as one run.
  let [runStart, runEnd] = [0, 0];
  for (const row of rows.sort((left, right) => offsets[left] - offsets[right])) {
    const start = offsets[row];
    if (old[start] === 0) {
      offsets[row] = 0;
      continue;
    }
    if (start > runEnd) {
      writer.bytes(old.subarray(runStart, runEnd));
      runStart = start;
    }
    if (start >= runEnd) runEnd = old.indexOf(0, start) + 1;
    offsets[row] = writer.length + start - runStart;
  }
  writer.bytes(old.subarray(runStart, runEnd));
}
