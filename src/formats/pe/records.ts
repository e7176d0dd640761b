/** The on-disk records of PE images. Resources have theirs in `res/`. */
import { arrayOf, u16, u32, u8 } from 'typed-binary';
import { address32, u64 } from '../../bytes/fields.js';
import { record, type RecordType } from '../../bytes/record.js';
import type {
  PeOptionalHeader,
  DataDirectory,
  PeExportDirectory,
  PeImportDescriptor,
  PeDelayImportDescriptor,
  PeRuntimeFunction,
  PeDebugDirectory,
  PeClrHeader,
  PeTlsDirectory,
} from './native.js';

export const DOS_HEADER = record({
  magic: u16,
  /** What DOS needs to run the stub. */
  dosFields: arrayOf(u16, 29),
  newHeaderOffset: u32,
});

export const SIGNATURE = record({ signature: u32 });

const STANDARD_FIELDS = {
  magic: u16,
  majorLinkerVersion: u8,
  minorLinkerVersion: u8,
  sizeOfCode: u32,
  sizeOfInitializedData: u32,
  sizeOfUninitializedData: u32,
  addressOfEntryPoint: u32,
  baseOfCode: u32,
};

const windowsFields = (word: typeof u64) => ({
  imageBase: word,
  sectionAlignment: u32,
  fileAlignment: u32,
  majorOperatingSystemVersion: u16,
  minorOperatingSystemVersion: u16,
  majorImageVersion: u16,
  minorImageVersion: u16,
  majorSubsystemVersion: u16,
  minorSubsystemVersion: u16,
  win32VersionValue: u32,
  sizeOfImage: u32,
  sizeOfHeaders: u32,
  checkSum: u32,
  subsystem: u16,
  dllCharacteristics: u16,
  sizeOfStackReserve: word,
  sizeOfStackCommit: word,
  sizeOfHeapReserve: word,
  sizeOfHeapCommit: word,
  loaderFlags: u32,
  numberOfRvaAndSizes: u32,
});

export const OPTIONAL_HEADER_32: RecordType<PeOptionalHeader> = record({
  ...STANDARD_FIELDS,
  baseOfData: u32,
  ...windowsFields(address32),
});
export const OPTIONAL_HEADER_64 = record({ ...STANDARD_FIELDS, ...windowsFields(u64) });

export const DATA_DIRECTORY: RecordType<DataDirectory> = record({ rva: u32, size: u32 });

export const EXPORT_DIRECTORY: RecordType<PeExportDirectory> = record({
  characteristics: u32,
  timeDateStamp: u32,
  majorVersion: u16,
  minorVersion: u16,
  name: u32,
  ordinalBase: u32,
  numberOfFunctions: u32,
  numberOfNames: u32,
  addressOfFunctions: u32,
  addressOfNames: u32,
  addressOfNameOrdinals: u32,
});

export const IMPORT_DESCRIPTOR: RecordType<PeImportDescriptor> = record({
  originalFirstThunk: u32,
  timeDateStamp: u32,
  forwarderChain: u32,
  name: u32,
  firstThunk: u32,
});

export const DELAY_IMPORT_DESCRIPTOR: RecordType<PeDelayImportDescriptor> = record({
  attributes: u32,
  name: u32,
  moduleHandle: u32,
  importAddressTable: u32,
  importNameTable: u32,
  boundImportAddressTable: u32,
  unloadInformationTable: u32,
  timeDateStamp: u32,
});

export const BASE_RELOCATION_BLOCK = record({ pageRva: u32, blockSize: u32 });

export const RUNTIME_FUNCTION: RecordType<PeRuntimeFunction> = record({
  beginAddress: u32,
  endAddress: u32,
  unwindData: u32,
});
export const ARM64_RUNTIME_FUNCTION = record({ beginAddress: u32, unwindData: u32 });

export const UNWIND_INFO = record({
  versionAndFlags: u8,
  sizeOfProlog: u8,
  countOfCodes: u8,
  frameRegisterAndOffset: u8,
});

export const DEBUG_DIRECTORY: RecordType<PeDebugDirectory> = record({
  characteristics: u32,
  timeDateStamp: u32,
  majorVersion: u16,
  minorVersion: u16,
  type: u32,
  sizeOfData: u32,
  addressOfRawData: u32,
  pointerToRawData: u32,
});

/** `RSDS`. The PDB's path follows. */
export const CODEVIEW_PDB70 = record({
  signature: u32,
  guid1: u32,
  guid2: u16,
  guid3: u16,
  guid4: arrayOf(u8, 8),
  age: u32,
});

/** `NB10`. The PDB's path follows. */
export const CODEVIEW_PDB20 = record({ signature: u32, offset: u32, id: arrayOf(u8, 4), age: u32 });

const tlsDirectory = (address: typeof u64): RecordType<PeTlsDirectory> =>
  record({
    startAddressOfRawData: address,
    endAddressOfRawData: address,
    addressOfIndex: address,
    addressOfCallbacks: address,
    sizeOfZeroFill: u32,
    characteristics: u32,
  });
export const TLS_DIRECTORY_32 = tlsDirectory(address32);
export const TLS_DIRECTORY_64 = tlsDirectory(u64);

export const CERTIFICATE_HEADER = record({ length: u32, revision: u16, type: u16 });

export const CLR_HEADER: RecordType<PeClrHeader> = record({
  size: u32,
  majorRuntimeVersion: u16,
  minorRuntimeVersion: u16,
  metadataRva: u32,
  metadataSize: u32,
  flags: u32,
  entryPointToken: u32,
  resourcesRva: u32,
  resourcesSize: u32,
  strongNameSignatureRva: u32,
  strongNameSignatureSize: u32,
});
