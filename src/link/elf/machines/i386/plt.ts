import { nop } from '../../../../arch/x86/nops.js';
import type { PltAddresses, PltFormat } from '../machine.js';
import { INDIRECT_JUMP, int32, Opcode } from '../x86/code.js';
import { pltUnwind } from '../x86/plt-unwind.js';

const REGISTERS = { stack: 4, instruction: 8 };
const ENDBR32 = [0xf3, 0x0f, 0x1e, 0xfb];
/** The `reg` field that makes `Opcode.Indirect` a push. */
const INDIRECT_PUSH = 6;
/** ModRM bytes for `disp32` and `disp32(%ebx)`. */
const ABSOLUTE = 0x05;
const FROM_EBX = 0x83;
/** An entry tells the loader its relocation's offset in .rel.plt, not its index. */
const REL_SIZE = 8;

const jumpTo = (at: number, target: number) => [Opcode.Jump, ...int32(target - (at + 5))];
const pushRelocation = (index: number) => [0x68, ...int32(index * REL_SIZE)];

export function pltFormat(isPic: boolean, tracksBranches: boolean): PltFormat {
  const through = (operation: number, slot: number, gotPlt: number) => [
    Opcode.Indirect,
    (operation << 3) | (isPic ? FROM_EBX : ABSOLUTE),
    ...int32(isPic ? slot - gotPlt : slot),
  ];
  const jumpThrough = ({ slot, gotPlt }: PltAddresses) => through(INDIRECT_JUMP, slot, gotPlt);
  const lazy: PltFormat = {
    headerSize: 16,
    lazySize: 16,
    jumpSize: 8,
    isSplit: false,
    unboundOffset: 6,
    unwind: pltUnwind(REGISTERS, 4, 11),
    header: (_plt, gotPlt) => [
      ...through(INDIRECT_PUSH, gotPlt + 4, gotPlt),
      ...through(INDIRECT_JUMP, gotPlt + 8, gotPlt),
      ...int32(0),
    ],
    lazyEntry: (at, index) => [
      ...jumpThrough(at),
      ...pushRelocation(index),
      ...jumpTo(at.entry + 11, at.plt),
    ],
    jump: (at) => [...jumpThrough(at), ...nop(2)],
  };
  if (!tracksBranches) return lazy;
  return {
    ...lazy,
    jumpSize: 16,
    isSplit: true,
    unboundOffset: 0,
    unwind: pltUnwind(REGISTERS, 4, 9),
    lazyEntry: ({ entry, plt }, index) => [
      ...ENDBR32,
      ...pushRelocation(index),
      ...jumpTo(entry + 9, plt),
      ...nop(2),
    ],
    jump: (at) => [...ENDBR32, ...jumpThrough(at), ...nop(6)],
  };
}
