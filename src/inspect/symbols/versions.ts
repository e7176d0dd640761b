/** How listings spell a symbol's version. */
import { cStringEquals } from '../../bytes/names.js';
import { SHT } from '../../formats/elf/constants.js';
import { SymbolFlag } from '../../model/flags.js';
import type { ObjectFile } from '../../model/object-file.js';
import { SpecialSection } from '../../model/section.js';
import type { SymbolTable, SymbolVersion } from '../../model/symbol.js';

/**
 * Whether a file uses symbol versions at all. If so, objdump gives every symbol a column for one.
 */
export function isVersioned({ native }: ObjectFile): boolean {
  if (native.format !== 'elf') return false;
  const has = (type: SHT) => native.dynamicReader().findSection(type) !== 0;
  return has(SHT.GNU_VERSYM) && (has(SHT.GNU_VERDEF) || has(SHT.GNU_VERNEED));
}

function suffix({ columns }: SymbolTable, row: number, { name, isDefault }: SymbolVersion): string {
  return (isDefault && columns.section[row] !== SpecialSection.Undefined ? '@@' : '@') + name;
}

/** What nm puts after a name: `@@V1`, `@V1` or nothing. */
export function versionSuffix(table: SymbolTable, row: number): string {
  const { columns } = table;
  const version = columns.version?.(row);
  // Each version has a symbol of its own name, which would read `V1@@V1`.
  if (!version || cStringEquals(columns.strings, columns.nameOffset[row], version.name)) return '';
  return suffix(table, row, version);
}

/** What objdump puts after a name. Unlike nm, it spells out the base version. */
export function fullVersionSuffix(table: SymbolTable, row: number): string {
  const { columns } = table;
  const version =
    columns.flags[row] & SymbolFlag.Section ? undefined : columns.version?.(row, true);
  return version ? suffix(table, row, version) : '';
}
