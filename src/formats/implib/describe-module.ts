/** Gathers a module's exports from the inputs of `dlltool`. */
import type { Environment } from '../../bytes/environment.js';
import { ObjkitError } from '../../bytes/error.js';
import { baseName } from '../../bytes/paths.js';
import type { ByteSource } from '../../bytes/source.js';
import type { ObjectFile } from '../../model/object-file.js';
import { Archive } from '../archive/archive.js';
import { emptyDefinition, type DefExport, type ModuleDefinition } from '../def/definition.js';
import { mergeExports, stdcallAlias } from '../def/exports.js';
import { parseDef } from '../def/parse.js';
import { readBinary, readObject } from '../registry.js';
import { definitionOfDll } from './from-dll.js';
import { globalExports, markedExports } from './from-objects.js';
import { defaultSymbolPrefix, type ImportMachine } from './imports.js';
import { isPrivateName } from './private-names.js';

/** How to find a module's exports. */
export interface DescribeOptions {
  /** The DLL's file name, over what the inputs say. */
  readonly dllName?: string;
  /** By default that of the inputs, or else x86-64. */
  readonly machine?: ImportMachine;
  /** Whether a C name's symbol starts with an underscore. By default, only on i386. */
  readonly leadingUnderscore?: boolean;
  /** Exports every global symbol of the objects, and not only those marked `dllexport`. */
  readonly exportAllSymbols?: boolean;
  readonly excludeSymbols?: readonly string[];
  /** Exports `DllMain` and its like too. */
  readonly noDefaultExcludes?: boolean;
  /** Exports an object's `f@8` as `f` too. */
  readonly addStdcallAlias?: boolean;
}

/** A module's exports, and the machine that they are for. */
export interface ModuleDescription {
  readonly definition: ModuleDefinition & { name: string };
  readonly machine: ImportMachine;
  readonly symbolPrefix: string;
}

/** Gathers the exports of a .def file and of `binaries`: objects, archives of them, or a DLL. */
export function describeModule(
  def: ByteSource | undefined,
  binaries: readonly ByteSource[],
  options: DescribeOptions,
  environment: Environment,
): ModuleDescription {
  const files = binaries.flatMap((source) => readAll(source, environment));
  const machine = options.machine ?? machineOf(files[0]);
  const { leadingUnderscore = defaultSymbolPrefix(machine) !== '' } = options;
  const symbolPrefix = leadingUnderscore ? '_' : '';
  const stated = def ? parseDef(def.read(0, def.size), def.name) : emptyDefinition();
  const dlls = files
    .filter(({ format }) => format === 'pe')
    .map(({ source }) => definitionOfDll(source));
  if (dlls.length > 1) throw new ObjkitError('usage', 'only one DLL can be described at a time');
  const found = files
    .filter(({ format }) => format !== 'pe')
    .flatMap((file) => objectExports(file, symbolPrefix, options));
  const exports = mergeExports([stated.exports, dlls[0]?.exports ?? [], found].flat());
  const fallback = baseName((def ?? binaries[0])?.name ?? 'a').replace(/(\.\w*)?$/, '.dll');
  const name = options.dllName ?? stated.name ?? dlls[0]?.name ?? fallback;
  return { definition: { ...stated, name, exports }, machine, symbolPrefix };
}

function readAll(source: ByteSource, environment: Environment): ObjectFile[] {
  const binary = readBinary(source, environment);
  const files =
    binary instanceof Archive
      ? [...binary].map((member) => readObject(member.open(), environment))
      : [binary];
  const foreign = files.find(({ targetName }) => !/^pei?-/.test(targetName));
  if (foreign)
    throw foreign.source.error('unsupported', `is ${foreign.targetName}, and not a Windows file`);
  return files;
}

function machineOf(file: ObjectFile | undefined): ImportMachine {
  if (!file) return 'x86-64';
  const { name } = file.machine;
  if (name === 'x86-64' || name === 'i386') return name;
  throw file.source.error(
    'unsupported',
    `is for ${name}; give -m to describe it for x86-64 or i386`,
  );
}

function objectExports(
  file: ObjectFile,
  symbolPrefix: string,
  options: DescribeOptions,
): DefExport[] {
  const { exportAllSymbols, excludeSymbols = [], noDefaultExcludes, addStdcallAlias } = options;
  const isExcluded = (symbol: string, name: string) =>
    excludeSymbols.includes(name) ||
    (noDefaultExcludes ? symbol.startsWith('.') : isPrivateName(symbol, name));
  const all = markedExports(file, symbolPrefix).concat(
    exportAllSymbols ? globalExports(file, symbolPrefix, isExcluded) : [],
  );
  return addStdcallAlias ? all.flatMap((entry) => [entry, stdcallAlias(entry) ?? []].flat()) : all;
}
