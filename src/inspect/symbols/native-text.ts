/** What listings say of a symbol from its format's own fields. */
import { SHN, STT, symbolType } from '../../formats/elf/constants.js';
import type { NativeSymbol } from '../../model/native.js';
import { StorageClass } from '../../formats/coff/constants.js';
import { SpecialSection } from '../../model/section.js';
import type { SymbolTable } from '../../model/symbol.js';

const FIRST_OS_TYPE = 10;
const FIRST_PROCESSOR_TYPE = 13;
/** By the derived type, which is the second hex digit of a COFF symbol's type. */
const COFF_TYPES = ['None', 'Pointer', 'Function', 'Array'];

/** The type column of nm's System V format. Nothing for a format that has no types. */
export function symbolTypeName(native: NativeSymbol): string | undefined {
  if (native.format === 'elf') return elfTypeName(symbolType(native.info));
  if (native.format !== 'coff') return undefined;
  return native.storageClass === StorageClass.File ? 'File' : COFF_TYPES[(native.type >> 4) & 3];
}

function elfTypeName(type: number): string {
  if (type <= STT.TLS) return STT[type];
  if (type >= FIRST_PROCESSOR_TYPE) return `<processor specific>: ${type}`;
  return `${type >= FIRST_OS_TYPE ? '<OS specific>' : '<unknown>'}: ${type}`;
}

/** The name of a symbol's section. Some machines have more than one kind of common section. */
export function sectionNameOf({ columns, sections }: SymbolTable, row: number): string {
  const native = columns.section[row] === SpecialSection.Common ? columns.native(row) : undefined;
  const shndx = native?.format === 'elf' ? native.shndx : undefined;
  if (shndx === SHN.X86_64_LCOMMON) return 'LARGE_COMMON';
  return shndx === SHN.MIPS_SCOMMON ? '.scommon' : sections.resolve(columns.section[row]).name;
}
