/** objdump's names for ELF's segment types and dynamic tags. */
import { hex } from '../../bytes/numbers.js';
import { DT, EM, PT } from '../../formats/elf/constants.js';
import { mipsTagName } from '../objdump/elf/mips.js';

const SEGMENT_TYPES: Record<number, string> = {
  [PT.GNU_EH_FRAME]: 'EH_FRAME',
  [PT.GNU_STACK]: 'STACK',
  [PT.GNU_RELRO]: 'RELRO',
  0x6474e554: 'SFRAME',
};

/** The tags that nothing but a listing has a use for. */
const RARE_TAGS: Record<number, string> = {
  0x6ffffdf8: 'CHECKSUM',
  0x6ffffdf9: 'PLTPADSZ',
  0x6ffffdfa: 'MOVEENT',
  0x6ffffdfb: 'MOVESZ',
  0x6ffffdfc: 'FEATURE',
  0x6ffffdfd: 'POSFLAG_1',
  0x6ffffdfe: 'SYMINSZ',
  0x6ffffdff: 'SYMINENT',
  0x6ffffefa: 'CONFIG',
  0x6ffffefd: 'PLTPAD',
  0x6ffffefe: 'MOVETAB',
  0x6ffffeff: 'SYMINFO',
  0x7ffffffe: 'USED',
};

const STRING_TAGS = /^(NEEDED|SONAME|RPATH|RUNPATH|CONFIG|DEPAUDIT|AUDIT|AUXILIARY|FILTER)$/;

export function segmentTypeName(type: number): string {
  return (type <= PT.TLS ? PT[type] : SEGMENT_TYPES[type]) ?? `0x${hex(type)}`;
}

export function dynamicTagName(tag: number, machine: EM): string {
  const isUnnamed = tag === DT.TLSDESC_PLT || tag === DT.TLSDESC_GOT;
  const name = isUnnamed ? undefined : (DT[tag] ?? RARE_TAGS[tag]);
  return name ?? (machine === EM.MIPS ? mipsTagName(tag) : undefined) ?? `0x${hex(tag)}`;
}

/** Whether the value of the tag with this name is an offset in the dynamic string table. */
export function isStringTag(name: string): boolean {
  return STRING_TAGS.test(name);
}
