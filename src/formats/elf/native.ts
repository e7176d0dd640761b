/** ELF's own fields, as the model shows them under `native`. The names are the specification's. */
import type { ElfReader } from './reader.js';

/** `Elf_Ehdr`. A count or an index that is too large for its field is in section 0. */
export interface ElfHeader {
  readonly magic: string;
  /** 1 for 32 bits, and 2 for 64. */
  readonly class: number;
  /** 1 for little-endian, and 2 for big-endian. */
  readonly data: number;
  readonly identVersion: number;
  readonly osAbi: number;
  readonly abiVersion: number;
  /** The rest of `e_ident`. */
  readonly padding: Uint8Array;
  /** `ET_*`. */
  readonly type: number;
  /** `EM_*`. */
  readonly machine: number;
  readonly version: number;
  readonly entry: bigint;
  readonly phoff: number;
  readonly shoff: number;
  readonly flags: number;
  readonly ehsize: number;
  readonly phentsize: number;
  readonly phnum: number;
  readonly shentsize: number;
  readonly shnum: number;
  readonly shstrndx: number;
}

/** `Elf_Shdr`. */
export interface ElfSectionHeader {
  /** An offset in the table of section names. */
  readonly name: number;
  /** `SHT_*`. */
  readonly type: number;
  /** A set of `SHF_*`. */
  readonly flags: number;
  readonly address: bigint;
  readonly offset: number;
  readonly size: number;
  readonly link: number;
  readonly info: number;
  readonly alignment: number;
  readonly entrySize: number;
}

/** `Elf_Sym`. */
export interface ElfSymbolRecord {
  /** An offset in the string table. */
  readonly name: number;
  readonly value: bigint;
  readonly size: bigint;
  /** The binding in the high four bits, and the type in the low four. */
  readonly info: number;
  /** The visibility in the low two bits. */
  readonly other: number;
  readonly shndx: number;
}

/** An ELF file. */
export interface ElfNativeFile {
  readonly format: 'elf';
  readonly header: ElfHeader;
  /** @internal */
  readonly reader: ElfReader;
  /** @internal The same, but with sections for the dynamic tables even if the file has none. */
  dynamicReader(): ElfReader;
}

/** A section of an ELF file. */
export interface ElfNativeSection extends ElfSectionHeader {
  readonly format: 'elf';
  /** Its place in the header table, where symbol, string and relocation tables count too. */
  readonly index: number;
}

/** A symbol of an ELF file. */
export interface ElfNativeSymbol extends ElfSymbolRecord {
  readonly format: 'elf';
  /** Its place in the file's table, where the null symbol counts too. */
  readonly index: number;
}

/** The header fields that the draft of an ELF file may set. */
export interface ElfHeaderHints extends Partial<
  Pick<ElfHeader, 'machine' | 'flags' | 'osAbi' | 'abiVersion'>
> {
  readonly format: 'elf';
}

declare module '../../model/native.js' {
  interface NativeFiles {
    elf: ElfNativeFile;
  }
  interface NativeSections {
    elf: ElfNativeSection;
  }
  interface NativeSymbols {
    elf: ElfNativeSymbol;
  }
  interface NativeHeaders {
    elf: ElfHeaderHints;
  }
}
