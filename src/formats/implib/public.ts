import { checkChoice } from '../../bytes/arguments.js';
import type { Environment } from '../../bytes/environment.js';
import { ObjkitError } from '../../bytes/error.js';
import { portableEnvironment } from '../../bytes/portable.js';
import { MemorySink } from '../../bytes/sink.js';
import { asSource, type ByteSource } from '../../bytes/source.js';
import type { ModuleDefinition } from '../def/definition.js';
import { mergeExports } from '../def/exports.js';
import { definitionOfDll } from './from-dll.js';
import { defaultSymbolPrefix, type ImportMachine } from './imports.js';
import { writeImportLibrary, type ImportLibraryOptions } from './write-module.js';

export type { ImportLibraryOptions, ImportMachine };

/** The exports of a DLL, as a .def file would list them. */
export function readDllDefinition(
  dll: Uint8Array | ByteSource,
): ModuleDefinition & { name: string } {
  return definitionOfDll(asSource(dll));
}

/** An import library in GNU's form, for the DLL that `definition` names and describes. */
export function createImportLibrary(
  definition: ModuleDefinition & { name: string },
  machine: ImportMachine,
  options: ImportLibraryOptions = {},
  environment: Environment = portableEnvironment(),
): Uint8Array {
  if (!definition.name) throw new ObjkitError('usage', 'the definition must name the DLL');
  checkChoice('machine', machine, ['x86-64', 'i386']);
  const sink = new MemorySink();
  const merged = { ...definition, exports: mergeExports(definition.exports) };
  writeImportLibrary(
    { definition: merged, machine, symbolPrefix: defaultSymbolPrefix(machine) },
    options,
    sink,
    environment,
  );
  return sink.bytes;
}
