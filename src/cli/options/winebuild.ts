/** The options of winebuild. */
import type { WinebuildMode, WinebuildOptions } from '../../winebuild/options.js';
import { parseTriple } from '../../winebuild/target.js';
import {
  choiceArgument,
  ignored,
  store,
  toggle,
  usageError,
  type KeysFor,
  type Option,
} from '../options.js';

export interface WinebuildSettings extends Omit<WinebuildOptions, 'mode'> {
  mode?: WinebuildMode | 'builtin' | 'fixup-ctors';
  /** From `-m32` or `-m64`, which apply to the target wherever they stand. */
  bits?: 32 | 64;
  warnings?: boolean;
}

type WinebuildOption = Option<WinebuildSettings>;

const LARGEST_VERSION = 0xffff;
const NO_TOOLS = 'no other program is run';
const WIN16_CODE = 'only the code of a Win16 module would use it';
const COMPILER_FLAG = 'it is for the C compiler';

function mode(name: NonNullable<WinebuildSettings['mode']>, help: string): WinebuildOption {
  return {
    flags: `--${name}`,
    help,
    apply(settings) {
      if (settings.mode !== undefined && settings.mode !== name) {
        throw usageError(`--${settings.mode} and --${name} exclude each other`);
      }
      settings.mode = name;
    },
  };
}

function list(
  flags: string,
  key: KeysFor<WinebuildSettings, string[]>,
  help: string,
): WinebuildOption {
  return { flags, help, apply: (settings, value) => (settings[key] ??= []).push(value) };
}

function setMachineOption(settings: WinebuildSettings, value: string): void {
  if (value === '16') settings.win16 = true;
  else if (value === '32') settings.bits = 32;
  else if (value === '64') settings.bits = 64;
  else if (value === 'unicode') settings.unicode = true;
  else if (value === 'no-cygwin') settings.windowsRuntime = true;
  // The rest would be for an assembler.
  else if (!/^(arm$|thumb$|(arch|cpu|fpu|float-abi)=)/.test(value)) {
    throw usageError(`unrecognized option '-m${value}'`);
  }
}

function setCodeOption(settings: WinebuildSettings, value: string): void {
  const isOn = !value.startsWith('no-');
  const feature = value.replace(/^no-/, '');
  if (feature === 'PIC' || feature === 'pic') settings.positionIndependent = isOn;
  if (feature === 'asynchronous-unwind-tables') settings.unwindTables = isOn;
}

function setSubsystem(settings: WinebuildSettings, value: string, spelling: string): void {
  const [, given, major, minor = '0'] = /^(.*?)(?::(\d+)(?:\.(\d+))?)?$/s.exec(value) ?? [];
  const name = choiceArgument(given, spelling, ['console', 'windows', 'native', 'wince', 'win16']);
  if (name === 'win16') settings.win16 = true;
  else settings.subsystem = name;
  if (major === undefined) return;
  if (Math.max(Number(major), Number(minor)) > LARGEST_VERSION) {
    throw usageError(`the subsystem version in '${value}' is too large`);
  }
  settings.subsystemVersion = { major: Number(major), minor: Number(minor) };
}

export const WINEBUILD_OPTIONS: readonly WinebuildOption[] = [
  mode('dll', "Build the object that makes a DLL of the files, with -E's exports"),
  mode('exe', 'Build the object that makes a program of the files'),
  mode('def', "Print -E's exports as a .def file"),
  mode('implib', "Build an import library of -E's exports; a delayed one for a name in .delay.a"),
  mode('staticlib', 'Build an archive of the files'),
  mode('resources', 'Join .res files into a COFF object, or into one .res file'),
  mode('builtin', "Mark PE modules as Wine's own"),
  mode('fixup-ctors', 'Make the constructors of linked Winelib modules wait for Wine'),
  store('-o, --output=FILE', 'output', 'The output: an object if it ends in .o, or else assembly'),
  store('-E, --export=FILE', 'exports', 'The .spec or .def file of the exports'),
  store('-F, --filename=NAME', 'fileName', "The module's file name; by default that of -E's file"),
  store('-e, --entry=FUNCTION', 'entry', "A Winelib module's entry point"),
  {
    flags: '-b, --target=TRIPLE',
    help: 'The target, such as x86_64-w64-mingw32; x86_64-linux-gnu by default',
    apply: (settings, value) => (settings.target = parseTriple(value)),
  },
  {
    flags: '-m OPTION',
    help: '-m16, -m32, -m64, -municode or -mno-cygwin; -march=, -mcpu= and -mfpu= have no effect',
    apply: setMachineOption,
  },
  {
    flags: '-f OPTION',
    help: '-fPIC or -fasynchronous-unwind-tables; the others have no effect',
    apply: setCodeOption,
  },
  {
    flags: '--subsystem=NAME',
    help: 'console, windows, native, wince or win16, with an optional :MAJOR.MINOR',
    apply: setSubsystem,
  },
  {
    flags: '--nxcompat=yes|no',
    help: 'Whether the module runs without executable data; yes by default',
    apply(settings, value, spelling) {
      const answer = choiceArgument(value.toLowerCase(), spelling, ['yes', 'no', 'y', 'n']);
      settings.nxCompatible = answer.startsWith('y');
    },
  },
  list('-l, --library=NAME', 'libraries', 'Import from libNAME.def or libNAME.a'),
  list('-L, --library-path=FOLDER', 'libraryPaths', "Look for -l's libraries in FOLDER"),
  list('-d, --delay-lib=DLL', 'delayedLibraries', 'Load DLL at the first call into it'),
  list('-u, --undefined=SYMBOL', 'undefinedSymbols', 'Search the archives for SYMBOL too'),
  list('-r, --res=FILE', 'resourceFiles', 'Take resources from a .res file'),
  toggle('--data-only', 'dataOnly', 'Write a PE file of forwards, API sets and resources'),
  toggle('--fake-module', 'fakeModule', 'Write a PE placeholder with the resources and no code'),
  toggle('--external-symbols', 'externalSymbols', 'Let exports be functions of Unix libraries'),
  toggle('-k, --kill-at', 'killAt', 'Leave the stdcall suffixes out of a .def file'),
  toggle(
    '--large-address-aware',
    'largeAddressAware',
    'The program copes with addresses past 2 GiB',
  ),
  toggle('--prefer-native', 'preferNative', 'Wine is to load a native DLL of this name if it can'),
  toggle('--safeseh', 'safeSeh', 'Mark a COFF object as compatible with safe exception handlers'),
  toggle('-w, --warnings', 'warnings', 'Print warnings'),
  ignored('--as-cmd=COMMAND', NO_TOOLS),
  ignored('--cc-cmd=COMMAND', NO_TOOLS),
  ignored('--ld-cmd=COMMAND', NO_TOOLS),
  ignored('--nm-cmd=COMMAND', NO_TOOLS),
  ignored('-B FOLDER', NO_TOOLS),
  ignored('-v, --verbose', NO_TOOLS),
  ignored('--without-dlltool', NO_TOOLS),
  ignored('--save-temps', 'there are no temporary files'),
  ignored('-D SYMBOL', COMPILER_FLAG),
  ignored('-I FOLDER', COMPILER_FLAG),
  ignored('-K FLAGS', COMPILER_FLAG),
  ignored('-H, --heap=SIZE', WIN16_CODE),
  ignored('-M, --main-module=MODULE', WIN16_CODE),
  ignored('-N, --dll-name=NAME', WIN16_CODE),
  ignored('--syscall-table=ID', 'only -syscall thunks would use it'),
];
