/** The numbers of the ELF specification and its GNU extensions, under their usual prefixes. */

export const ELF_MAGIC = '\x7fELF';

/** Positions in `e_ident`. */
export enum EI {
  CLASS = 4,
  DATA = 5,
}
export enum ELFCLASS {
  ELF32 = 1,
  ELF64 = 2,
}
export enum ELFDATA {
  LSB = 1,
  MSB = 2,
}
export enum ELFOSABI {
  NONE = 0,
  GNU = 3,
  ARM_FDPIC = 65,
}
export const EV_CURRENT = 1;

export enum ET {
  REL = 1,
  EXEC = 2,
  DYN = 3,
  CORE = 4,
}

export enum EM {
  NONE = 0,
  SPARC = 2,
  I386 = 3,
  M68K = 4,
  IAMCU = 6,
  MIPS = 8,
  PARISC = 15,
  SPARC32PLUS = 18,
  PPC = 20,
  PPC64 = 21,
  S390 = 22,
  ARM = 40,
  SH = 42,
  SPARCV9 = 43,
  IA_64 = 50,
  X86_64 = 62,
  M32R = 88,
  AARCH64 = 183,
  RISCV = 243,
  ALPHA = 0x9026,
}

export enum SHN {
  UNDEF = 0,
  LORESERVE = 0xff00,
  X86_64_LCOMMON = 0xff02,
  MIPS_SCOMMON = 0xff03,
  MIPS_SUNDEFINED = 0xff04,
  ABS = 0xfff1,
  COMMON = 0xfff2,
  XINDEX = 0xffff,
}

/** In `e_phnum`: the count is in section 0. */
export const PN_XNUM = 0xffff;

export enum SHT {
  NULL = 0,
  PROGBITS = 1,
  SYMTAB = 2,
  STRTAB = 3,
  RELA = 4,
  HASH = 5,
  DYNAMIC = 6,
  NOTE = 7,
  NOBITS = 8,
  REL = 9,
  DYNSYM = 11,
  INIT_ARRAY = 14,
  FINI_ARRAY = 15,
  PREINIT_ARRAY = 16,
  GROUP = 17,
  SYMTAB_SHNDX = 18,
  RELR = 19,
  /** LLVM's compact relocations. */
  CREL = 0x40000014,
  LLVM_ADDRSIG = 0x6fff4c03,
  GNU_HASH = 0x6ffffff6,
  GNU_VERDEF = 0x6ffffffd,
  GNU_VERNEED = 0x6ffffffe,
  GNU_VERSYM = 0x6fffffff,
  X86_64_UNWIND = 0x70000001,
  ARM_ATTRIBUTES = 0x70000003,
  MIPS_DEBUG = 0x70000005,
  MIPS_REGINFO = 0x70000006,
  MIPS_ABIFLAGS = 0x7000002a,
}

export const isRelocationType = (type: SHT): boolean => type === SHT.REL || type === SHT.RELA;

export enum SHF {
  WRITE = 0x1,
  ALLOC = 0x2,
  EXECINSTR = 0x4,
  MERGE = 0x10,
  STRINGS = 0x20,
  INFO_LINK = 0x40,
  LINK_ORDER = 0x80,
  GROUP = 0x200,
  TLS = 0x400,
  COMPRESSED = 0x800,
  GNU_RETAIN = 0x200000,
  X86_64_LARGE = 0x10000000,
  ARM_PURECODE = 0x20000000,
  EXCLUDE = 0x80000000,
}

export const GRP_COMDAT = 1;

export enum ELFCOMPRESS {
  ZLIB = 1,
  ZSTD = 2,
}

export enum STB {
  LOCAL = 0,
  GLOBAL = 1,
  WEAK = 2,
  GNU_UNIQUE = 10,
}
export enum STT {
  NOTYPE = 0,
  OBJECT = 1,
  FUNC = 2,
  SECTION = 3,
  FILE = 4,
  COMMON = 5,
  TLS = 6,
  GNU_IFUNC = 10,
  ARM_TFUNC = 13,
}
export enum STV {
  DEFAULT = 0,
  INTERNAL = 1,
  HIDDEN = 2,
  PROTECTED = 3,
}

export const VISIBILITY_MASK = 3;

export const symbolBinding = (info: number): STB => info >> 4;
export const symbolType = (info: number): STT => info & 0xf;
export const symbolInfo = (binding: STB, type: STT): number => (binding << 4) | type;
export const symbolVisibility = (other: number): STV => other & VISIBILITY_MASK;

export enum PT {
  NULL = 0,
  LOAD = 1,
  DYNAMIC = 2,
  INTERP = 3,
  NOTE = 4,
  SHLIB = 5,
  PHDR = 6,
  TLS = 7,
  GNU_EH_FRAME = 0x6474e550,
  GNU_STACK = 0x6474e551,
  GNU_RELRO = 0x6474e552,
  GNU_PROPERTY = 0x6474e553,
}
export enum PF {
  X = 1,
  W = 2,
  R = 4,
}

export enum DT {
  NULL = 0,
  NEEDED = 1,
  PLTRELSZ = 2,
  PLTGOT = 3,
  HASH = 4,
  STRTAB = 5,
  SYMTAB = 6,
  RELA = 7,
  RELASZ = 8,
  RELAENT = 9,
  STRSZ = 10,
  SYMENT = 11,
  INIT = 12,
  FINI = 13,
  SONAME = 14,
  RPATH = 15,
  SYMBOLIC = 16,
  REL = 17,
  RELSZ = 18,
  RELENT = 19,
  PLTREL = 20,
  DEBUG = 21,
  TEXTREL = 22,
  JMPREL = 23,
  BIND_NOW = 24,
  INIT_ARRAY = 25,
  FINI_ARRAY = 26,
  INIT_ARRAYSZ = 27,
  FINI_ARRAYSZ = 28,
  RUNPATH = 29,
  FLAGS = 30,
  PREINIT_ARRAY = 32,
  PREINIT_ARRAYSZ = 33,
  RELRSZ = 35,
  RELR = 36,
  RELRENT = 37,
  GNU_HASH = 0x6ffffef5,
  TLSDESC_PLT = 0x6ffffef6,
  TLSDESC_GOT = 0x6ffffef7,
  DEPAUDIT = 0x6ffffefb,
  AUDIT = 0x6ffffefc,
  VERSYM = 0x6ffffff0,
  RELACOUNT = 0x6ffffff9,
  RELCOUNT = 0x6ffffffa,
  FLAGS_1 = 0x6ffffffb,
  VERDEF = 0x6ffffffc,
  VERDEFNUM = 0x6ffffffd,
  VERNEED = 0x6ffffffe,
  VERNEEDNUM = 0x6fffffff,
  AUXILIARY = 0x7ffffffd,
  FILTER = 0x7fffffff,
}
export enum DF {
  ORIGIN = 0x1,
  SYMBOLIC = 0x2,
  TEXTREL = 0x4,
  BIND_NOW = 0x8,
  STATIC_TLS = 0x10,
}
export enum DF_1 {
  NOW = 0x1,
  GLOBAL = 0x2,
  GROUP = 0x4,
  NODELETE = 0x8,
  LOADFLTR = 0x10,
  INITFIRST = 0x20,
  NOOPEN = 0x40,
  ORIGIN = 0x80,
  INTERPOSE = 0x400,
  NODEFLIB = 0x800,
  NODUMP = 0x1000,
  GLOBAUDIT = 0x1000000,
  PIE = 0x8000000,
}

export enum VER_NDX {
  LOCAL = 0,
  GLOBAL = 1,
}
export enum VER_FLG {
  BASE = 1,
  WEAK = 2,
}
export const VERSYM_HIDDEN = 0x8000;

export enum NT_GNU {
  BUILD_ID = 3,
  PROPERTY_TYPE_0 = 5,
}
