/** winebuild's modes that make a new file. */
import type { Environment } from '../bytes/environment.js';
import { ObjkitError } from '../bytes/error.js';
import { encodeName } from '../bytes/names.js';
import { baseName } from '../bytes/paths.js';
import { MemorySink } from '../bytes/sink.js';
import type { NewMember } from '../formats/archive/write/members.js';
import { encodeResFile } from '../formats/res/res-file.js';
import { writeArchive } from '../formats/archive/write/archive.js';
import type { Warn } from '../model/target.js';
import { Assembly } from './assembly/assembly.js';
import { assemble } from './assembly/object.js';
import { printAssembly } from './assembly/print.js';
import { buildDataOnlyModule, buildPlaceholder } from './image/image.js';
import { resolveImports } from './imports/resolve.js';
import { openFile, readInputs, readSpec } from './inputs.js';
import { importMembers } from './libraries.js';
import { describePeModule, describeWinelibModule } from './module/describe.js';
import { moduleFileName, type WineModule } from './module/module.js';
import { addResourceDirectory } from './module/resource-directory.js';
import type { WinebuildMode, WinebuildOptions } from './options.js';
import { checkSpec } from './spec/check.js';
import { printDef } from './spec/print-def.js';
import type { Spec } from './spec/spec.js';
import { DEFAULT_TARGET, type WineTarget } from './target.js';

interface Job {
  readonly options: WinebuildOptions;
  readonly target: WineTarget;
  readonly environment: Environment;
  readonly warn: Warn;
}

const NO_EXPORTS: Spec = { win16: false, entries: [], apiSets: [] };

const MODES: Record<WinebuildMode, (job: Job) => Uint8Array> = {
  dll: buildModule,
  exe: buildModule,
  def: buildDef,
  implib: (job) => buildArchive(job, importMembers(loadExporter(job))),
  staticlib: (job) => buildArchive(job, []),
  resources: buildResources,
};

/** Returns the output's bytes. `warn` hears what the command prints under `--warnings`. */
export function runWinebuild(
  options: WinebuildOptions,
  environment: Environment,
  warn: Warn,
): Uint8Array {
  const { mode, target = DEFAULT_TARGET } = options;
  if (!Object.hasOwn(MODES, mode)) throw new ObjkitError('usage', `unknown mode '${mode}'`);
  return MODES[mode]({ options, target, environment, warn });
}

/** The module without its resources. */
function loadModule({ options, target, environment, warn }: Job): WineModule {
  const { exports, win16, dataOnly = false } = options;
  const source = exports === undefined ? undefined : openFile(exports, environment.files);
  const spec = source ? readSpec(source, target, win16) : NO_EXPORTS;
  checkSpec(spec, dataOnly, warn);
  return { options, target, spec, fileName: moduleFileName(options, spec), resources: [] };
}

function loadExporter(job: Job): WineModule {
  const { exports, mode } = job.options;
  if (exports !== undefined) return loadModule(job);
  throw new ObjkitError('usage', `--${mode} needs a .spec or .def file: name it with -E`);
}

function buildModule(job: Job): Uint8Array {
  const { options, target, environment, warn } = job;
  if (options.win16) {
    throw new ObjkitError('unsupported', 'cannot generate the 16-bit code of a Win16 module');
  }
  const inputs = readInputs(options, target, environment.files);
  const module = { ...loadModule(job), resources: inputs.resources };
  if (options.fakeModule) return buildPlaceholder(module);
  if (options.dataOnly) return buildDataOnlyModule(module);
  const assembly =
    target.format === 'elf'
      ? describeWinelibModule(module, resolveImports(module, inputs, environment, warn))
      : describePeModule(module);
  return options.output?.endsWith('.o') ? assemble(assembly) : encodeName(printAssembly(assembly));
}

function buildDef(job: Job): Uint8Array {
  const [stray] = job.options.inputs ?? [];
  if (stray) throw new ObjkitError('usage', `--def takes its file from -E, not as '${stray}'`);
  const { spec, fileName } = loadExporter(job);
  return encodeName(printDef(spec, fileName, job.target, job.options.killAt));
}

/** The input files follow the generated members. */
function buildArchive({ options, environment }: Job, generated: NewMember[]): Uint8Array {
  const given = (options.inputs ?? []).map((path) => ({
    name: baseName(path),
    contents: openFile(path, environment.files),
  }));
  const sink = new MemorySink();
  writeArchive([...generated, ...given], sink, environment);
  return sink.bytes;
}

/** Only PE linkers take resources from an object, so it is COFF whatever the target's format. */
function buildResources({ options, target, environment }: Job): Uint8Array {
  const { objects, resources } = readInputs(options, target, environment.files);
  if (objects.length > 0) throw objects[0].error('unrecognized', 'not a Win32 .res file');
  if (resources.length === 0)
    throw new ObjkitError('usage', '--resources needs a .res file with a resource in it');
  if (options.output?.endsWith('.res')) return encodeResFile(resources);
  const assembly = new Assembly({ ...target, format: 'coff' });
  addResourceDirectory(assembly, resources);
  return assemble(assembly);
}
