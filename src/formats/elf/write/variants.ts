/** The ELF targets that a new object can be made for, and the header that each starts with. */
import type { Endianness } from '../../../bytes/arrays.js';
import { lazy } from '../../../bytes/lazy.js';
import type { Draft } from '../../../model/draft/draft.js';
import type { TargetVariant } from '../../../model/target.js';
import { ELF_MAGIC, ELFCLASS, ELFDATA, EM, ET, EV_CURRENT } from '../constants.js';
import { describeMachine } from '../machines.js';
import type { ElfHeader } from '../native.js';
import { elfRecords, type ElfRecords } from '../records.js';

const EF_ARM_EABI_VERSION_5 = 0x05000000;
const EF_PPC64_ABI_VERSION_2 = 2;

type Shape = readonly [machine: number, bits: 32 | 64, order: Endianness, flags?: number];

/** A machine's usual shape comes first. */
const SHAPES: readonly Shape[] = [
  [EM.X86_64, 64, 'little'],
  [EM.X86_64, 32, 'little'],
  [EM.I386, 32, 'little'],
  [EM.AARCH64, 64, 'little'],
  [EM.AARCH64, 64, 'big'],
  [EM.ARM, 32, 'little', EF_ARM_EABI_VERSION_5],
  [EM.ARM, 32, 'big', EF_ARM_EABI_VERSION_5],
  [EM.RISCV, 64, 'little'],
  [EM.RISCV, 32, 'little'],
  [EM.PPC64, 64, 'big'],
  [EM.PPC64, 64, 'little', EF_PPC64_ABI_VERSION_2],
  [EM.PPC, 32, 'big'],
  [EM.PPC, 32, 'little'],
  [EM.S390, 64, 'big'],
  [EM.S390, 32, 'big'],
  [EM.MIPS, 32, 'big'],
  [EM.MIPS, 32, 'little'],
  [EM.MIPS, 64, 'big'],
  [EM.MIPS, 64, 'little'],
  [EM.SPARCV9, 64, 'big'],
  [EM.SPARC, 32, 'big'],
  [EM.M68K, 32, 'big'],
  [EM.NONE, 64, 'little'],
  [EM.NONE, 64, 'big'],
  [EM.NONE, 32, 'little'],
  [EM.NONE, 32, 'big'],
];

function blankHeader(records: ElfRecords, machine: number, flags = 0): ElfHeader {
  return {
    ...records.header.decode(new Uint8Array(records.header.size)),
    magic: ELF_MAGIC,
    class: records.bits === 64 ? ELFCLASS.ELF64 : ELFCLASS.ELF32,
    data: records.endianness === 'little' ? ELFDATA.LSB : ELFDATA.MSB,
    identVersion: EV_CURRENT,
    type: ET.REL,
    machine,
    version: EV_CURRENT,
    flags,
    ehsize: records.header.size,
  };
}

/** The header that each target was made from, which a draft for it starts with. */
const baseHeaders = new WeakMap<TargetVariant, ElfHeader>();

/** The target of the files that have this header. */
export function variantOf(header: ElfHeader, records: ElfRecords): TargetVariant {
  const { targetName: name, machine, howtos } = describeMachine({ header, records });
  const variant = { name, format: 'elf', machine, symbolPrefix: '', howtos: howtos() };
  baseHeaders.set(variant, header);
  return variant;
}

export const elfVariants = lazy(() =>
  SHAPES.map(([machine, bits, order, flags]) => {
    const records = elfRecords(bits, order);
    return variantOf(blankHeader(records, machine, flags), records);
  }),
);

export function recordsOf({ target: { machine } }: Draft): ElfRecords {
  return elfRecords(machine.bits, machine.endianness);
}

/** A draft's `e_machine`. */
export function machineOf({ native, target }: Draft): number {
  const hinted = native?.format === 'elf' ? native.machine : undefined;
  return hinted ?? baseHeaders.get(target)?.machine ?? EM.NONE;
}

/** A draft's header, but for where its tables are. */
export function headerOf(draft: Draft): ElfHeader {
  const blank = baseHeaders.get(draft.target) ?? blankHeader(recordsOf(draft), EM.NONE);
  const hints = draft.native?.format === 'elf' ? draft.native : {};
  return { ...blank, ...hints, entry: draft.startAddress };
}
