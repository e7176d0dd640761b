/** Opens winebuild's input files and tells them apart. */
import type { FileSystem } from '../bytes/environment.js';
import { ObjkitError } from '../bytes/error.js';
import { joinPath } from '../bytes/paths.js';
import type { ByteSource } from '../bytes/source.js';
import { parseDef } from '../formats/def/parse.js';
import { mergeResources } from '../formats/res/merge.js';
import { isResFile, readResFile } from '../formats/res/res-file.js';
import { describeResource, type Resource } from '../formats/res/resource.js';
import { HEAD_SIZE } from '../model/target.js';
import { moduleFileName } from './module/module.js';
import type { WinebuildOptions } from './options.js';
import { specFromDef } from './spec/from-def.js';
import { parseSpec } from './spec/parse.js';
import type { Spec } from './spec/spec.js';
import type { WineTarget } from './target.js';

/** A DLL to import from, as a .def file describes it. */
export interface DefLibrary {
  readonly dll: string;
  readonly spec: Spec;
}

export interface Inputs {
  /** Objects and archives, in order. */
  readonly objects: readonly ByteSource[];
  readonly defLibraries: readonly DefLibrary[];
  /** Merged and sorted. */
  readonly resources: readonly Resource[];
}

const isDefFile = ({ name }: ByteSource) => name.endsWith('.def');
const isResources = (source: ByteSource) => isResFile(source.head(HEAD_SIZE));

export function openFile(path: string, files: FileSystem): ByteSource {
  const source = files.open(path);
  if (!source) throw new ObjkitError('io', 'No such file or directory', { file: path });
  return source;
}

export function readSpec(source: ByteSource, target: WineTarget, win16 = false): Spec {
  const bytes = source.read(0, source.size);
  if (!isDefFile(source))
    return parseSpec(bytes, { file: source.name, machine: target.machine, win16 });
  return { ...specFromDef(parseDef(bytes, source.name), target, source.name), win16 };
}

export function readInputs(
  options: WinebuildOptions,
  target: WineTarget,
  files: FileSystem,
): Inputs {
  const { inputs = [], libraries = [], libraryPaths = [], resourceFiles = [] } = options;
  const sources = [
    ...inputs.map((path) => openFile(path, files)),
    ...libraries.map((name) => findLibrary(name, libraryPaths, files)),
  ];
  const rest = sources.filter((source) => !isDefFile(source));
  return {
    objects: rest.filter((source) => !isResources(source)),
    defLibraries: sources.filter(isDefFile).map((source) => readDefLibrary(source, target)),
    resources: readResources([
      ...resourceFiles.map((path) => openFile(path, files)),
      ...rest.filter(isResources),
    ]),
  };
}

function findLibrary(name: string, folders: readonly string[], files: FileSystem): ByteSource {
  const candidates = [`lib${name}.def`, `lib${name}.a`];
  for (const folder of folders) {
    for (const candidate of candidates) {
      const source = files.open(joinPath(folder, candidate));
      if (source) return source;
    }
  }
  throw new ObjkitError('io', `cannot find -l${name}: no -L folder has ${candidates.join(' or ')}`);
}

function readDefLibrary(source: ByteSource, target: WineTarget): DefLibrary {
  const spec = readSpec(source, target);
  const name = moduleFileName({ mode: 'dll', exports: source.name }, spec);
  return { dll: spec.moduleName ? name : name.replace(/^lib(?=[^.])/, ''), spec };
}

function readResources(sources: readonly ByteSource[]): Resource[] {
  const all = sources.flatMap((source) => readResFile(source).map((each) => ({ ...each, source })));
  return mergeResources(all, (kept, dropped) => {
    const reason = `duplicate resource (${describeResource(dropped)}): ${kept.source.name} has it too`;
    throw dropped.source.error('link', reason);
  });
}
