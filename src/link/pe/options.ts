/** The options that only a PE link has. What is unset has the default of the machine. */
import { DllCharacteristic } from '../../formats/pe/constants.js';

/** A major and a minor number. */
export interface PeVersion {
  major?: number;
  minor?: number;
}

/** Bytes of address space to reserve, and how many of them to commit at once. */
export interface PeAllocation {
  reserve?: bigint;
  commit?: bigint;
}

/** The options that only PE links have. */
export interface PeOptions {
  /** A `Subsystem`. The default is the console. */
  subsystem?: number;
  imageBase?: bigint;
  /** Derives a DLL's base from its name; an address is the lowest to choose. */
  autoImageBase: boolean | bigint;
  fileAlignment: number;
  sectionAlignment: number;
  stack: PeAllocation;
  heap: PeAllocation;
  osVersion: PeVersion;
  imageVersion: PeVersion;
  subsystemVersion: PeVersion;
  largeAddressAware?: boolean;
  /** A set of `DllCharacteristic`. `HighEntropyVa` counts only in a 64-bit image. */
  dllCharacteristics: number;
  /** Whether to write base relocations. A DLL always has them. */
  relocationSection: boolean;
  /** Seconds since 1970. */
  timestamp: number;
  /** By default, names keep their length only in an image that has symbols or debug information. */
  longSectionNames?: boolean;
  /** Whether a C name's symbol starts with an underscore. */
  leadingUnderscore?: boolean;

  exportAllSymbols: boolean;
  excludeAllSymbols: boolean;
  /** C names that are not exported automatically. */
  excludeSymbols: string[];
  /** Objects that are not exported automatically, and are copied to the import library. */
  excludeModulesForImplib: string[];
  /** Exports `f@8` as `f`. */
  killAt: boolean;
  /** Exports `f@8` as `f` too. */
  addStdcallAlias: boolean;
  warnDuplicateExports: boolean;
  /** Where to write a .def file of the exports. */
  outputDef?: string;
  /** Where to write an import library. */
  outputImplib?: string;
  /** Gives the import library a `___imp` name beside each `__imp_` one. */
  compatImplib: boolean;

  /** Whether `_f` and `_f@8` may stand for each other. By default they may, with a warning. */
  stdcallFixup?: boolean;
  /** Whether data in a DLL may be used without `dllimport`. */
  autoImport: boolean;
  /** Whether such uses may be finished by the C runtime, at start-up. */
  runtimePseudoRelocations: boolean;
  /** `-lNAME` tries `PREFIXNAME.dll` before the other DLLs. */
  dllSearchPrefix?: string;
}

/** GNU ld's defaults, but for the time stamp, which is 0. */
export function defaultPeOptions(): PeOptions {
  return {
    autoImageBase: false,
    fileAlignment: 0x200,
    sectionAlignment: 0x1000,
    stack: {},
    heap: {},
    osVersion: {},
    imageVersion: {},
    subsystemVersion: {},
    dllCharacteristics:
      DllCharacteristic.HighEntropyVa | DllCharacteristic.DynamicBase | DllCharacteristic.NxCompat,
    relocationSection: true,
    timestamp: 0,
    exportAllSymbols: false,
    excludeAllSymbols: false,
    excludeSymbols: [],
    excludeModulesForImplib: [],
    killAt: false,
    addStdcallAlias: false,
    warnDuplicateExports: false,
    compatImplib: false,
    autoImport: true,
    runtimePseudoRelocations: true,
  };
}
