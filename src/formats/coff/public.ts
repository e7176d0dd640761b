export {
  CoffMachine,
  ComdatSelection,
  FileCharacteristic,
  SectionCharacteristic,
  StorageClass,
  WeakSearch,
} from './constants.js';
export type { CoffHeader } from './header.js';
export type {
  CoffComdat,
  CoffNativeFile,
  CoffNativeSection,
  CoffNativeSymbol,
  ImportNativeFile,
} from './native.js';
export { ImportNameType, ImportType, type ShortImport } from './short-import.js';
export type { WeakExternal } from './symbol-reader.js';
export type { CoffHeaderHints } from './write/variants.js';
