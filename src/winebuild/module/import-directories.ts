/**
 * The import and delay-import directories of a Winelib module, and a thunk for each function.
 * Defining the thunks keeps the final link from taking anything out of the import libraries.
 */
import type { WineCode } from '../../arch/wine.js';
import { IMPORT_PREFIX } from '../../formats/def/decoration.js';
import { Directory, RVA_BASED } from '../../formats/pe/constants.js';
import { DELAY_IMPORT_DESCRIPTOR, IMPORT_DESCRIPTOR } from '../../formats/pe/records.js';
import { privateLabel, rva, type Assembly, type Value } from '../assembly/assembly.js';
import type { ImportedDll } from '../imports/resolve.js';
import { directoryBounds } from './directory-bounds.js';

/** In libwinecrt0.a. It loads a DLL and fills the slot of one of its functions. */
export const DELAY_LOAD_HELPER = '__delayLoadHelper2';

/** A DLL with the labels of its tables. */
type Tables = ImportedDll & Record<'name' | 'lookup' | 'slots' | 'descriptor' | 'handle', string>;

function withLabels(dlls: readonly ImportedDll[], prefix: string): Tables[] {
  return dlls.map((dll, index) => {
    const label = (part: string) => privateLabel(prefix, index, part);
    const tables = { name: label('name'), lookup: label('lookup'), slots: label('slots') };
    return { ...dll, ...tables, descriptor: label('descriptor'), handle: label('handle') };
  });
}

const hintNameLabel = ({ name }: Tables, index: number) => `${name}_${index}`;

export function addImportDirectory(
  assembly: Assembly,
  code: WineCode,
  dlls: readonly ImportedDll[],
): void {
  const tables = withLabels(dlls, 'import');
  const { start, end } = directoryBounds(Directory.Import);
  const section = assembly.section('.data').align().label(start);
  for (const { name, lookup, slots } of tables) {
    const rvas = { originalFirstThunk: rva(lookup), name: rva(name), firstThunk: rva(slots) };
    section.record(IMPORT_DESCRIPTOR, rvas);
  }
  section.zeros(IMPORT_DESCRIPTOR.size).label(end);
  for (const dll of tables) addTables(assembly, code, dll, lookupEntries(assembly, dll));
}

export function addDelayImportDirectory(
  assembly: Assembly,
  code: WineCode,
  dlls: readonly ImportedDll[],
): void {
  const tables = withLabels(dlls, 'delay');
  const { start, end } = directoryBounds(Directory.DelayImport);
  const section = assembly.section('.data').align().label(start);
  for (const { name, lookup, slots, descriptor, handle } of tables) {
    section.label(descriptor).record(DELAY_IMPORT_DESCRIPTOR, {
      attributes: RVA_BASED,
      name: rva(name),
      moduleHandle: rva(handle),
      importAddressTable: rva(slots),
      importNameTable: rva(lookup),
    });
  }
  section.zeros(DELAY_IMPORT_DESCRIPTOR.size).label(end);
  for (const [index, dll] of tables.entries()) {
    section.align().label(dll.handle).pointer(0);
    const resolver = `__wine_delay_load_${index}`;
    assembly.addFunction(resolver, code.resolver(dll.descriptor, DELAY_LOAD_HELPER));
    const entries = dll.functions.map(({ symbol }) => {
      const entry = `__wine_delay_imp_${symbol}`;
      assembly.addFunction(entry, code.delayedEntry(IMPORT_PREFIX + symbol, resolver));
      return { symbol: entry };
    });
    addTables(assembly, code, dll, entries);
  }
}

function lookupEntries({ pointerSize }: Assembly, dll: Tables): Value[] {
  const ordinalFlag = 1n << BigInt(pointerSize * 8 - 1);
  return dll.functions.map(({ ordinal }, index) =>
    ordinal === undefined ? rva(hintNameLabel(dll, index)) : ordinalFlag | BigInt(ordinal),
  );
}

/** `unbound` is what the slots hold until the loader or the helper fills them. */
function addTables(
  assembly: Assembly,
  code: WineCode,
  dll: Tables,
  unbound: readonly Value[],
): void {
  const section = assembly.section('.data').align().label(dll.lookup);
  for (const entry of lookupEntries(assembly, dll)) section.pointer(entry);
  section.pointer(0).label(dll.slots);
  for (const [index, { symbol }] of dll.functions.entries()) {
    section.label(IMPORT_PREFIX + symbol).pointer(unbound[index]);
    assembly.addFunction(symbol, code.jumpThrough(IMPORT_PREFIX + symbol), 'hidden');
  }
  section.pointer(0);
  for (const [index, { symbol, ordinal }] of dll.functions.entries()) {
    if (ordinal !== undefined) continue;
    section.align(2).label(hintNameLabel(dll, index)).field(2, 0, 'hint').string(symbol);
  }
  section.label(dll.name).string(dll.dll);
}
