export type { PeBaseRelocation } from './base-relocations.js';
export type { PeCertificate } from './certificates.js';
export {
  BaseRelocationType,
  Directory as PeDirectory,
  DllCharacteristic,
  Subsystem,
} from './constants.js';
export type { PeCodeView, PeDebugEntry } from './debug.js';
export type { PeDirectories } from './directories.js';
export type { PeExport, PeExports } from './exports.js';
export type { FileRange, PeImage } from './image.js';
export type { PeDelayImport, PeImport, PeImportedSymbol } from './imports.js';
export type {
  DataDirectory,
  PeClrHeader,
  PeDebugDirectory,
  PeDelayImportDescriptor,
  PeExportDirectory,
  PeHeaderHints,
  PeImportDescriptor,
  PeLoadConfig,
  PeOptionalHeader,
  PeRuntimeFunction,
  PeTlsDirectory,
} from './native.js';
export type { PeTls } from './tls.js';
export { UnwindFlag, UnwindOperation, type UnwindCode, type UnwindInfo } from './unwind.js';
