export type {
  ElfHeader,
  ElfHeaderHints,
  ElfNativeFile,
  ElfNativeSection,
  ElfNativeSymbol,
  ElfSectionHeader,
  ElfSymbolRecord,
} from './native.js';
