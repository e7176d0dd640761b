/** What objdump -p says of a MIPS file: its flags and its ABI record. */
import { u16, u32, u8 } from 'typed-binary';
import { hex } from '../../../bytes/numbers.js';
import { record } from '../../../bytes/record.js';
import { EF_MIPS_ABI2 } from '../../../formats/elf/architectures.js';
import { SHT } from '../../../formats/elf/constants.js';
import type { ElfReader } from '../../../formats/elf/reader.js';

const ABIS = ['no abi set', 'abi=O32', 'abi=O64', 'abi=EABI32', 'abi=EABI64'];
const ISAS = ['1', '2', '3', '4', '5', '32', '64', '32r2', '64r2', '32r6', '64r6'];
const EF_MIPS_32BITMODE = 0x100;
const FEATURE_BITS = {
  mdmx: 0x8000000,
  mips16: 0x4000000,
  micromips: 0x2000000,
  nan2008: 0x400,
  'old fp64': 0x200,
};
const CODE_BITS = { noreorder: 0x1, PIC: 0x2, CPIC: 0x4, XGOT: 0x8, UCODE: 0x10 };

const REGISTER_SIZES = [0, 32, 64, 128];
const FLOAT_ABIS = [
  'Hard or soft float',
  'Hard float (double precision)',
  'Hard float (single precision)',
  'Soft float',
  'Hard float (MIPS32r2 64-bit FPU 12 callee-saved)',
  'Hard float (32-bit CPU, Any FPU)',
  'Hard float (32-bit CPU, 64-bit FPU)',
  'Hard float compat (32-bit CPU, 64-bit FPU)',
];
const EXTENSIONS = [
  'None',
  'RMI XLR',
  'Cavium Networks Octeon2',
  'Cavium Networks OcteonP',
  undefined,
  'Cavium Networks Octeon',
  'Toshiba R5900',
  'MIPS R4650',
  'LSI R4010',
  'NEC VR4100',
  'Toshiba R3900',
  'MIPS R10000',
  'Broadcom SB-1',
  'NEC VR4111/VR4181',
  'NEC VR4120',
  'NEC VR5400',
  'NEC VR5500',
  'ST Microelectronics Loongson 2E',
  'ST Microelectronics Loongson 2F',
  'Cavium Networks Octeon3',
  'Imagination interAptiv MR2',
];
/** The application-specific extensions. */
const ASE_BITS = {
  'DSP ASE': 0x1,
  'DSP R2 ASE': 0x2,
  'DSP R3 ASE': 0x2000,
  'Enhanced VA Scheme': 0x4,
  'MCU (MicroController) ASE': 0x8,
  'MDMX ASE': 0x10,
  'MIPS-3D ASE': 0x20,
  'MT ASE': 0x40,
  'SmartMIPS ASE': 0x80,
  'VZ ASE': 0x100,
  'MSA ASE': 0x200,
  'MIPS16 ASE': 0x400,
  'MICROMIPS ASE': 0x800,
  'XPA ASE': 0x1000,
  'MIPS16e2 ASE': 0x4000,
  'CRC ASE': 0x8000,
  'GINV ASE': 0x20000,
  'Loongson MMI ASE': 0x40000,
  'Loongson CAM ASE': 0x80000,
  'Loongson EXT ASE': 0x100000,
  'Loongson EXT2 ASE': 0x200000,
};

const ABI_FLAGS_FIELDS = {
  version: u16,
  isaLevel: u8,
  isaRevision: u8,
  gprSize: u8,
  cpr1Size: u8,
  cpr2Size: u8,
  floatAbi: u8,
  extension: u32,
  ases: u32,
  flags1: u32,
  flags2: u32,
};

function namesOf(bits: Record<string, number>, value: number): string[] {
  return Object.keys(bits).filter((name) => value & bits[name]);
}

export function mipsFlagsText(reader: ElfReader): string {
  const { flags } = reader.header;
  const abi = (flags >> 12) & 0xf;
  const impliedAbi =
    flags & EF_MIPS_ABI2 ? 'abi=N32' : reader.records.bits === 64 ? 'abi=64' : ABIS[0];
  const isa = ISAS[flags >>> 28];
  const words = [
    abi === 0 ? impliedAbi : (ABIS[abi] ?? 'abi unknown'),
    isa ? `mips${isa}` : 'unknown ISA',
    ...namesOf(FEATURE_BITS, flags),
    flags & EF_MIPS_32BITMODE ? '32bitmode' : 'not 32bitmode',
    ...namesOf(CODE_BITS, flags),
  ];
  return `private flags = ${hex(flags)}: [${words.join('] [')}]\n${abiFlagsText(reader)}`;
}

function abiFlagsText(reader: ElfReader): string {
  const index = reader.findSection(SHT.MIPS_ABIFLAGS);
  if (index === 0) return '';
  const layout = record(ABI_FLAGS_FIELDS, reader.records.endianness);
  const abi = layout.read(reader.sectionSource(index), 0, 'the MIPS ABI flags');
  const unknown = Object.values(ASE_BITS).reduce((rest, bit) => rest & ~bit, abi.ases) >>> 0;
  const ases = [...namesOf(ASE_BITS, abi.ases), ...(unknown ? [`Unknown (${hex(unknown)})`] : [])];
  return `
MIPS ABI Flags Version: ${abi.version}

ISA: MIPS${abi.isaLevel}${abi.isaRevision > 1 ? `r${abi.isaRevision}` : ''}
GPR size: ${REGISTER_SIZES[abi.gprSize] ?? -1}
CPR1 size: ${REGISTER_SIZES[abi.cpr1Size] ?? -1}
CPR2 size: ${REGISTER_SIZES[abi.cpr2Size] ?? -1}
FP ABI: ${FLOAT_ABIS[abi.floatAbi] ?? `??? (${abi.floatAbi})`}
ISA Extension: ${EXTENSIONS[abi.extension] ?? `Unknown (${abi.extension})`}
ASEs:
\t${ases.join('\n\t') || 'None'}
FLAGS 1: ${hex(abi.flags1, 8)}
FLAGS 2: ${hex(abi.flags2, 8)}
`;
}
