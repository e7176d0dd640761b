/**
 * x86-64. Code reaches everything relative to the instruction pointer, with signed 32-bit
 * displacements, so position independence costs nothing and the PLT needs no set-up. A displacement
 * counts from the end of its instruction, which is why most addends are -4. Compilers cannot know
 * what will turn out to be local, so they load through the GOT and call __tls_get_addr; the psABI
 * marks those instructions so that the linker may rewrite them (got.ts and tls.ts).
 */
import { R_X86_64 as R, X86_64_ELF_HOWTOS } from '../../../../arch/x86-64/elf-howtos.js';
import { nopFill } from '../../../../arch/x86/nops.js';
import { EM, SHF, SHN } from '../../../../formats/elf/constants.js';
import { elfRecords } from '../../../../formats/elf/records.js';
import {
  bitfield16,
  bitfield8,
  signed32,
  signed8,
  unsigned32,
  word64,
} from '../../relocation/fields.js';
import { Base, IGNORE, Operand, rule, type LinkMachine, type Rule } from '../machine.js';
import { libraryPaths, tracksBranches, X86_ABI } from '../x86/abi.js';
import { relaxableGotLoad } from './got.js';
import { BRANCH_TRACKING_PLT, LAZY_PLT } from './plt.js';
import { TLS_RULES } from './tls.js';

const pc32 = (operand: Operand) => rule(operand, Base.Place, 4, signed32);
const wide = (operand: Operand, base: Base) => rule(operand, base, 8, word64);

const RULES: Partial<Record<R, Rule>> = {
  [R.NONE]: IGNORE,
  [R.GNU_VTINHERIT]: IGNORE,
  [R.GNU_VTENTRY]: IGNORE,
  [R._64]: rule(Operand.Symbol, Base.Zero, 8, word64, { dynamic: true }),
  [R._32]: rule(Operand.Symbol, Base.Zero, 4, unsigned32),
  [R._32S]: rule(Operand.Symbol, Base.Zero, 4, signed32),
  [R._16]: rule(Operand.Symbol, Base.Zero, 2, bitfield16),
  [R._8]: rule(Operand.Symbol, Base.Zero, 1, bitfield8),
  [R.PC64]: wide(Operand.Symbol, Base.Place),
  [R.PC32]: pc32(Operand.Symbol),
  [R.PC16]: rule(Operand.Symbol, Base.Place, 2, bitfield16),
  [R.PC8]: rule(Operand.Symbol, Base.Place, 1, signed8),
  [R.PLT32]: pc32(Operand.Plt),
  [R.PLTOFF64]: wide(Operand.Plt, Base.Got),
  [R.GOTOFF64]: wide(Operand.Symbol, Base.Got),
  [R.GOTPC32]: pc32(Operand.Got),
  [R.GOTPC64]: wide(Operand.Got, Base.Place),
  [R.GOT32]: rule(Operand.GotEntry, Base.Got, 4, signed32),
  [R.GOT64]: wide(Operand.GotEntry, Base.Got),
  [R.GOTPLT64]: wide(Operand.GotEntry, Base.Got),
  [R.GOTPCREL]: pc32(Operand.GotEntry),
  [R.GOTPCREL64]: wide(Operand.GotEntry, Base.Place),
  [R.GOTPCRELX]: relaxableGotLoad(false),
  [R.REX_GOTPCRELX]: relaxableGotLoad(true),
  [R.SIZE32]: rule(Operand.Size, Base.Zero, 4, unsigned32),
  [R.SIZE64]: wide(Operand.Size, Base.Zero),
  ...TLS_RULES,
};

export const X86_64: LinkMachine = {
  ...X86_ABI,
  targetName: 'elf64-x86-64',
  elfMachine: EM.X86_64,
  records: elfRecords(64, 'little'),
  howtos: X86_64_ELF_HOWTOS,
  explicitAddends: true,
  imageBase: 0x400000n,
  dynamicLinker: '/lib64/ld-linux-x86-64.so.2',
  libraryPaths: libraryPaths('x86_64-linux-gnu', '64'),
  rules: Object.assign([], RULES),
  dynamicTypes: {
    copy: R.COPY,
    globalData: R.GLOB_DAT,
    jumpSlot: R.JUMP_SLOT,
    relative: R.RELATIVE,
    irelative: R.IRELATIVE,
    moduleId: R.DTPMOD64,
    moduleOffset: R.DTPOFF64,
    threadOffset: R.TPOFF64,
    descriptor: R.TLSDESC,
  },
  pltNeedsGotRegister: false,
  large: { sectionFlag: SHF.X86_64_LARGE, common: SHN.X86_64_LCOMMON },
  codeFill: nopFill(),
  plt: (_isPic, properties, options) =>
    tracksBranches(properties, options) ? BRANCH_TRACKING_PLT : LAZY_PLT,
};
