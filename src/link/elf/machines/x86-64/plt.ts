import { nop } from '../../../../arch/x86/nops.js';
import type { PltFormat } from '../machine.js';
import { int32 } from '../x86/code.js';
import { pltUnwind } from '../x86/plt-unwind.js';

const REGISTERS = { stack: 7, instruction: 16 };
const ENDBR64 = [0xf3, 0x0f, 0x1e, 0xfa];

/** Each takes the address of the instruction itself. */
const jumpThrough = (at: number, slot: number) => [0xff, 0x25, ...int32(slot - (at + 6))];
const pushFrom = (at: number, slot: number) => [0xff, 0x35, ...int32(slot - (at + 6))];
const jumpTo = (at: number, target: number) => [0xe9, ...int32(target - (at + 5))];
const push = (value: number) => [0x68, ...int32(value)];

/** An unbound slot leads to the push, and the header hands that and the module to the loader. */
export const LAZY_PLT: PltFormat = {
  headerSize: 16,
  lazySize: 16,
  jumpSize: 8,
  isSplit: false,
  unboundOffset: 6,
  unwind: pltUnwind(REGISTERS, 8, 11),
  header: (plt, gotPlt) => [
    ...pushFrom(plt, gotPlt + 8),
    ...jumpThrough(plt + 6, gotPlt + 16),
    ...nop(4),
  ],
  lazyEntry: ({ entry, slot, plt }, index) => [
    ...jumpThrough(entry, slot),
    ...push(index),
    ...jumpTo(entry + 11, plt),
  ],
  jump: ({ entry, slot }) => [...jumpThrough(entry, slot), ...nop(2)],
};

/** Both halves of an entry are targets of indirect branches, and do not fit in 16 bytes together. */
export const BRANCH_TRACKING_PLT: PltFormat = {
  ...LAZY_PLT,
  jumpSize: 16,
  isSplit: true,
  unboundOffset: 0,
  unwind: pltUnwind(REGISTERS, 8, 9),
  lazyEntry: ({ entry, plt }, index) => [
    ...ENDBR64,
    ...push(index),
    ...jumpTo(entry + 9, plt),
    ...nop(2),
  ],
  jump: ({ entry, slot }) => [...ENDBR64, ...jumpThrough(entry + 4, slot), ...nop(6)],
};
