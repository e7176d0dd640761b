/** What a section is, whatever its format. */
export enum SectionFlag {
  /** It takes up memory when the program runs. */
  Alloc = 1 << 0,
  /** Its bytes are loaded from the file. */
  Load = 1 << 1,
  /** It has relocations. */
  Reloc = 1 << 2,
  ReadOnly = 1 << 3,
  Code = 1 << 4,
  Data = 1 << 5,
  /** It has bytes in the file; `.bss` has none. */
  HasContents = 1 << 6,
  /** It is not loaded even if it has bytes. */
  NeverLoad = 1 << 7,
  ThreadLocal = 1 << 8,
  Debugging = 1 << 9,
  /** The linker leaves it out of executables and shared libraries. */
  Exclude = 1 << 10,
  /** The linker keeps one of the copies that share its signature. */
  LinkOnce = 1 << 11,
  /** Equal entries may be merged. */
  Merge = 1 << 12,
  /** Its entries are NUL-terminated strings. */
  Strings = 1 << 13,
  /** It lists the members of a section group. */
  Group = 1 << 14,
  /** It is reached through the global pointer. */
  SmallData = 1 << 15,
  /** All processes that load it share one copy. */
  Shared = 1 << 16,
  /** It is mapped without read access. */
  NoRead = 1 << 17,
  /** It is stored compressed. */
  Compressed = 1 << 18,
}

/** The flags of a section whose bytes are in the file and are loaded from there. */
export const LOADED = SectionFlag.Alloc | SectionFlag.Load | SectionFlag.HasContents;

/** What a symbol is, whatever its format. Plain undefined and common symbols have no binding. */
export enum SymbolFlag {
  Local = 1 << 0,
  Global = 1 << 1,
  Weak = 1 << 2,
  /** Global, and one in the whole process. */
  Unique = 1 << 3,
  Function = 1 << 4,
  Object = 1 << 5,
  ThreadLocal = 1 << 6,
  /** A function whose address a resolver picks at load time. */
  IndirectFunction = 1 << 7,
  /** It stands for its section. */
  Section = 1 << 8,
  /** It names a source file. */
  File = 1 << 9,
  /** It is for debuggers; nm lists it only on request. */
  Debugging = 1 << 10,
  /** It comes from the dynamic symbol table. */
  Dynamic = 1 << 11,
  /** It is in no table: it was worked out from the code, as `name@plt` is. */
  Synthetic = 1 << 12,
  /** It means something only to the machine's tools, as ARM's `$a` does. */
  Special = 1 << 13,
  /** A common symbol that is to be reached through the global pointer. */
  SmallCommon = 1 << 14,
}

/** What a file holds, as `objdump -f` reports it. The values are those that it prints. */
export enum FileFlag {
  HasRelocations = 0x01,
  Executable = 0x02,
  HasLineNumbers = 0x04,
  HasDebugInfo = 0x08,
  HasSymbols = 0x10,
  HasLocals = 0x20,
  Dynamic = 0x40,
  WriteProtectedText = 0x80,
  DemandPaged = 0x100,
}
