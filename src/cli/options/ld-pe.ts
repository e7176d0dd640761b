/** ld's options for PE. */
import { DllCharacteristic } from '../../formats/pe/constants.js';
import { defaultPeOptions, type PeAllocation, type PeOptions } from '../../link/pe/options.js';
import { ignored, integerArgument, powerOfTwoArgument, refused, usageError } from '../options.js';
import { pe as peRows, type LdOption } from './ld-settings.js';
import { SUBSYSTEMS } from './subsystems.js';

const { custom, set, text } = peRows;

const LARGEST_WORD = 0xffffn;
const LARGEST_DWORD = 0xffff_ffffn;
const LARGEST_QWORD = 0xffff_ffff_ffff_ffffn;

/** The defaults of the command: the library's, with the time that SOURCE_DATE_EPOCH gives. */
export function peCommandDefaults(): PeOptions {
  return { ...defaultPeOptions(), timestamp: sourceDate() ?? 0 };
}

function sourceDate(): number | undefined {
  const text = process.env.SOURCE_DATE_EPOCH ?? '';
  return /^\d+$/.test(text) ? Number(BigInt(text) & LARGEST_DWORD) : undefined;
}

function bounded(value: string, spelling: string, largest: bigint): bigint {
  const integer = integerArgument(value, spelling);
  if (integer >= 0n && integer <= largest) return integer;
  throw usageError(
    `option '${spelling}' takes a number up to 0x${largest.toString(16)}, not '${value}'`,
  );
}

const word = (value: string, spelling: string) => Number(bounded(value, spelling, LARGEST_WORD));

function alignment(value: string, spelling: string): number {
  bounded(value, spelling, LARGEST_DWORD);
  return powerOfTwoArgument(value, spelling);
}

function setAllocation(allocation: PeAllocation, value: string, spelling: string): void {
  const [reserve, ...commit] = value.split(',');
  allocation.reserve = bounded(reserve, spelling, LARGEST_QWORD);
  if (commit.length > 0) allocation.commit = bounded(commit.join(','), spelling, LARGEST_QWORD);
}

function setSubsystem(pe: PeOptions, value: string, spelling: string): void {
  const [, name, major, minor] = /^([^:]+)(?::(\d+)(?:\.(\d+))?)?$/.exec(value) ?? [];
  pe.subsystem = /^\d/.test(name) ? word(name, spelling) : SUBSYSTEMS.get(name);
  if (pe.subsystem === undefined) {
    const names = [...SUBSYSTEMS.keys()].join(', ');
    throw usageError(`option '${spelling}' takes a number or one of ${names}; not '${value}'`);
  }
  if (major) pe.subsystemVersion.major = word(String(Number(major)), spelling);
  if (minor) pe.subsystemVersion.minor = word(String(Number(minor)), spelling);
}

function versionOptions(name: 'os' | 'image' | 'subsystem', what: string): LdOption[] {
  return (['major', 'minor'] as const).map((part) =>
    custom(
      `--${part}-${name}-version=NUMBER`,
      `The ${part} version of ${what}`,
      (pe, value, spelling) => {
        pe[`${name}Version`][part] = word(value, spelling);
      },
    ),
  );
}

/** High-entropy addresses need a dynamic base, and that needs base relocations. */
const RANDOMIZED = DllCharacteristic.HighEntropyVa | DllCharacteristic.DynamicBase;

function characteristic(name: string, help: string, bits: number, undone = bits): LdOption[] {
  return [
    custom(`--${name}`, help, (pe) => {
      pe.dllCharacteristics |= bits;
      if (bits & RANDOMIZED) pe.relocationSection = true;
    }),
    custom(`--disable-${name}`, `Undo --${name}`, (pe) => (pe.dllCharacteristics &= ~undone)),
  ];
}

const C = DllCharacteristic;
const list = (value: string) => value.split(/[,:]/).filter((name) => name !== '');

const HEADER_OPTIONS: LdOption[] = [
  { flags: '--dll', help: 'Make a DLL', apply: ({ options }) => (options.kind = 'shared') },
  custom(
    '--subsystem=NAME[:MAJOR[.MINOR]]',
    `The subsystem: a number, or ${[...SUBSYSTEMS.keys()].join(', ')}`,
    setSubsystem,
  ),
  custom('--image-base=ADDRESS', 'The address that the image prefers', (pe, value, spelling) => {
    pe.imageBase = bounded(value, spelling, LARGEST_QWORD);
  }),
  custom(
    '--enable-auto-image-base[=ADDRESS]',
    "Derive a DLL's base from its name",
    (pe, value, spelling) => {
      pe.autoImageBase = value === '' || bounded(value, spelling, LARGEST_QWORD);
    },
  ),
  set(
    '--disable-auto-image-base',
    'Give every DLL the same base (the default)',
    'autoImageBase',
    false,
  ),
  custom('--file-alignment=SIZE', 'Align sections in the file to SIZE', (pe, value, spelling) => {
    pe.fileAlignment = alignment(value, spelling);
  }),
  custom('--section-alignment=SIZE', 'Align sections in memory to SIZE', (pe, value, spelling) => {
    pe.sectionAlignment = alignment(value, spelling);
  }),
  custom(
    '--stack=RESERVE[,COMMIT]',
    "The size of the first thread's stack",
    (pe, value, spelling) => setAllocation(pe.stack, value, spelling),
  ),
  custom('--heap=RESERVE[,COMMIT]', 'The size of the default heap', (pe, value, spelling) =>
    setAllocation(pe.heap, value, spelling),
  ),
  ...versionOptions('os', 'Windows that is needed'),
  ...versionOptions('image', 'the image'),
  ...versionOptions('subsystem', 'the subsystem that is needed'),
  set(
    '--large-address-aware',
    'The program can use addresses past 2 GB',
    'largeAddressAware',
    true,
  ),
  set('--disable-large-address-aware', 'Undo --large-address-aware', 'largeAddressAware', false),
  ...characteristic(
    'high-entropy-va',
    'The image may be loaded anywhere in 64 bits (the default)',
    RANDOMIZED,
    C.HighEntropyVa,
  ),
  ...characteristic(
    'dynamicbase',
    'The image may be loaded at a random address (the default)',
    C.DynamicBase,
    RANDOMIZED,
  ),
  ...characteristic('nxcompat', 'The image does not execute data (the default)', C.NxCompat),
  ...characteristic('forceinteg', "The loader must check the image's signature", C.ForceIntegrity),
  ...characteristic('no-isolation', 'The loader must not look for a manifest', C.NoIsolation),
  ...characteristic('no-seh', 'The image has no structured exception handlers', C.NoSeh),
  ...characteristic('no-bind', 'The image must not be bound', C.NoBind),
  ...characteristic('wdmdriver', 'The image is a WDM driver', C.WdmDriver),
  ...characteristic('tsaware', 'The program is aware of Terminal Server', C.TerminalServerAware),
  set('--enable-reloc-section', 'Write base relocations (the default)', 'relocationSection', true),
  custom(
    '--disable-reloc-section',
    'Write no base relocations in a program, and fix its base',
    (pe) => {
      pe.relocationSection = false;
      pe.dllCharacteristics &= ~RANDOMIZED;
    },
  ),
  custom('--insert-timestamp', 'Stamp the image with the time, or with SOURCE_DATE_EPOCH', (pe) => {
    pe.timestamp = sourceDate() ?? Math.floor(Date.now() / 1000);
  }),
  custom(
    '--no-insert-timestamp',
    'Stamp the image with 0, even if SOURCE_DATE_EPOCH is set',
    (pe) => (pe.timestamp = 0),
  ),
  set(
    '--enable-long-section-names',
    'Keep section names of more than 8 bytes',
    'longSectionNames',
    true,
  ),
  set('--disable-long-section-names', 'Cut section names to 8 bytes', 'longSectionNames', false),
  set(
    '--leading-underscore',
    "A C name's symbol starts with an underscore",
    'leadingUnderscore',
    true,
  ),
  set(
    '--no-leading-underscore',
    "A C name's symbol is the name itself",
    'leadingUnderscore',
    false,
  ),
];

const EXPORT_OPTIONS: LdOption[] = [
  set(
    '--export-all-symbols',
    'Export every global symbol, beside those that are marked',
    'exportAllSymbols',
    true,
  ),
  set('--exclude-all-symbols', 'Export nothing automatically', 'excludeAllSymbols', true),
  custom('--exclude-symbols=NAME,...', 'Do not export these automatically', (pe, value) =>
    pe.excludeSymbols.push(...list(value)),
  ),
  custom(
    '--exclude-modules-for-implib=OBJECT,...',
    'Do not export from these objects; copy them to the import library',
    (pe, value) => pe.excludeModulesForImplib.push(...list(value)),
  ),
  set('--kill-at', 'Export f@8 as f', 'killAt', true),
  set('--add-stdcall-alias', 'Export f@8 as f too', 'addStdcallAlias', true),
  set(
    '--warn-duplicate-exports',
    'Warn of a name that is exported twice',
    'warnDuplicateExports',
    true,
  ),
  text('--output-def=FILE', 'Write the exports as a .def file', 'outputDef'),
  text('--out-implib=FILE', 'Write an import library', 'outputImplib'),
  set(
    '--compat-implib',
    'Give the import library the ___imp names of old compilers too',
    'compatImplib',
    true,
  ),
];

const IMPORT_OPTIONS: LdOption[] = [
  set(
    '--enable-stdcall-fixup',
    'Let _f and _f@8 stand for each other, without a warning',
    'stdcallFixup',
    true,
  ),
  set(
    '--disable-stdcall-fixup',
    'Never let _f and _f@8 stand for each other',
    'stdcallFixup',
    false,
  ),
  set(
    '--enable-auto-import',
    "Allow a DLL's data to be used without dllimport (the default)",
    'autoImport',
    true,
  ),
  set('--disable-auto-import', "Require dllimport for a DLL's data", 'autoImport', false),
  set(
    '--enable-runtime-pseudo-reloc, --enable-runtime-pseudo-reloc-v2',
    'Have the C runtime finish automatic imports (the default)',
    'runtimePseudoRelocations',
    true,
  ),
  set(
    '--disable-runtime-pseudo-reloc',
    'Allow only the automatic imports that the loader can finish',
    'runtimePseudoRelocations',
    false,
  ),
  text(
    '--dll-search-prefix=PREFIX',
    'Have -lNAME try PREFIXNAME.dll before other DLLs',
    'dllSearchPrefix',
  ),
];

export const PE_OPTIONS: LdOption[] = [
  ...HEADER_OPTIONS,
  ...EXPORT_OPTIONS,
  ...IMPORT_OPTIONS,
  ignored('--support-old-code', 'GNU ld uses it only for ARM'),
  refused('--base-file=FILE', 'the linker writes base relocations itself'),
  refused('--enable-runtime-pseudo-reloc-v1', 'only version 2 is written'),
  refused('--enable-extra-pe-debug, --enable-extra-pep-debug', "it prints GNU ld's internals"),
  refused('--pdb=FILE', 'PDB files are not written; DWARF stays in the image'),
];
