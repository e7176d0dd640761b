/** The options of dlltool. */
import type { DescribeOptions } from '../../formats/implib/describe-module.js';
import type { ImportLibraryOptions } from '../../formats/implib/write-module.js';
import { choiceArgument, ignored, refused, setTo, store, toggle, type Option } from '../options.js';

type Mutable<T> = { -readonly [K in keyof T]: T[K] };

export interface DlltoolSettings extends Mutable<DescribeOptions & ImportLibraryOptions> {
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

const set = setTo<DlltoolSettings>;

export const DLLTOOL_OPTIONS: readonly Option<DlltoolSettings>[] = [
  store('-d, --def, --input-def=FILE', 'inputDef', 'Read this .def file'),
  store('-l, --output-lib=FILE', 'outputLib', 'Write an import library'),
  store(
    '-y, --output-delaylib=FILE',
    'outputDelaylib',
    'Write an import library that loads the DLL on first use',
  ),
  store('-z, --output-def=FILE', 'outputDef', 'Write a .def file'),
  store('-e, --output-exp=FILE', 'outputExp', 'Write an object that holds the export table'),
  store('-D, --dll-name, --dllname=NAME', 'dllName', "The DLL's file name"),
  {
    flags: '-m, --machine=MACHINE',
    help: 'i386:x86-64 or i386; by default that of the files, or else the first',
    apply(settings, value, spelling) {
      settings.machine = choiceArgument(value, spelling, MACHINES) === 'i386' ? 'i386' : 'x86-64';
    },
  },
  toggle('-k, --kill-at', 'killAt', 'Import f@8 as f'),
  toggle('-A, --add-stdcall-alias', 'addStdcallAlias', "Export an object's f@8 as f too"),
  set('-U, --add-underscore', 'Put an underscore before every imported name', {
    addUnderscore: 'all',
  }),
  set('--add-stdcall-underscore', 'Put one before the names of stdcall functions', {
    addUnderscore: 'stdcall',
  }),
  toggle(
    '--leading-underscore',
    'leadingUnderscore',
    "A C name's symbol starts with an underscore",
  ),
  set('--no-leading-underscore', "A C name's symbol is the name itself", {
    leadingUnderscore: false,
  }),
  store(
    '-p, --ext-prefix-alias=PREFIX',
    'aliasPrefix',
    'Also define each import with PREFIX before its name',
  ),
  toggle('-C, --compat-implib', 'compatibleNames', 'Also define the ___imp names of old compilers'),
  toggle('--export-all-symbols', 'exportAllSymbols', 'Export every global symbol of the objects'),
  set('--no-export-all-symbols', 'Export only what is marked or listed (the default)', {
    exportAllSymbols: false,
  }),
  {
    flags: '--exclude-symbols=NAME,...',
    help: 'Leave these out of --export-all-symbols',
    apply: (settings, value) =>
      (settings.excludeSymbols = value.split(/[,:]/).concat(settings.excludeSymbols ?? [])),
  },
  toggle('--no-default-excludes', 'noDefaultExcludes', 'Do not leave out DllMain and its like'),
  store(
    '-I, --identify=LIBRARY',
    'identify',
    'Print the name of the DLL that an import library is for',
  ),
  toggle('--identify-strict', 'identifyStrict', 'Make it an error if there are several'),
  toggle('-v, --verbose', 'verbose', 'Name each file that is written'),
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
