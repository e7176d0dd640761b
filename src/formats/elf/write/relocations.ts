/** Encodes a section's relocations. */
import type { Draft } from '../../../model/draft/draft.js';
import type { DraftSection } from '../../../model/draft/section.js';
import type { DraftSymbol } from '../../../model/draft/symbol.js';
import {
  checkRelocation,
  missingSymbolError,
  relocationError,
} from '../../../model/draft/writing.js';
import { SectionFlag } from '../../../model/flags.js';
import { ZDEBUG_PREFIX } from '../../compression/zdebug.js';
import { EM, SHT } from '../constants.js';
import { originOf } from './load.js';
import { machineOf, recordsOf } from './variants.js';
import { fits32, setWide } from './wide-field.js';

/** ELF32 has 8 bits for the type, and the other 24 for the symbol. */
const TYPE_BITS_32 = 8;
const MOST_SYMBOLS_32 = 2 ** 24;

/** Whether the section's relocations carry their addends (RELA), or its fields do (REL). */
export function hasExplicitAddends(draft: Draft, section: DraftSection): boolean {
  const machine = machineOf(draft);
  const origin = originOf(draft);
  if (origin?.reader.header.machine === machine && section.origin) {
    const table = origin.map.relocations[origin.map.native[section.origin.index]];
    if (table !== 0) return origin.reader.sections.type[table] === SHT.RELA;
  }
  if (machine === EM.MIPS) return draft.target.machine.bits === 64;
  return machine !== EM.I386 && machine !== EM.ARM;
}

/** The offsets of a compressed section's relocations are not those of its stored bytes. */
export function isCompressed(section: DraftSection): boolean {
  return section.has(SectionFlag.Compressed) || section.name.startsWith(ZDEBUG_PREFIX);
}

export function encodeRelocations(
  draft: Draft,
  section: DraftSection,
  explicit: boolean,
  symbolIndices: ReadonlyMap<DraftSymbol, number>,
): Uint8Array {
  const { rel, rela, bits, endianness } = recordsOf(draft);
  const isLittleMips = endianness === 'little' && machineOf(draft) === EM.MIPS;
  const table = (explicit ? rela : rel).allocate(section.relocations.length);
  const { offset, info, addend } = rela.fields;
  const base = draft.kind === 'relocatable' ? 0n : section.vma;
  const canCheck = base === 0n && !isCompressed(section);
  section.relocations.forEach((relocation, row) => {
    const { symbol, howto } = relocation;
    const index = (symbol && symbolIndices.get(symbol)) ?? 0;
    if (symbol && index === 0) throw missingSymbolError(draft, symbol, section);
    if (canCheck) checkRelocation(draft, section, relocation);
    if (bits === 32 && !fitsElf32(index, howto.type, relocation.addend))
      throw relocationError(draft, section, relocation, 'does not fit in 32-bit ELF');
    if (base === 0n) table.set(row, offset, relocation.offset);
    else setWide(table, row, offset, base + BigInt(relocation.offset));
    if (bits === 32) table.set(row, info, (index << TYPE_BITS_32) | howto.type);
    else if (isLittleMips) table.setWide(row, info, swapBytes(howto.type), index);
    else table.setWide(row, info, index, howto.type);
    if (explicit) setWide(table, row, addend, relocation.addend);
  });
  return table.bytes;
}

/** MIPS64 stores the symbol first and then its types byte by byte, in either byte order. */
function swapBytes(word: number): number {
  return (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);
}

function fitsElf32(symbol: number, type: number, addend: bigint): boolean {
  return symbol < MOST_SYMBOLS_32 && type >>> TYPE_BITS_32 === 0 && fits32(addend);
}
