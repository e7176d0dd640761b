/** The line in which objdump -p spells out `e_flags`, for the machines that have one. */
import { hex } from '../../../bytes/numbers.js';
import { ELFOSABI } from '../../../formats/elf/constants.js';
import type { ElfReader } from '../../../formats/elf/reader.js';
import type { ObjectFile } from '../../../model/object-file.js';
import { mipsFlagsText } from './mips.js';

/** A bit, its name when set, and its name when clear if it has one. */
type Bit = readonly [bit: number, set: string, clear?: string];

const UNRECOGNISED = ' <Unrecognised flag bits set>';
const EF_ARM_EABI_SHIFT = 24;
const [EF_ARM_VFP_FLOAT, EF_ARM_MAVERICK_FLOAT] = [0x400, 0x800];

const SORTED: Bit = [0x4, 'sorted symbol table', 'unsorted symbol table'];
const BYTE_ORDERS: Bit[] = [
  [0x800000, 'BE8'],
  [0x400000, 'LE8'],
];
const PIC: Bit = [0x20, 'position independent'];
const RELOCATABLE: Bit = [0x1, 'relocatable executable'];
/** What the bits mean in each version of the EABI, from 1 up. */
const ARM_EABI_BITS: Bit[][] = [
  [SORTED],
  [SORTED, [0x8, 'dynamic symbols use segment index'], [0x10, 'mapping symbols precede others']],
  [],
  BYTE_ORDERS,
  [[0x200, 'soft-float ABI'], [0x400, 'hard-float ABI'], ...BYTE_ORDERS],
];

/** With its line end; empty if there is nothing to say. */
export function machineFlagsText({ machine }: ObjectFile, reader: ElfReader): string {
  const { flags, osAbi } = reader.header;
  const line = (words: string) => `private flags = 0x${hex(flags)}:${words}\n`;
  switch (machine.name) {
    case 'aarch64':
      return line(flags ? UNRECOGNISED : '');
    case 'arm':
      return line(armWords(flags, osAbi));
    case 'mips':
      return mipsFlagsText(reader);
    case 'powerpc64':
      return flags ? line(flags & 3 ? ` [abiv${flags & 3}]` : '') : '';
    case 'm68k':
      return `private flags = ${hex(flags)}:\n`;
    default:
      return '';
  }
}

function armWords(flags: number, osAbi: number): string {
  const version = flags >>> EF_ARM_EABI_SHIFT;
  const own = ARM_EABI_BITS[version - 1];
  const bits = version === 0 ? oldArmBits(flags) : [...(own ?? []), RELOCATABLE, PIC];
  const names = bits.flatMap(([bit, set, clear]) => (flags & bit ? set : clear) ?? []);
  if (own) names.unshift(`Version${version} EABI`);
  if (osAbi === ELFOSABI.ARM_FDPIC) names.push('FDPIC ABI supplement');
  const others = bits.reduce((rest, [bit]) => rest & ~bit, flags % 2 ** EF_ARM_EABI_SHIFT);
  return (
    (version > 0 && !own ? ' <EABI version unrecognised>' : '') +
    names.map((name) => ` [${name}]`).join('') +
    (others ? UNRECOGNISED : '')
  );
}

function oldArmBits(flags: number): Bit[] {
  const floats = flags & EF_ARM_VFP_FLOAT ? 'VFP' : 'Maverick';
  return [
    [0x4, 'interworking enabled'],
    [0x8, 'APCS-26', 'APCS-32'],
    [EF_ARM_VFP_FLOAT | EF_ARM_MAVERICK_FLOAT, `${floats} float format`, 'FPA float format'],
    [0x10, 'floats passed in float registers'],
    PIC,
    [0x80, 'new ABI'],
    [0x100, 'old ABI'],
    [0x200, 'software FP'],
    RELOCATABLE,
  ];
}
