/** PE's own records, as the model shows them under `native`. The names are Microsoft's. */
import type { CoffFileHeader } from '../coff/native.js';
import type { Resource } from '../res/resource.js';
import type { PeImage } from './image.js';

/** `IMAGE_OPTIONAL_HEADER` in either width, without its directories. */
export interface PeOptionalHeader {
  /** 0x10b for PE32, and 0x20b for PE32+. */
  readonly magic: number;
  readonly majorLinkerVersion: number;
  readonly minorLinkerVersion: number;
  readonly sizeOfCode: number;
  readonly sizeOfInitializedData: number;
  readonly sizeOfUninitializedData: number;
  readonly addressOfEntryPoint: number;
  readonly baseOfCode: number;
  /** 0 in PE32+, which has no such field. */
  readonly baseOfData: number;
  readonly imageBase: bigint;
  readonly sectionAlignment: number;
  readonly fileAlignment: number;
  readonly majorOperatingSystemVersion: number;
  readonly minorOperatingSystemVersion: number;
  readonly majorImageVersion: number;
  readonly minorImageVersion: number;
  readonly majorSubsystemVersion: number;
  readonly minorSubsystemVersion: number;
  readonly win32VersionValue: number;
  readonly sizeOfImage: number;
  readonly sizeOfHeaders: number;
  readonly checkSum: number;
  /** A `Subsystem`. */
  readonly subsystem: number;
  /** A set of `DllCharacteristic`. */
  readonly dllCharacteristics: number;
  readonly sizeOfStackReserve: bigint;
  readonly sizeOfStackCommit: bigint;
  readonly sizeOfHeapReserve: bigint;
  readonly sizeOfHeapCommit: bigint;
  readonly loaderFlags: number;
  readonly numberOfRvaAndSizes: number;
}

/** `IMAGE_DATA_DIRECTORY`: where a table is. The certificate table's `rva` is a file offset. */
export interface DataDirectory {
  readonly rva: number;
  readonly size: number;
}

/** `IMAGE_EXPORT_DIRECTORY`. `name` and the addresses are RVAs. */
export interface PeExportDirectory {
  readonly characteristics: number;
  readonly timeDateStamp: number;
  readonly majorVersion: number;
  readonly minorVersion: number;
  readonly name: number;
  readonly ordinalBase: number;
  readonly numberOfFunctions: number;
  readonly numberOfNames: number;
  readonly addressOfFunctions: number;
  readonly addressOfNames: number;
  readonly addressOfNameOrdinals: number;
}

/** `IMAGE_IMPORT_DESCRIPTOR`. */
export interface PeImportDescriptor {
  /** The RVA of the lookup table. */
  readonly originalFirstThunk: number;
  readonly timeDateStamp: number;
  readonly forwarderChain: number;
  readonly name: number;
  /** The RVA of the address table. */
  readonly firstThunk: number;
}

/** `IMAGE_DELAYLOAD_DESCRIPTOR`. */
export interface PeDelayImportDescriptor {
  /** With bit 0 the tables are given by RVA, and without it by address. */
  readonly attributes: number;
  readonly name: number;
  readonly moduleHandle: number;
  readonly importAddressTable: number;
  readonly importNameTable: number;
  readonly boundImportAddressTable: number;
  readonly unloadInformationTable: number;
  readonly timeDateStamp: number;
}

/** `RUNTIME_FUNCTION`: a function's RVAs. */
export interface PeRuntimeFunction {
  readonly beginAddress: number;
  readonly endAddress: number;
  /** The RVA of its unwind information, or ARM64's packed form of that. */
  readonly unwindData: number;
}

/** `IMAGE_DEBUG_DIRECTORY`. */
export interface PeDebugDirectory {
  readonly characteristics: number;
  readonly timeDateStamp: number;
  readonly majorVersion: number;
  readonly minorVersion: number;
  /** `IMAGE_DEBUG_TYPE_*`. */
  readonly type: number;
  readonly sizeOfData: number;
  readonly addressOfRawData: number;
  readonly pointerToRawData: number;
}

/** `IMAGE_TLS_DIRECTORY` in either width. It holds addresses, not RVAs. */
export interface PeTlsDirectory {
  readonly startAddressOfRawData: bigint;
  readonly endAddressOfRawData: bigint;
  readonly addressOfIndex: bigint;
  readonly addressOfCallbacks: bigint;
  readonly sizeOfZeroFill: number;
  readonly characteristics: number;
}

/** `IMAGE_LOAD_CONFIG_DIRECTORY` up to Control Flow Guard's flags. Fields past its `size` are 0. */
export interface PeLoadConfig {
  readonly size: number;
  readonly timeDateStamp: number;
  readonly majorVersion: number;
  readonly minorVersion: number;
  readonly globalFlagsClear: number;
  readonly globalFlagsSet: number;
  readonly criticalSectionDefaultTimeout: number;
  readonly deCommitFreeBlockThreshold: bigint;
  readonly deCommitTotalFreeThreshold: bigint;
  readonly lockPrefixTable: bigint;
  readonly maximumAllocationSize: bigint;
  readonly virtualMemoryThreshold: bigint;
  readonly processAffinityMask: bigint;
  readonly processHeapFlags: number;
  readonly csdVersion: number;
  readonly dependentLoadFlags: number;
  readonly editList: bigint;
  readonly securityCookie: bigint;
  readonly seHandlerTable: bigint;
  readonly seHandlerCount: bigint;
  readonly guardCfCheckFunctionPointer: bigint;
  readonly guardCfDispatchFunctionPointer: bigint;
  readonly guardCfFunctionTable: bigint;
  readonly guardCfFunctionCount: bigint;
  readonly guardFlags: number;
}

/** `IMAGE_COR20_HEADER` up to the strong name: the header of a .NET assembly. */
export interface PeClrHeader {
  readonly size: number;
  readonly majorRuntimeVersion: number;
  readonly minorRuntimeVersion: number;
  readonly metadataRva: number;
  readonly metadataSize: number;
  /** A set of `COMIMAGE_FLAGS_*`. */
  readonly flags: number;
  readonly entryPointToken: number;
  readonly resourcesRva: number;
  readonly resourcesSize: number;
  readonly strongNameSignatureRva: number;
  readonly strongNameSignatureSize: number;
}

/** The fields of the optional header that do not follow from the sections. */
type SettableField =
  | `${'major' | 'minor'}${'Linker' | 'OperatingSystem' | 'Image' | 'Subsystem'}Version`
  | `sizeOf${'Stack' | 'Heap'}${'Reserve' | 'Commit'}`
  | 'imageBase'
  | 'sectionAlignment'
  | 'fileAlignment'
  | 'win32VersionValue'
  | 'subsystem'
  | 'dllCharacteristics'
  | 'loaderFlags';

/** The header fields that the draft of a PE image may set. */
export interface PeHeaderHints
  extends
    Partial<Pick<PeOptionalHeader, SettableField>>,
    Partial<Pick<CoffFileHeader, 'timeDateStamp' | 'characteristics'>> {
  readonly format: 'pe';
  /** @internal All of the image's resources, once any has been set or removed. */
  readonly resources?: readonly Resource[];
}

declare module '../../model/native.js' {
  interface NativeFiles {
    pe: PeImage;
  }
  interface NativeHeaders {
    pe: PeHeaderHints;
  }
}
