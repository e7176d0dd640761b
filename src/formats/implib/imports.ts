/** What an import library describes, whatever its form. */
import { IMPORT_PREFIX, symbolFor, undecorated } from '../def/decoration.js';
import type { DefExport } from '../def/definition.js';
import { assignOrdinals, type NumberedExport } from '../def/ordinals.js';
import { ImportType } from '../coff/short-import.js';

/** The machines that objkit has thunks for. */
export type ImportMachine = 'x86-64' | 'i386';

/** One function or variable of a DLL. A `ShortImport` is one too. */
export interface ImportEntry {
  /** As objects refer to it, without `__imp_`. */
  readonly symbol: string;
  /** The name that the DLL exports; nothing for an import by ordinal. */
  readonly importName?: string;
  readonly ordinalOrHint: number;
  readonly type: ImportType;
  /** Further symbols for its entry in the import address table. */
  readonly slotAliases?: readonly string[];
  /** Something else defines its `__imp_` symbol, so only its thunk uses that entry. */
  readonly hasLocalSlot?: boolean;
}

/** How the names in a .def file become symbols, and names in the import table. */
export interface ImportNaming {
  /** Imports `f@8` as `f`. */
  readonly killAt?: boolean;
  /** Puts an underscore before every imported name, or before those of stdcall functions. */
  readonly addUnderscore?: 'all' | 'stdcall';
  /** Also defines each import's symbols with this before its name. */
  readonly aliasPrefix?: string;
  /** Also defines `___imp` and the symbol, as compilers once spelt it. */
  readonly compatibleNames?: boolean;
}

const OLD_IMPORT_PREFIX = '___imp';

/** What C symbols start with by default. */
export function defaultSymbolPrefix(machine: ImportMachine): string {
  return machine === 'i386' ? '_' : '';
}

/** The symbol of an import's entry in the import address table. */
export function slotSymbol({ symbol }: ImportEntry): string {
  return IMPORT_PREFIX + symbol;
}

/** The name under which the DLL exports an entry. */
function tableNameOf({ name, tableName }: DefExport, naming: ImportNaming): string {
  if (tableName !== undefined) return tableName;
  const { killAt, addUnderscore } = naming;
  const isStdcall = name.includes('@');
  const underscored = addUnderscore === 'all' || (addUnderscore === 'stdcall' && isStdcall);
  return (underscored && !name.startsWith('@') ? '_' : '') + (killAt ? undecorated(name) : name);
}

/** The exports as the DLL's table has them: each with its name there, and its ordinal. */
export function exportTableOf(
  exports: readonly DefExport[],
  naming: ImportNaming,
): NumberedExport[] {
  return assignOrdinals(
    exports.map((entry) => ({ ...entry, tableName: tableNameOf(entry, naming) })),
  );
}

/** The imports that a DLL with these exports offers. C symbols start with `symbolPrefix`. */
export function importsOf(
  exports: readonly DefExport[],
  symbolPrefix: string,
  naming: ImportNaming = {},
): ImportEntry[] {
  // On i386 an alias has two underscores, as in GNU's libraries: `_` and the prefix, then `_f`.
  const prefixes =
    naming.aliasPrefix === undefined ? [''] : ['', symbolPrefix + naming.aliasPrefix];
  return exportTableOf(exports, naming)
    .filter((entry) => !entry.private)
    .flatMap((entry) =>
      prefixes.map((prefix) => {
        const symbol = prefix + symbolFor(entry.name, symbolPrefix);
        return {
          symbol,
          importName: entry.noName ? undefined : entry.tableName,
          ordinalOrHint: entry.ordinal,
          type: entry.constant ? ImportType.Const : entry.data ? ImportType.Data : ImportType.Code,
          slotAliases: naming.compatibleNames ? [OLD_IMPORT_PREFIX + symbol] : [],
        };
      }),
    );
}
