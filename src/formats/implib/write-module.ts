/** What `dlltool` makes of a module's exports: an import library, or an object that exports them. */
import type { Environment } from '../../bytes/environment.js';
import type { ByteSink } from '../../bytes/sink.js';
import { symbolFor } from '../def/decoration.js';
import { exportedName } from '../def/ordinals.js';
import { writeArchive } from '../archive/write/archive.js';
import type { ModuleDescription } from './describe-module.js';
import { exportObject } from './export-object.js';
import { exportTableOf, importsOf, type ImportNaming } from './imports.js';
import { importLibraryMembers } from './library.js';

/** How to write an import library. */
export interface ImportLibraryOptions extends ImportNaming {
  /** Loads the DLL at the first call into it. */
  readonly delayed?: boolean;
  /** Sets the library's own symbols apart from those of another for the same DLL. */
  readonly label?: string;
}

export function writeImportLibrary(
  { definition, machine, symbolPrefix }: ModuleDescription,
  options: ImportLibraryOptions,
  sink: ByteSink,
  environment: Environment,
): void {
  const entries = importsOf(definition.exports, symbolPrefix, options);
  const members = importLibraryMembers({
    ...options,
    dll: definition.name,
    machine,
    entries,
    symbolPrefix,
  });
  writeArchive(members, sink, environment);
}

/** An object that gives the module its export table, when it is linked in. */
export function encodeExportsObject(
  { definition, machine, symbolPrefix }: ModuleDescription,
  naming: ImportNaming,
): Uint8Array {
  const entries = exportTableOf(definition.exports, naming).map((entry) => {
    const isForwarder = entry.target?.includes('.') ?? false;
    const { name, target = name, ordinal, noName } = entry;
    return {
      name: noName ? undefined : exportedName(entry),
      ordinal,
      isForwarder,
      target: isForwarder ? target : symbolFor(target, symbolPrefix),
    };
  });
  return exportObject({ module: definition.name, machine, entries });
}
