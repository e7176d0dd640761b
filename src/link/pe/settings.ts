/** The values of the image's headers: from an option, else from a .def file, else the default. */
import { viewOf } from '../../bytes/arrays.js';
import { hashName } from '../../bytes/name-table.js';
import { encodeName } from '../../bytes/names.js';
import { baseName } from '../../bytes/paths.js';
import { symbolFor } from '../../formats/def/decoration.js';
import { DllCharacteristic, Subsystem } from '../../formats/pe/constants.js';
import type { PeOptionalHeader } from '../../formats/pe/native.js';
import { SymbolState, type SymbolId } from '../symbols.js';
import type { PeLink } from './state.js';

const DEFAULT_STACK = { reserve: 0x20_0000n, commit: 0x1000n };
const DEFAULT_HEAP = { reserve: 0x10_0000n, commit: 0x1000n };
const DEFAULT_OS_VERSION = { major: 4, minor: 0 };
/** Windows maps images only at multiples of this. */
const BASE_ALIGNMENT = 0x1_0000n;

const ENTRY_POINTS = new Map([
  [Subsystem.Native, 'NtProcessStartup'],
  [Subsystem.WindowsGui, 'WinMainCRTStartup'],
  [Subsystem.WindowsCeGui, 'WinMainCRTStartup'],
  [Subsystem.PosixCui, '__PosixProcessStartup'],
]);

/** The symbols that GNU ld defines for scripts, and the header field that each holds. */
const HEADER_SYMBOLS = {
  __section_alignment__: 'sectionAlignment',
  __file_alignment__: 'fileAlignment',
  __major_os_version__: 'majorOperatingSystemVersion',
  __minor_os_version__: 'minorOperatingSystemVersion',
  __major_image_version__: 'majorImageVersion',
  __minor_image_version__: 'minorImageVersion',
  __major_subsystem_version__: 'majorSubsystemVersion',
  __minor_subsystem_version__: 'minorSubsystemVersion',
  __subsystem__: 'subsystem',
  __size_of_stack_reserve__: 'sizeOfStackReserve',
  __size_of_stack_commit__: 'sizeOfStackCommit',
  __size_of_heap_reserve__: 'sizeOfHeapReserve',
  __size_of_heap_commit__: 'sizeOfHeapCommit',
  __loader_flags__: 'loaderFlags',
  __dll_characteristics__: 'dllCharacteristics',
} as const;

/** The fields of the optional header that do not depend on the layout. */
export type ImageSettings = Pick<
  PeOptionalHeader,
  'imageBase' | (typeof HEADER_SYMBOLS)[keyof typeof HEADER_SYMBOLS]
>;

export function imageSettings(pe: PeLink): ImageSettings {
  const { options, definition, machine } = pe;
  const { osVersion, imageVersion, subsystemVersion, stack, heap, sectionAlignment } = options;
  const version = definition.version ?? machine.imageVersion;
  const unavailable = machine.pointerSize === 4 ? DllCharacteristic.HighEntropyVa : 0;
  return {
    imageBase: checkedBase(pe, options.imageBase ?? definition.base ?? defaultBase(pe)),
    sectionAlignment,
    fileAlignment: Math.min(options.fileAlignment, sectionAlignment),
    majorOperatingSystemVersion: osVersion.major ?? DEFAULT_OS_VERSION.major,
    minorOperatingSystemVersion: osVersion.minor ?? DEFAULT_OS_VERSION.minor,
    majorImageVersion: imageVersion.major ?? version.major,
    minorImageVersion: imageVersion.minor ?? version.minor,
    majorSubsystemVersion: subsystemVersion.major ?? machine.subsystemVersion.major,
    minorSubsystemVersion: subsystemVersion.minor ?? machine.subsystemVersion.minor,
    subsystem: options.subsystem ?? Subsystem.WindowsCui,
    sizeOfStackReserve: stack.reserve ?? definition.stack?.reserve ?? DEFAULT_STACK.reserve,
    sizeOfStackCommit: stack.commit ?? definition.stack?.commit ?? DEFAULT_STACK.commit,
    sizeOfHeapReserve: heap.reserve ?? definition.heap?.reserve ?? DEFAULT_HEAP.reserve,
    sizeOfHeapCommit: heap.commit ?? definition.heap?.commit ?? DEFAULT_HEAP.commit,
    loaderFlags: 0,
    dllCharacteristics: options.dllCharacteristics & ~unavailable,
  };
}

function defaultBase({ isDll, machine, output, options: { autoImageBase } }: PeLink): bigint {
  if (!isDll) return machine.programBase;
  if (autoImageBase === false) return machine.dllBase;
  const { start, step, count } = machine.autoBase;
  const name = encodeName(baseName(output));
  const choice = (hashName(viewOf(name), 0, name.length) >>> 0) % count;
  return (autoImageBase === true ? start : autoImageBase) + BigInt(choice) * step;
}

function checkedBase({ link, machine }: PeLink, base: bigint): bigint {
  const shown = `the image base 0x${base.toString(16)}`;
  if (base !== BigInt.asUintN(8 * machine.pointerSize, base)) {
    link.diagnostics.fatal(`${shown} is past the addresses of ${machine.name}`);
  } else if (!Number.isSafeInteger(Number(BigInt.asIntN(64, base)))) {
    link.diagnostics.fatal(`${shown} is not an address that a processor can map`);
  } else if (base % BASE_ALIGNMENT !== 0n) {
    link.diagnostics.warn(
      `${shown} is not a multiple of 64 KB, so Windows will not load the image`,
    );
  }
  return base;
}

/** Asks for the entry point to be linked, and returns its name. */
export function requireEntry(pe: PeLink): string {
  const entry = pe.link.options.entry ?? pe.scripts.entry ?? defaultEntry(pe);
  pe.link.symbols.require(entry);
  return entry;
}

/** The C runtime's entry point for this kind of image. */
function defaultEntry({ isDll, machine, options, symbolPrefix }: PeLink): string {
  const program = ENTRY_POINTS.get(options.subsystem ?? Subsystem.WindowsCui) ?? 'mainCRTStartup';
  return symbolFor(isDll ? machine.dllEntry : program, symbolPrefix);
}

/** The names for the image's base. They are in no section, and yet move with the image. */
export function imageBaseSymbols(pe: PeLink): SymbolId[] {
  return [pe.cSymbol('__ImageBase'), pe.link.symbols.internText('__image_base__')];
}

export function defineHeaderSymbols(pe: PeLink, settings: ImageSettings): void {
  const { symbols } = pe.link;
  const provide = (symbol: SymbolId, value: number | bigint) => {
    if (symbols.state[symbol] !== SymbolState.Defined)
      symbols.place(symbol, { address: BigInt(value) });
  };
  for (const symbol of imageBaseSymbols(pe)) provide(symbol, settings.imageBase);
  provide(symbols.internText('__dll__'), Number(pe.isDll));
  for (const [name, field] of Object.entries(HEADER_SYMBOLS))
    provide(symbols.internText(name), settings[field]);
}
