/** The PLTs whose entries follow a header in the order of their relocations. */
import type { SymbolRow } from '../../../model/builders.js';
import { FileFlag, SymbolFlag } from '../../../model/flags.js';
import type { ObjectFile } from '../../../model/object-file.js';
import { dynamicValue, landmark, pltRelocations, stubSymbol, wordReader } from './stubs.js';

function evenlySpacedStubs(file: ObjectFile, headerSize: number, entrySize: number): SymbolRow[] {
  const plt = file.sections.find('.plt');
  if (!plt) return [];
  return pltRelocations(file).map((relocation, index) =>
    stubSymbol(file, relocation, plt, headerSize + index * entrySize),
  );
}

/** RISC-V, s390 and AArch64 all have a header of this size. */
const HEADER_SIZE = 32;

export const riscvStubs = (file: ObjectFile) => evenlySpacedStubs(file, HEADER_SIZE, 16);
export const s390Stubs = (file: ObjectFile) => evenlySpacedStubs(file, HEADER_SIZE, 32);

const [DT_AARCH64_BTI_PLT, DT_AARCH64_PAC_PLT] = [0x70000001, 0x70000003];

/** An entry is longer if it authenticates its target, or starts with a landing pad. */
export function aarch64Stubs(file: ObjectFile): SymbolRow[] {
  const has = (tag: number) => dynamicValue(file, tag) !== undefined;
  const hasLandingPad = has(DT_AARCH64_BTI_PLT) && file.flags & FileFlag.Executable;
  return evenlySpacedStubs(file, HEADER_SIZE, hasLandingPad || has(DT_AARCH64_PAC_PLT) ? 24 : 16);
}

/** The first four entries are reserved. */
export function sparcStubs(file: ObjectFile): SymbolRow[] {
  const entrySize = file.machine.bits === 64 ? 32 : 12;
  return evenlySpacedStubs(file, 4 * entrySize, entrySize);
}

const EF_ARM_BE8 = 0x800000;
const ARM_HEADER = { first: 0xe52de004, size: 20 };
const THUMB_HEADER = { first: 0xf8dfb500, size: 16 };
/** `bx pc`, which starts the four bytes that switch a Thumb caller to ARM code. */
const BX_PC = 0x4778;
/** An entry's size, by its first instruction less the immediate. */
const ARM_ENTRY_SIZES: Record<number, number> = { 0xe28fc6: 12, 0xe28fc2: 16 };

export function armStubs(file: ObjectFile): SymbolRow[] {
  const { native, machine } = file;
  const plt = file.sections.find('.plt');
  if (!plt || native.format !== 'elf') return [];
  const little = machine.endianness === 'little' || (native.header.flags & EF_ARM_BE8) !== 0;
  const word = wordReader(plt, little);
  if (word(0) === THUMB_HEADER.first) return evenlySpacedStubs(file, THUMB_HEADER.size, 16);
  if (word(0) !== ARM_HEADER.first) return [];
  const rows: SymbolRow[] = [];
  let at = ARM_HEADER.size;
  for (const relocation of pltRelocations(file)) {
    const switchSize = (little ? word(at) & 0xffff : word(at) >>> 16) === BX_PC ? 4 : 0;
    const size = ARM_ENTRY_SIZES[word(at + switchSize) >>> 8];
    if (!size) break;
    rows.push(stubSymbol(file, relocation, plt, at));
    at += switchSize + size;
  }
  return rows;
}

const [MIPS_HEADER_SIZE, MIPS_ENTRY_SIZE] = [32, 16];

/** An entry starts by loading its slot, with half of the address in each of two instructions. */
export function mipsStubs(file: ObjectFile): SymbolRow[] {
  const plt = file.sections.find('.plt');
  const slots = new Map(
    pltRelocations(file)
      .reverse()
      .map((each) => [BigInt.asIntN(32, each.offset), each]),
  );
  if (!plt || slots.size === 0) return [];
  const word = wordReader(plt, file.machine.endianness === 'little');
  const rows = [
    landmark('_PROCEDURE_LINKAGE_TABLE_', plt, 0, SymbolFlag.Local | SymbolFlag.Function),
  ];
  const end = Math.min(plt.size, plt.stored.size);
  for (let at = MIPS_HEADER_SIZE; at < end; at += MIPS_ENTRY_SIZE) {
    const relocation = slots.get(BigInt(((word(at) << 16) + ((word(at + 4) << 16) >> 16)) | 0));
    if (relocation) rows.push(stubSymbol(file, relocation, plt, at));
  }
  return rows;
}
