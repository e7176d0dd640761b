export {
  CoffMachine,
  ComdatSelection,
  FileCharacteristic,
  SectionCharacteristic,
  StorageClass,
  WeakSearch,
} from './constants.js';
export type {
  CoffComdat,
  CoffFileHeader,
  CoffHeader,
  CoffHeaderHints,
  CoffNativeFile,
  CoffNativeSection,
  CoffNativeSymbol,
  CoffSectionHeader,
  ImportNativeFile,
  WeakExternal,
} from './native.js';
export { ImportNameType, ImportType, type ShortImport } from './short-import.js';
