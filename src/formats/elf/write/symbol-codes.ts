/** ELF's numbers for the attributes of a draft's symbols. */
import type { SymbolBinding, SymbolType } from '../../../model/draft/symbol.js';
import { STB, STT } from '../constants.js';

export const BINDINGS: Record<SymbolBinding, STB> = {
  local: STB.LOCAL,
  global: STB.GLOBAL,
  weak: STB.WEAK,
  unique: STB.GNU_UNIQUE,
};

export const TYPES: Record<SymbolType, STT> = {
  none: STT.NOTYPE,
  debug: STT.NOTYPE,
  function: STT.FUNC,
  object: STT.OBJECT,
  tls: STT.TLS,
  ifunc: STT.GNU_IFUNC,
  section: STT.SECTION,
  file: STT.FILE,
};
