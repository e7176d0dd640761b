/** Tells plugins and Node addons by the names that their hosts look for. */
import { viewOf } from '../../bytes/arrays.js';
import { cString, hasPrefix } from '../../bytes/names.js';
import { SHN } from '../../formats/elf/constants.js';
import type { ElfSymbols } from '../../formats/elf/symbol-reader.js';
import { Directory, RVA_SIZE } from '../../formats/pe/constants.js';
import type { PeDirectories } from '../../formats/pe/directories.js';
import { EXPORT_DIRECTORY } from '../../formats/pe/records.js';
import type { Identity } from './identity.js';

/** Those of a library's names that may tell what it is for. */
export interface TellingNames {
  readonly exported: readonly string[];
  readonly imported: readonly string[];
}

export const NO_NAMES: TellingNames = { exported: [], imported: [] };

const NODE_ENTRY = /^(napi|node)_register_module_v\d+$/;
/** Older addons export nothing, and call one of these from a constructor. */
const NODE_REGISTRARS = ['napi_module_register', 'node_module_register'];
/** Only the names that start so are decoded. */
const TELLING_PREFIXES = [
  'VSTPluginMain',
  'main',
  'GetPluginFactory',
  'clap_entry',
  'napi_',
  'node_',
];
const LONGEST_TELLING_NAME = 64;
/** Export names that are spread over more than this are read one by one. */
const LARGEST_NAME_SPAN = 1 << 24;
const IN_BUNDLE = /^(.*\.vst3)[/\\]+Contents[/\\]+[^/\\]+-(?:win|linux)[/\\]+[^/\\]+$/is;

const INITIALS = new Set(TELLING_PREFIXES.map((prefix) => prefix.charCodeAt(0)));

function isTelling(strings: Uint8Array, start: number): boolean {
  return (
    INITIALS.has(strings[start]) &&
    TELLING_PREFIXES.some((prefix) => hasPrefix(strings, start, prefix))
  );
}

const nameAt = (strings: Uint8Array, start: number) =>
  cString(strings.subarray(start, start + LONGEST_TELLING_NAME));

export function elfNames({ count, strings, name, section }: ElfSymbols): TellingNames {
  const [exported, imported]: string[][] = [[], []];
  for (let row = 0; row < count; row++) {
    if (!isTelling(strings, name[row])) continue;
    (section[row] === SHN.UNDEF ? imported : exported).push(nameAt(strings, name[row]));
  }
  return { exported, imported };
}

/** Imports cost far more to read than export names, so only a file named `.node` has them read. */
export function peNames(module: PeDirectories, path: string): TellingNames {
  const imports = /\.node$/i.test(path) ? [...module.imports, ...module.delayImports] : [];
  const imported = imports.flatMap(({ symbols }) => symbols.flatMap(({ name }) => name ?? []));
  return { exported: tellingExports(module), imported };
}

/** Linkers put the names side by side, so one read gets them all. */
function tellingExports(module: PeDirectories): string[] {
  const { rva } = module.dataDirectories[Directory.Export];
  if (rva === 0) return [];
  const { memory } = module;
  const directory = EXPORT_DIRECTORY.table(
    memory.read(rva, EXPORT_DIRECTORY.size, 'the export directory'),
  );
  const count = directory.get(0, EXPORT_DIRECTORY.fields.numberOfNames);
  if (count === 0) return [];
  const tableRva = directory.get(0, EXPORT_DIRECTORY.fields.addressOfNames);
  const table = viewOf(memory.read(tableRva, count * RVA_SIZE, 'the export name table'));
  const starts = new Uint32Array(count)
    .map((_, row) => table.getUint32(row * RVA_SIZE, true))
    .sort();
  const [first, span] = [starts[0], starts[count - 1] - starts[0]];
  const available = memory.available(first);
  if (span >= Math.min(available, LARGEST_NAME_SPAN)) {
    return module.exports?.symbols.flatMap(({ name }) => name ?? []) ?? [];
  }
  const strings = memory.read(
    first,
    Math.min(span + LONGEST_TELLING_NAME, available),
    'the export names',
  );
  const telling = starts.filter((start) => isTelling(strings, start - first));
  return Array.from(telling, (start) => nameAt(strings, start - first));
}

export function isNodeAddon({ exported, imported }: TellingNames): boolean {
  return (
    exported.some((name) => NODE_ENTRY.test(name)) ||
    imported.some((name) => NODE_REGISTRARS.includes(name))
  );
}

/** A host goes by a library's extension first, and then asks for that format's entry point. */
export function pluginOf(
  paths: readonly [shown: string, real: string],
  { exported }: TellingNames,
): Pick<Identity, 'plugin' | 'bundle'> {
  const extension = /\.(\w+)$/.exec(paths[0])?.[1].toLowerCase();
  const has = (name: string) => exported.includes(name);
  if (has('GetPluginFactory')) {
    const bundle = paths.map((path) => IN_BUNDLE.exec(path)?.[1]).find(Boolean) ?? null;
    if (extension === 'vst3' || (bundle && extension === 'so')) return { plugin: 'vst3', bundle };
  }
  if (extension === 'clap' && has('clap_entry')) return { plugin: 'clap', bundle: null };
  // Many ELF libraries export a `main` that means nothing.
  const isVst2 =
    extension === 'dll'
      ? has('VSTPluginMain') || has('main')
      : extension === 'so' && has('VSTPluginMain');
  return { plugin: isVst2 ? 'vst2' : null, bundle: null };
}
