/** objdump's names for ELF's segment types and dynamic tags. */
import { hex } from '../../bytes/numbers.js';
import { DT, EM, PT } from '../../formats/elf/constants.js';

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

const FIRST_MIPS_TAG = 0x70000000;
/**
 * In order from the first tag. A dash is a number that has no name; GNU keeps some `DT_` prefixes.
 */
const MIPS_TAGS = `- RLD_VERSION TIME_STAMP ICHECKSUM IVERSION FLAGS BASE_ADDRESS MSYM CONFLICT LIBLIST
  LOCAL_GOTNO CONFLICTNO - - - - LIBLISTNO SYMTABNO UNREFEXTNO GOTSYM HIPAGENO - RLD_MAP DELTA_CLASS
  DELTA_CLASS_NO DELTA_INSTANCE DELTA_INSTANCE_NO DELTA_RELOC DELTA_RELOC_NO DELTA_SYM DELTA_SYM_NO
  - DELTA_CLASSSYM DELTA_CLASSSYM_NO CXX_FLAGS PIXIE_INIT SYMBOL_LIB LOCALPAGE_GOTIDX LOCAL_GOTIDX
  HIDDEN_GOTIDX PROTECTED_GOT_IDX OPTIONS INTERFACE DT_DYNSTR_ALIGN DT_INTERFACE_SIZE
  DT_RLD_TEXT_RESOLVE_ADDR DT_PERF_SUFFIX DT_COMPACT_SIZE DT_GP_VALUE DT_AUX_DYNAMIC DT_PLTGOT -
  DT_RWPLT RLD_MAP_REL DT_XHASH`;

const STRING_TAGS = /^(NEEDED|SONAME|RPATH|RUNPATH|CONFIG|DEPAUDIT|AUDIT|AUXILIARY|FILTER)$/;

export function segmentTypeName(type: number): string {
  return (type <= PT.TLS ? PT[type] : SEGMENT_TYPES[type]) ?? `0x${hex(type)}`;
}

export function dynamicTagName(tag: number, machine: EM): string {
  const isUnnamed = tag === DT.TLSDESC_PLT || tag === DT.TLSDESC_GOT;
  const name = isUnnamed ? undefined : (DT[tag] ?? RARE_TAGS[tag]);
  return name ?? (machine === EM.MIPS ? mipsTagName(tag) : undefined) ?? `0x${hex(tag)}`;
}

function mipsTagName(tag: number): string | undefined {
  const name = MIPS_TAGS.split(/\s+/)[tag - FIRST_MIPS_TAG] ?? '-';
  return name === '-' ? undefined : name.replace(/^(DT_)?/, '$1MIPS_');
}

/** Whether the value of the tag with this name is an offset in the dynamic string table. */
export function isStringTag(name: string): boolean {
  return STRING_TAGS.test(name);
}
