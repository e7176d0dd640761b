/** The headers, as `objdump -p` prints them. */
import { hex } from '../../../bytes/numbers.js';
import type { Printer } from '../../../bytes/printer.js';
import { FileCharacteristic } from '../../../formats/coff/constants.js';
import { DllCharacteristic, OptionalMagic, Subsystem } from '../../../formats/pe/constants.js';
import type { DataDirectory, PeOptionalHeader } from '../../../formats/pe/native.js';

/** An object has no optional header, and GNU prints zeros for one. */
export interface ShownHeaders {
  readonly characteristics: number;
  readonly timeDateStamp: number;
  /** The time stamp is then a hash. */
  readonly isReproducible: boolean;
  readonly optionalHeader?: PeOptionalHeader;
  readonly dataDirectories?: readonly DataDirectory[];
}

const CHARACTERISTICS: readonly [number, string][] = [
  [FileCharacteristic.RelocsStripped, 'relocations stripped'],
  [FileCharacteristic.ExecutableImage, 'executable'],
  [FileCharacteristic.LineNumsStripped, 'line numbers stripped'],
  [FileCharacteristic.LocalSymsStripped, 'symbols stripped'],
  [FileCharacteristic.LargeAddressAware, 'large address aware'],
  [FileCharacteristic.BytesReversedLo, 'little endian'],
  [FileCharacteristic.Machine32Bit, '32 bit words'],
  [FileCharacteristic.DebugStripped, 'debugging information removed'],
  [FileCharacteristic.RemovableRunFromSwap, 'copy to swap file if on removable media'],
  [FileCharacteristic.NetRunFromSwap, 'copy to swap file if on network media'],
  [FileCharacteristic.System, 'system file'],
  [FileCharacteristic.Dll, 'DLL'],
  [FileCharacteristic.UpSystemOnly, 'run only on uniprocessor machine'],
  [FileCharacteristic.BytesReversedHi, 'big endian'],
];

const DLL_CHARACTERISTICS: readonly [number, string][] = [
  [DllCharacteristic.HighEntropyVa, 'HIGH_ENTROPY_VA'],
  [DllCharacteristic.DynamicBase, 'DYNAMIC_BASE'],
  [DllCharacteristic.ForceIntegrity, 'FORCE_INTEGRITY'],
  [DllCharacteristic.NxCompat, 'NX_COMPAT'],
  [DllCharacteristic.NoIsolation, 'NO_ISOLATION'],
  [DllCharacteristic.NoSeh, 'NO_SEH'],
  [DllCharacteristic.NoBind, 'NO_BIND'],
  [DllCharacteristic.AppContainer, 'APPCONTAINER'],
  [DllCharacteristic.WdmDriver, 'WDM_DRIVER'],
  [DllCharacteristic.GuardCf, 'GUARD_CF'],
  [DllCharacteristic.TerminalServerAware, 'TERMINAL_SERVICE_AWARE'],
];

const MAGICS: Partial<Record<number, string>> = {
  [OptionalMagic.Pe32]: 'PE32',
  [OptionalMagic.Pe32Plus]: 'PE32+',
};

const SUBSYSTEMS: Partial<Record<number, string>> = {
  [Subsystem.Unknown]: 'unspecified',
  [Subsystem.Native]: 'NT native',
  [Subsystem.WindowsGui]: 'Windows GUI',
  [Subsystem.WindowsCui]: 'Windows CUI',
  [Subsystem.PosixCui]: 'POSIX CUI',
  [Subsystem.WindowsCeGui]: 'Wince CUI',
  [Subsystem.EfiApplication]: 'EFI application',
  [Subsystem.EfiBootServiceDriver]: 'EFI boot service driver',
  [Subsystem.EfiRuntimeDriver]: 'EFI runtime driver',
  [Subsystem.EfiRom]: 'SAL runtime driver',
  [Subsystem.Xbox]: 'XBOX',
};

const DIRECTORIES = [
  'Export Directory [.edata (or where ever we found it)]',
  'Import Directory [parts of .idata]',
  'Resource Directory [.rsrc]',
  'Exception Directory [.pdata]',
  'Security Directory',
  'Base Relocation Directory [.reloc]',
  'Debug Directory',
  'Description Directory',
  'Special Directory',
  'Thread Storage Directory [.tls]',
  'Load Configuration Directory',
  'Bound Import Directory',
  'Import Address Table Directory',
  'Delay Import Directory',
  'CLR Runtime Header',
  'Reserved',
];

type Style = 'decimal' | 'hex16' | 'hex32' | 'address';

const FIELDS: readonly [label: string, field: keyof PeOptionalHeader, style: Style][] = [
  ['Magic\t\t', 'magic', 'hex16'],
  ['MajorLinkerVersion', 'majorLinkerVersion', 'decimal'],
  ['MinorLinkerVersion', 'minorLinkerVersion', 'decimal'],
  ['SizeOfCode\t', 'sizeOfCode', 'address'],
  ['SizeOfInitializedData', 'sizeOfInitializedData', 'address'],
  ['SizeOfUninitializedData', 'sizeOfUninitializedData', 'address'],
  ['AddressOfEntryPoint', 'addressOfEntryPoint', 'address'],
  ['BaseOfCode\t', 'baseOfCode', 'address'],
  ['BaseOfData\t', 'baseOfData', 'address'],
  ['ImageBase\t', 'imageBase', 'address'],
  ['SectionAlignment', 'sectionAlignment', 'hex32'],
  ['FileAlignment\t', 'fileAlignment', 'hex32'],
  ['MajorOSystemVersion', 'majorOperatingSystemVersion', 'decimal'],
  ['MinorOSystemVersion', 'minorOperatingSystemVersion', 'decimal'],
  ['MajorImageVersion', 'majorImageVersion', 'decimal'],
  ['MinorImageVersion', 'minorImageVersion', 'decimal'],
  ['MajorSubsystemVersion', 'majorSubsystemVersion', 'decimal'],
  ['MinorSubsystemVersion', 'minorSubsystemVersion', 'decimal'],
  ['Win32Version\t', 'win32VersionValue', 'hex32'],
  ['SizeOfImage\t', 'sizeOfImage', 'hex32'],
  ['SizeOfHeaders\t', 'sizeOfHeaders', 'hex32'],
  ['CheckSum\t', 'checkSum', 'hex32'],
  ['Subsystem\t', 'subsystem', 'hex32'],
  ['DllCharacteristics', 'dllCharacteristics', 'hex32'],
  ['SizeOfStackReserve', 'sizeOfStackReserve', 'address'],
  ['SizeOfStackCommit', 'sizeOfStackCommit', 'address'],
  ['SizeOfHeapReserve', 'sizeOfHeapReserve', 'address'],
  ['SizeOfHeapCommit', 'sizeOfHeapCommit', 'address'],
  ['LoaderFlags\t', 'loaderFlags', 'hex32'],
  ['NumberOfRvaAndSizes', 'numberOfRvaAndSizes', 'hex32'],
];

export function printHeaders(out: Printer, headers: ShownHeaders, bits: 32 | 64): void {
  const { characteristics, timeDateStamp, optionalHeader, dataDirectories } = headers;
  out.line(`\nCharacteristics 0x${hex(characteristics)}`);
  out.line(flagLines(characteristics, CHARACTERISTICS, '\t'));
  const time = headers.isReproducible
    ? `${hex(timeDateStamp, 8)}\t(This is a reproducible build file hash, not a timestamp)`
    : localTime(timeDateStamp);
  out.line(`Time/Date\t\t${time}`);
  const digits = { hex16: 4, hex32: 8, address: bits / 4 };
  for (const [label, field, style] of FIELDS) {
    if (field === 'baseOfData' && bits === 64) continue;
    const value = optionalHeader?.[field] ?? 0;
    const text = style === 'decimal' ? value : hex(value, digits[style]);
    out.text(`${label}\t${text}${explain(field, Number(value))}`);
  }
  out.line('\nThe Data Directory');
  for (const [index, name] of DIRECTORIES.entries()) {
    const { rva = 0, size = 0 } = dataDirectories?.[index] ?? {};
    out.line(`Entry ${hex(index)} ${hex(rva, digits.address)} ${hex(size, 8)} ${name}`);
  }
}

/** What follows a field's value, up to and including the newline. */
function explain(field: keyof PeOptionalHeader, value: number): string {
  if (field === 'dllCharacteristics') {
    return `\n${flagLines(value, DLL_CHARACTERISTICS, '\t\t\t\t\t')}`;
  }
  const name = field === 'magic' ? MAGICS[value] : field === 'subsystem' && SUBSYSTEMS[value];
  return name ? `\t(${name})\n` : '\n';
}

function flagLines(flags: number, names: readonly [number, string][], indent: string): string {
  return names.map(([flag, name]) => (flags & flag ? `${indent}${name}\n` : '')).join('');
}

/** As C's `ctime` has it. */
function localTime(seconds: number): string {
  const date = new Date(seconds * 1000);
  const [weekday, month, day, year] = date.toDateString().split(' ');
  const [clock] = date.toTimeString().split(' ');
  return `${weekday} ${month} ${day.replace(/^0/, ' ')} ${clock} ${year}`;
}
