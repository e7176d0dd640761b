/** The constants of Microsoft's "PE Format" that only images use. */

/** `MZ`. */
export const DOS_MAGIC = 0x5a4d;
/** `PE\0\0`. */
export const PE_SIGNATURE = 0x4550;

/** A relative virtual address has 32 bits in PE32+ too. */
export const RVA_SIZE = 4;
/** In a delay descriptor's attributes. Before Visual C++ 7 its fields were addresses. */
export const RVA_BASED = 1;

export enum OptionalMagic {
  Pe32 = 0x10b,
  Pe32Plus = 0x20b,
}

/** `IMAGE_DIRECTORY_ENTRY_*`. */
export enum Directory {
  Export = 0,
  Import = 1,
  Resource = 2,
  Exception = 3,
  /** The only one whose address is a file offset: it is not loaded. */
  Certificate = 4,
  BaseRelocation = 5,
  Debug = 6,
  Architecture = 7,
  GlobalPointer = 8,
  Tls = 9,
  LoadConfig = 10,
  BoundImport = 11,
  ImportAddressTable = 12,
  DelayImport = 13,
  Clr = 14,
}
export const DIRECTORY_COUNT = 16;

/** `IMAGE_SUBSYSTEM_*`. */
export enum Subsystem {
  Unknown = 0,
  Native = 1,
  WindowsGui = 2,
  WindowsCui = 3,
  PosixCui = 7,
  WindowsCeGui = 9,
  EfiApplication = 10,
  EfiBootServiceDriver = 11,
  EfiRuntimeDriver = 12,
  EfiRom = 13,
  Xbox = 14,
}

/** `IMAGE_DLLCHARACTERISTICS_*`. */
export enum DllCharacteristic {
  HighEntropyVa = 0x0020,
  DynamicBase = 0x0040,
  ForceIntegrity = 0x0080,
  NxCompat = 0x0100,
  NoIsolation = 0x0200,
  NoSeh = 0x0400,
  NoBind = 0x0800,
  AppContainer = 0x1000,
  WdmDriver = 0x2000,
  GuardCf = 0x4000,
  TerminalServerAware = 0x8000,
}

/** `IMAGE_REL_BASED_*`. */
export enum BaseRelocationType {
  /** Padding. */
  Absolute = 0,
  High = 1,
  Low = 2,
  HighLow = 3,
  /** The next entry is the low half of the value. */
  HighAdjust = 4,
  Dir64 = 10,
}

/** `IMAGE_DEBUG_TYPE_*`. */
export enum DebugType {
  CodeView = 2,
  Repro = 16,
}
