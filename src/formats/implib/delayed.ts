/**
 * Delay-import libraries. Each import has a descriptor of its own, with tables of one entry, and
 * shares only the DLL's name and handle. GNU's have one pair of tables in `.idata`, which lld makes
 * read-only; these are ordinary data, and need nothing of the linker.
 */
import { ImportType } from '../coff/short-import.js';
import { symbolFor } from '../def/decoration.js';
import { RVA_BASED } from '../pe/constants.js';
import { DELAY_IMPORT_DESCRIPTOR, RUNTIME_FUNCTION } from '../pe/records.js';
import type { ImportEntry } from './imports.js';
import type { LibraryParts, LibrarySymbols } from './library.js';
import type { ImportObjectBuilder } from './object-builder.js';

const resolverOf = ({ head }: LibrarySymbols) => `${head}_resolver`;
const handleOf = ({ head }: LibrarySymbols) => `${head}_handle`;

export function delayedParts(
  entries: readonly ImportEntry[],
  names: LibrarySymbols,
  symbolPrefix: string,
): LibraryParts {
  return {
    head: (object) => addResolver(object, names, symbolFor(object.thunks.helper, symbolPrefix)),
    imports: entries
      .filter(({ type }) => type === ImportType.Code)
      .map((entry) => (object) => addDelayedImport(object, entry, names)),
  };
}

function addResolver(object: ImportObjectBuilder, names: LibrarySymbols, helper: string): void {
  const { draft, code, thunks } = object;
  const data = object.section('.data');
  draft.addSymbol(handleOf(names), { section: data, value: object.appendPointer(data) });
  const start = { symbol: draft.addSymbol(resolverOf(names), { section: code }) };
  object.appendCode(thunks.resolver, { helper: { symbol: draft.addSymbol(helper) } });
  if (!thunks.resolverUnwindInfo) return;
  const unwind = object.section('.xdata', 'rodata');
  const { beginAddress, endAddress, unwindData } = RUNTIME_FUNCTION.fields;
  object.appendRvas(object.section('.pdata', 'rodata'), new Uint8Array(RUNTIME_FUNCTION.size), [
    [beginAddress, start],
    [endAddress, object.placeIn(code)],
    [unwindData, object.placeIn(unwind, unwind.append(thunks.resolverUnwindInfo))],
  ]);
}

function addDelayedImport(
  object: ImportObjectBuilder,
  entry: ImportEntry,
  names: LibrarySymbols,
): void {
  const { draft, code, pointerSize } = object;
  const external = (name: string) => ({ symbol: draft.addSymbol(name) });
  const data = object.section('.data');
  const lookupTable = object.section('.rdata', 'rodata');
  const { fields, size } = DELAY_IMPORT_DESCRIPTOR;
  const descriptor = DELAY_IMPORT_DESCRIPTOR.allocate(1);
  descriptor.set(0, fields.attributes, RVA_BASED);
  object.appendRvas(data, descriptor.bytes, [
    [fields.name, external(names.dllName)],
    [fields.moduleHandle, external(handleOf(names))],
    [fields.importAddressTable, object.placeIn(data, size)],
    [fields.importNameTable, object.placeIn(lookupTable)],
  ]);
  const slot = object.addSymbols(entry, data);
  const type = pointerSize === 8 ? 'abs64' : 'abs32';
  data.addRelocation({ offset: object.appendPointer(data), type, ...object.placeIn(code) });
  object.appendPointer(data);
  object.appendCode(object.thunks.delayedEntry, { slot, resolver: external(resolverOf(names)) });
  object.addLookupEntries(entry, [lookupTable], data.name);
  object.appendPointer(lookupTable);
}
