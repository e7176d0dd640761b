/**
 * i386. It has no addressing relative to the instruction pointer, so position-independent code
 * keeps the GOT's address in a register and reaches everything from there; its PLT expects that
 * address in %ebx. Addends are in the relocated fields (REL), and addresses wrap at 32 bits, so a
 * 32-bit field never overflows. Code that is not position-independent may go in a library too, at
 * the price of relocations in its text.
 */
import { I386_ELF_HOWTOS, R_386 as R } from '../../../../arch/i386/elf-howtos.js';
import { nopFill } from '../../../../arch/x86/nops.js';
import { EM } from '../../../../formats/elf/constants.js';
import { elfRecords } from '../../../../formats/elf/records.js';
import { bitfield16, bitfield8, signed8, word32 } from '../../relocation/fields.js';
import {
  Base,
  IGNORE,
  Operand,
  rule,
  type LinkMachine,
  type Rule,
  type Store,
} from '../machine.js';
import { libraryPaths, tracksBranches, X86_ABI } from '../x86/abi.js';
import { GOT_LOAD, RELAXABLE_GOT_LOAD } from './got.js';
import { pltFormat } from './plt.js';
import { TLS_RULES } from './tls.js';

/** The longer no-ops came with the Pentium Pro. */
const LONGEST_NOP = 2;

const word = (operand: Operand, base: Base) => rule(operand, base, 4, word32);
const wrapping =
  (store: Store): Store =>
  (view, at, value) =>
    store(view, at, value | 0);

const RULES: Partial<Record<R, Rule>> = {
  [R.NONE]: IGNORE,
  [R.GNU_VTINHERIT]: IGNORE,
  [R.GNU_VTENTRY]: IGNORE,
  [R._32]: rule(Operand.Symbol, Base.Zero, 4, word32, { dynamic: true }),
  [R._16]: rule(Operand.Symbol, Base.Zero, 2, wrapping(bitfield16)),
  [R._8]: rule(Operand.Symbol, Base.Zero, 1, wrapping(bitfield8)),
  [R.PC32]: rule(Operand.Symbol, Base.Place, 4, word32, { dynamic: true }),
  [R.PC16]: rule(Operand.Symbol, Base.Place, 2, wrapping(bitfield16)),
  [R.PC8]: rule(Operand.Symbol, Base.Place, 1, wrapping(signed8)),
  [R.PLT32]: word(Operand.Plt, Base.Place),
  [R.GOTOFF]: word(Operand.Symbol, Base.Got),
  [R.GOTPC]: word(Operand.Got, Base.Place),
  [R.GOT32]: GOT_LOAD,
  [R.GOT32X]: RELAXABLE_GOT_LOAD,
  [R.SIZE32]: word(Operand.Size, Base.Zero),
  ...TLS_RULES,
};

export const I386: LinkMachine = {
  ...X86_ABI,
  targetName: 'elf32-i386',
  elfMachine: EM.I386,
  records: elfRecords(32, 'little'),
  howtos: I386_ELF_HOWTOS,
  explicitAddends: false,
  imageBase: 0x8048000n,
  dynamicLinker: '/lib/ld-linux.so.2',
  libraryPaths: libraryPaths('i386-linux-gnu', '32'),
  rules: Object.assign([], RULES),
  dynamicTypes: {
    copy: R.COPY,
    globalData: R.GLOB_DAT,
    jumpSlot: R.JUMP_SLOT,
    relative: R.RELATIVE,
    irelative: R.IRELATIVE,
    moduleId: R.TLS_DTPMOD32,
    moduleOffset: R.TLS_DTPOFF32,
    threadOffset: R.TLS_TPOFF,
    descriptor: R.TLS_DESC,
  },
  pltNeedsGotRegister: true,
  codeFill: nopFill(LONGEST_NOP),
  plt: (isPic, properties, options) => pltFormat(isPic, tracksBranches(properties, options)),
};
