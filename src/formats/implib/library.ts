/**
 * Import libraries in GNU's form: a head object that starts the DLL's tables, one object for each
 * import, and a tail that ends them. Linkers sort these by the members' names.
 */
import { ByteWriter } from '../../bytes/writer.js';
import type { NewMember } from '../archive/write/members.js';
import { delayedParts } from './delayed.js';
import { defaultSymbolPrefix, type ImportEntry, type ImportMachine } from './imports.js';
import { ImportObjectBuilder, type Referent } from './object-builder.js';

/** What to make an import library of. */
export interface ImportLibrary {
  /** The DLL's file name. */
  readonly dll: string;
  readonly machine: ImportMachine;
  readonly entries: readonly ImportEntry[];
  /** Loads the DLL at the first call into it. Data cannot wait for that, and is left out. */
  readonly delayed?: boolean;
  /** Sets its own symbols apart from those of the other libraries in a link. The default is `dll`. */
  readonly label?: string;
  /** What C symbols start with, if not the machine's usual. */
  readonly symbolPrefix?: string;
}

/** What fills one member. */
type MemberMaker = (object: ImportObjectBuilder) => void;

/** The members of an import library that differ between its two kinds. */
export interface LibraryParts {
  readonly head: MemberMaker;
  readonly imports: readonly MemberMaker[];
}

/** The symbols by which a library's members find each other. No linker exports these forms. */
export interface LibrarySymbols {
  readonly head: string;
  readonly dllName: string;
}

const MEMBER_NUMBER_DIGITS = 6;

/** The members of an import library, for `writeArchive`. */
export function importLibraryMembers(library: ImportLibrary): NewMember[] {
  const { dll, machine, entries, delayed, symbolPrefix = defaultSymbolPrefix(machine) } = library;
  const label = (library.label ?? dll).replace(/\W/g, '_');
  const names = { head: `${symbolPrefix}_head_${label}`, dllName: `__${label}_iname` };
  const { head, imports } = delayed
    ? delayedParts(entries, names, symbolPrefix)
    : ordinaryParts(entries, names);
  const member = (suffix: string, fill: MemberMaker) => {
    const object = new ImportObjectBuilder(machine);
    fill(object);
    return { name: `${label}_${suffix}.o`, contents: object.encode() };
  };
  return [
    member('h', head),
    ...imports.map((fill, index) =>
      member(`s${String(index).padStart(MEMBER_NUMBER_DIGITS, '0')}`, fill),
    ),
    member('t', (object) => {
      if (!delayed) object.endTables();
      const value = object.addDllName(dll);
      object.draft.addSymbol(names.dllName, { section: object.section('.idata$7'), value });
    }),
  ];
}

function ordinaryParts(entries: readonly ImportEntry[], names: LibrarySymbols): LibraryParts {
  return {
    head(object) {
      const value = object.addDescriptor({ symbol: object.draft.addSymbol(names.dllName) });
      object.draft.addSymbol(names.head, { section: object.section('.idata$2'), value });
    },
    imports: entries.map((entry) => (object) => {
      object.addImport(entry);
      keepAlive(object, { symbol: object.draft.addSymbol(names.head) });
    }),
  };
}

/** One object with the whole tables of one DLL, as a linker wants for the imports that it used. */
export function importTablesObject({ dll, machine, entries }: ImportLibrary): Uint8Array {
  const object = new ImportObjectBuilder(machine);
  object.addDescriptor(object.placeIn(object.section('.idata$7'), object.addDllName(dll)));
  for (const entry of entries) object.addImport(entry);
  object.endTables();
  return object.encode();
}

/** No import needs the head's address, but a reference keeps it from garbage collection. */
function keepAlive(object: ImportObjectBuilder, head: Referent): void {
  const section = object.section('.idata$7');
  const offset = section.append(new ByteWriter().u32(0).finish());
  section.addRelocation({ offset, type: 'rva32', ...head });
}
