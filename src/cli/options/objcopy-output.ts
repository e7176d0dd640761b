/** objcopy's options for addresses, headers and the raw formats. */
import type { NativeHeader } from '../../model/native.js';
import { choiceArgument, ignored, integerArgument, refused, usageError } from '../options.js';
import { setting, type CopyOption, type CopySettings } from './copy.js';
import { SUBSYSTEMS } from './subsystems.js';

const DEFAULT_INTERLEAVE = { breadth: 4, first: -1, width: 1 };

function header(
  flags: string,
  help: string,
  parse: (value: string, spelling: string) => NativeHeader,
): CopyOption {
  const apply: CopyOption['apply'] = (settings, value, spelling) =>
    (settings.headers ??= []).push(parse(value, spelling));
  return { flags, help, apply };
}

function numberFrom(least: number, value: string, spelling: string): number {
  const number = Number(integerArgument(value, spelling));
  if (number >= least) return number;
  throw usageError(`option '${spelling}' needs ${least} or more, not ${value}`);
}

function interleaving(
  flags: string,
  help: string,
  key: keyof typeof DEFAULT_INTERLEAVE,
): CopyOption {
  const apply: CopyOption['apply'] = (settings, value, spelling) => {
    const given = value && { [key]: numberFrom(key === 'first' ? 0 : 1, value, spelling) };
    settings.interleave = { ...DEFAULT_INTERLEAVE, ...settings.interleave, ...given };
  };
  return { flags, help, apply };
}

/** The three options depend on each other, and may come in any order. */
export function checkInterleave({ interleave }: CopySettings): void {
  if (!interleave) return;
  const { breadth, first, width } = interleave;
  if (first < 0) throw usageError('interleaving needs --byte');
  if (first + width > breadth)
    throw usageError('--byte plus --interleave-width must not exceed --interleave');
}

const RAW_OPTIONS: readonly CopyOption[] = [
  header('--gap-fill=BYTE', 'Fill the gaps between sections in raw output', (value, spelling) => ({
    format: 'raw',
    gapFill: Number(BigInt.asUintN(8, integerArgument(value, spelling))),
  })),
  header('--pad-to=ADDRESS', 'Pad raw output up to ADDRESS', (value, spelling) => ({
    format: 'raw',
    padTo: integerArgument(value, spelling),
  })),
  header('--srec-len=BYTES', 'Put at most BYTES in an S-record', (value, spelling) => ({
    format: 'raw',
    recordLength: numberFrom(1, value, spelling),
  })),
  header('--srec-forceS3', 'Write only S3 records', () => ({ format: 'raw', forceS3: true })),
  interleaving('-i BREADTH', 'Keep only some of each BREADTH bytes', 'breadth'),
  interleaving('--interleave[=BREADTH]', 'Like -i. The default is 4', 'breadth'),
  interleaving('-b, --byte=NUMBER', 'The first byte to keep', 'first'),
  interleaving('--interleave-width=WIDTH', 'How many bytes to keep', 'width'),
  setting('--reverse-bytes=COUNT', 'Reverse each COUNT bytes', (value, spelling) => ({
    reverseBytes: numberFrom(2, value, spelling),
  })),
];

function parseSubsystem(text: string, spelling: string): NativeHeader {
  const [name, version] = text.split(':');
  const subsystem = SUBSYSTEMS.get(name) ?? numberFrom(0, name, spelling);
  if (version === undefined) return { format: 'pe', subsystem };
  const [major, minor = 0] = version.split('.').map((part) => numberFrom(0, part, spelling));
  return { format: 'pe', subsystem, majorSubsystemVersion: major, minorSubsystemVersion: minor };
}

function reservation(name: 'Heap' | 'Stack'): CopyOption {
  const what = name.toLowerCase();
  return header(`--${what}=RESERVE[,COMMIT]`, `Set a PE image's ${what} size`, (text, spelling) => {
    const [reserve, commit] = text.split(',').map((part) => integerArgument(part, spelling));
    const committed = commit === undefined ? {} : { [`sizeOf${name}Commit`]: commit };
    return { format: 'pe', [`sizeOf${name}Reserve`]: reserve, ...committed };
  });
}

const PE_OPTIONS: readonly CopyOption[] = [
  header('--subsystem=NAME[:MAJOR.MINOR]', "Set a PE image's subsystem", parseSubsystem),
  reservation('Heap'),
  reservation('Stack'),
  header('--file-alignment=BYTES', "Set a PE image's file alignment", (value, spelling) => ({
    format: 'pe',
    fileAlignment: numberFrom(1, value, spelling),
  })),
  refused('--section-alignment=BYTES', 'loaded bytes would move'),
  refused('--image-base=ADDRESS', 'loaded bytes would move'),
];

export const OUTPUT_OPTIONS: readonly CopyOption[] = [
  ignored('-B, --binary-architecture=NAME', 'the output target names the machine'),
  setting('--set-start=ADDRESS', 'Set the start address', (value, spelling) => ({
    setStart: integerArgument(value, spelling),
  })),
  setting(
    '--adjust-start, --change-start=DELTA',
    'Add to the start address',
    (value, spelling) => ({
      changeStart: integerArgument(value, spelling),
    }),
  ),
  setting('--adjust-vma, --change-addresses=DELTA', 'Add to all addresses', (value, spelling) => {
    const delta = integerArgument(value, spelling);
    return { changeAddresses: delta, changeStart: delta };
  }),
  ...RAW_OPTIONS,
  ...PE_OPTIONS,
  {
    flags: '--long-section-names=MODE',
    help: 'enable or keep. Long names in COFF are never cut',
    apply: (_settings, mode, spelling) => choiceArgument(mode, spelling, ['enable', 'keep']),
  },
  {
    flags: '--elf-stt-common=no',
    help: 'Common symbols keep their type',
    apply: (_settings, mode, spelling) => choiceArgument(mode, spelling, ['no']),
  },
  ignored('--no-change-warnings, --no-adjust-warnings', 'a pattern may match nothing'),
  refused('--change-warnings, --adjust-warnings', 'a pattern may match nothing'),
  refused('--debugging', 'debug information is not converted'),
  refused('--extract-symbol', 'use --only-keep-debug'),
  refused('--alt-machine-code=INDEX', 'each machine has one code'),
  refused('--writable-text, --readonly-text, --pure, --impure', 'it is for a.out files'),
  refused('--verilog-data-width=BYTES', 'Verilog is not written'),
];
