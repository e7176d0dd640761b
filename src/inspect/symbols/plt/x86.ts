/**
 * x86 PLT entries, whether lazy, non-lazy or for indirect branch tracking. Each is found by its
 * jump through a GOT slot, and named after the relocation that fills that slot.
 */
import { viewOf } from '../../../bytes/arrays.js';
import type { SymbolRow } from '../../../model/builders.js';
import type { ObjectFile } from '../../../model/object-file.js';
import type { RelocationTable } from '../../../model/relocation.js';
import type { ASection } from '../../../model/section.js';
import { stubSymbol } from './stubs.js';

const PLT_SECTIONS = ['.plt', '.plt.got', '.plt.sec', '.plt.bnd'];
/** The relocations that fill the slots which PLT entries jump through. */
export const FILLS_SLOT = /_(JUMP_SLOT|GLOB_DAT|IRELATIVE)$/;

/** `endbr64`, and `endbr32` but for its low bit, read as big-endian. */
const ENDBR = 0xf30f1efa;
const BND_PREFIX = 0xf2;
/** `jmp *slot`: relative to the next instruction on x86-64, and absolute on i386. */
const JUMP = 0xff25;
/** `jmp *slot(%ebx)`, where %ebx holds the address of the GOT. */
const JUMP_FROM_GOT = 0xffa3;
const JUMP_SIZE = 6;
const [SHORT_ENTRY, LONG_ENTRY] = [8, 16];

/** A jump reaches 2 GB, so this much of an address tells the slots apart. */
const lowHalf = (address: bigint) => Number(BigInt.asIntN(32, address));

export function x86Stubs(file: ObjectFile): SymbolRow[] {
  const sections = PLT_SECTIONS.flatMap((name) => file.sections.find(name) ?? []);
  if (sections.length === 0 || file.dynamicSymbols.length === 0) return [];
  const relocations = file.dynamicRelocations;
  const slots = slotRelocations(relocations);
  return sections.flatMap((section) =>
    findJumps(file, section).flatMap(({ entry, slot }) => {
      const row = slots.get(slot);
      slots.delete(slot);
      return row === undefined ? [] : stubSymbol(file, relocations.get(row), section, entry);
    }),
  );
}

/** The row of each slot's relocation, by the low half of the slot's address. */
function slotRelocations(table: RelocationTable): Map<number, number> {
  const { count, type, offset, howtos } = table.columns;
  const types = [...howtos].filter(({ name }) => FILLS_SLOT.test(name)).map((howto) => howto.type);
  const slots = new Map<number, number>();
  for (let row = 0; row < count; row++) {
    if (types.includes(type[row])) slots.set(offset.low[row] | 0, row);
  }
  return slots;
}

function findJumps({ machine, sections }: ObjectFile, section: ASection) {
  const code = viewOf(section.contents());
  if (code.byteLength < SHORT_ENTRY) return [];
  const got = lowHalf((sections.find('.got.plt') ?? sections.find('.got'))?.vma ?? 0n);
  const start = lowHalf(section.vma);
  // An entry that is a bare jump needs no more room; a lazy table starts with a push instead.
  const isBare =
    code.getUint8(0) === BND_PREFIX || [JUMP, JUMP_FROM_GOT].includes(code.getUint16(0));
  const entrySize = isBare ? SHORT_ENTRY : LONG_ENTRY;
  const jumps: { entry: number; slot: number }[] = [];
  for (let entry = 0; entry + entrySize <= code.byteLength; entry += entrySize) {
    let at = entry;
    if (!isBare && code.getUint32(at) >>> 1 === ENDBR >>> 1) at += 4;
    if (code.getUint8(at) === BND_PREFIX) at++;
    const opcode = code.getUint16(at);
    if (opcode !== JUMP && opcode !== JUMP_FROM_GOT) continue;
    const base = machine.name === 'x86-64' ? start + at + JUMP_SIZE : opcode === JUMP ? 0 : got;
    jumps.push({ entry, slot: (base + code.getInt32(at + 2, true)) | 0 });
  }
  return jumps;
}
