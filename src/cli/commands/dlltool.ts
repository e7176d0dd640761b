import { encodeName } from '../../bytes/names.js';
import { Archive, isArchive } from '../../formats/archive/archive.js';
import { assignOrdinals } from '../../formats/def/ordinals.js';
import { writeDef } from '../../formats/def/write.js';
import { describeModule } from '../../formats/implib/describe-module.js';
import type { DescribeOptions } from '../../formats/implib/describe-module.js';
import { dllsOfImportLibrary } from '../../formats/implib/identify.js';
import {
  encodeExportsObject,
  writeImportLibrary,
  type ImportLibraryOptions,
} from '../../formats/implib/write-module.js';
import { nodeEnvironment } from '../../host/environment.js';
import { openSource } from '../../host/file-source.js';
import { replaceFile, replaceFileWith } from '../../host/replace-file.js';
import { HEAD_SIZE } from '../../model/target.js';
import { defineCommand } from '../command.js';
import type { Context } from '../context.js';
import { choiceArgument, ignored, refused, usageError, type Option } from '../options.js';

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

interface Settings extends Mutable<DescribeOptions & ImportLibraryOptions> {
  inputDef?: string;
  outputDef?: string;
  outputExp?: string;
  outputLib?: string;
  outputDelaylib?: string;
  identify?: string;
  identifyStrict?: boolean;
  verbose?: boolean;
}

const MACHINES = ['i386:x86-64', 'x86-64', 'x86_64', 'i386'] as const;
const NO_ASSEMBLER = 'no assembler is run, and no temporary file is made';

function set<Key extends keyof Settings>(
  flags: string,
  help: string,
  key: Key,
  value: (text: string) => Settings[Key],
): Option<Settings> {
  return { flags, help, apply: (settings, text) => (settings[key] = value(text)) };
}

const text = (value: string) => value;
const yes = () => true;
const no = () => false;

const OPTIONS: Option<Settings>[] = [
  set('-d, --def, --input-def=FILE', 'Read this .def file', 'inputDef', text),
  set('-l, --output-lib=FILE', 'Write an import library', 'outputLib', text),
  set(
    '-y, --output-delaylib=FILE',
    'Write an import library that loads the DLL on first use',
    'outputDelaylib',
    text,
  ),
  set('-z, --output-def=FILE', 'Write a .def file', 'outputDef', text),
  set('-e, --output-exp=FILE', 'Write an object that holds the export table', 'outputExp', text),
  set('-D, --dll-name, --dllname=NAME', "The DLL's file name", 'dllName', text),
  set(
    '-m, --machine=MACHINE',
    'i386:x86-64 or i386; by default that of the files, or else the first',
    'machine',
    (value) => (choiceArgument(value, '--machine', MACHINES) === 'i386' ? 'i386' : 'x86-64'),
  ),
  set('-k, --kill-at', 'Import f@8 as f', 'killAt', yes),
  set('-A, --add-stdcall-alias', "Export an object's f@8 as f too", 'addStdcallAlias', yes),
  set(
    '-U, --add-underscore',
    'Put an underscore before every imported name',
    'addUnderscore',
    () => 'all',
  ),
  set(
    '--add-stdcall-underscore',
    'Put one before the names of stdcall functions',
    'addUnderscore',
    () => 'stdcall',
  ),
  set(
    '--leading-underscore',
    "A C name's symbol starts with an underscore",
    'leadingUnderscore',
    yes,
  ),
  set('--no-leading-underscore', "A C name's symbol is the name itself", 'leadingUnderscore', no),
  set(
    '-p, --ext-prefix-alias=PREFIX',
    'Also define each import with PREFIX before its name',
    'aliasPrefix',
    text,
  ),
  set(
    '-C, --compat-implib',
    'Also define the ___imp names of old compilers',
    'compatibleNames',
    yes,
  ),
  set('--export-all-symbols', 'Export every global symbol of the objects', 'exportAllSymbols', yes),
  set(
    '--no-export-all-symbols',
    'Export only what is marked or listed (the default)',
    'exportAllSymbols',
    no,
  ),
  {
    flags: '--exclude-symbols=NAME,...',
    help: 'Leave these out of --export-all-symbols',
    apply: (settings, value) =>
      (settings.excludeSymbols = value.split(/[,:]/).concat(settings.excludeSymbols ?? [])),
  },
  set('--no-default-excludes', 'Do not leave out DllMain and its like', 'noDefaultExcludes', yes),
  set(
    '-I, --identify=LIBRARY',
    'Print the name of the DLL that an import library is for',
    'identify',
    text,
  ),
  set('--identify-strict', 'Make it an error if there are several', 'identifyStrict', yes),
  set('-v, --verbose', 'Name each file that is written', 'verbose', yes),
  ignored('--deterministic-libraries', 'libraries are always the same for the same input'),
  ignored('-S, --as=PROGRAM', NO_ASSEMBLER),
  ignored('-f, --as-flags=FLAGS', NO_ASSEMBLER),
  ignored('-n, --nodelete, --no-delete', NO_ASSEMBLER),
  ignored('-t, --temp-prefix=PREFIX', NO_ASSEMBLER),
  refused('--non-deterministic-libraries', 'members never get a time or an owner'),
  refused('-b, --base-file=FILE', 'ld writes base relocations itself'),
  refused('-a, --add-indirect', 'link with the import library instead'),
  refused('-x, --no-idata4', 'Windows needs both import tables'),
  refused('-c, --no-idata5', 'Windows needs both import tables'),
  refused('--use-nul-prefixed-import-tables', 'no loader needs that form'),
];

function identify(path: string, strict: boolean | undefined, { out }: Context): void {
  const source = openSource(path);
  const dlls = isArchive(source.head(HEAD_SIZE))
    ? dllsOfImportLibrary(new Archive(source, nodeEnvironment.files))
    : [];
  if (dlls.length === 0) throw source.error('unrecognized', 'not an import library');
  if (strict && dlls.length > 1)
    throw source.error('usage', `is for ${dlls.length} DLLs, and not for one`);
  for (const dll of dlls) out.line(dll);
}

function writeOutputs(settings: Settings, operands: string[]): void {
  const { inputDef, outputDef, outputExp, outputLib, outputDelaylib } = settings;
  if (inputDef === undefined && operands.length === 0) {
    throw usageError('nothing to read: give a .def file with -d, or objects, or a DLL');
  }
  const def = inputDef === undefined ? undefined : openSource(inputDef);
  const module = describeModule(def, operands.map(openSource), settings, nodeEnvironment);
  const { definition } = module;
  for (const [path, delayed] of [
    [outputLib, false],
    [outputDelaylib, true],
  ] as const) {
    if (path === undefined) continue;
    replaceFile(path, (sink) =>
      writeImportLibrary(module, { ...settings, delayed, label: path }, sink, nodeEnvironment),
    );
  }
  if (outputExp !== undefined) replaceFileWith(outputExp, encodeExportsObject(module, settings));
  if (outputDef !== undefined) {
    replaceFileWith(
      outputDef,
      encodeName(writeDef({ ...definition, exports: assignOrdinals(definition.exports) })),
    );
  }
}

export default defineCommand<Settings>({
  name: 'dlltool',
  summary: 'Make import libraries and .def files from a .def file, from objects or from a DLL',
  usage: '[option...] [object... | dll]',
  helpFlags: '-h',
  versionFlags: '-V',
  options: OPTIONS,
  defaults: () => ({}),
  run(settings, operands, context) {
    const { outputLib, outputDelaylib, outputExp, outputDef } = settings;
    const outputs = [outputLib, outputDelaylib, outputExp, outputDef].filter(
      (path) => path !== undefined,
    );
    if (outputs.length > 0) writeOutputs(settings, operands);
    else if (settings.identify === undefined)
      throw usageError('nothing to do: give -l, -y, -z, -e or -I');
    if (settings.verbose) for (const path of outputs) context.report(`created ${path}`);
    if (settings.identify !== undefined)
      identify(settings.identify, settings.identifyStrict, context);
  },
});
