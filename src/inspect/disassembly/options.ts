import type { DemangleOptions } from '../../demangle/options.js';

/** What to decode, and how. */
export interface DecodingOptions {
  /** Take every section, and decode variables too, as `objdump -D` does. */
  all?: boolean;
  /** Take only this function. If names are demangled, this is its demangled name. */
  symbol?: string;
  /** The machine, as `-m` names it, if it is not the file's: `i386:x86-64`, `i386`, `i8086`. */
  architecture?: string;
  /** The words of `-M`, such as `intel`. */
  decoderOptions?: readonly string[];
  /** Decode runs of zeros too, as `-z` does. */
  zeros?: boolean;
}

/** The addresses to disassemble. */
export interface AddressRange {
  startAddress?: bigint;
  /** The first address to leave out. */
  stopAddress?: bigint;
}

/** The options of `disassemble`. The defaults are those of `objdump -d`. */
export interface DisassemblyOptions extends DecodingOptions, AddressRange {
  /** Take the sections with these names, whether or not they hold code. */
  sections?: readonly string[];
  /** Show source names. Off if absent. */
  demangle?: DemangleOptions;
  /** Told of a damaged symbol table, or of a decoder option that means nothing. */
  warn?: (message: string) => void;
}

/** How `-l` and `-S` show the source. */
export interface SourceOptions {
  /** With `-l`, name the callers of inlined code. */
  inlines?: boolean;
  /** Show the source text. */
  source?: boolean;
  /** What precedes each line of source text. */
  sourceComment?: string;
  /** Show a file from its first line when it is first met. */
  fileStartContext?: boolean;
  /** Where to look for source files that are not where the debug information says. */
  includeFolders?: readonly string[];
  /** What to put before absolute source paths, after taking `prefixStrip` folders off them. */
  prefix?: string;
  prefixStrip?: number;
}

/** The options of objdump that only disassembly uses. */
export interface DisassemblyViewOptions extends DecodingOptions, SourceOptions {
  /** By default bytes are shown, unless `prefixAddresses` is set. */
  showBytes?: boolean;
  bytesPerLine?: number;
  noAddresses?: boolean;
  /** Start each line with its whole address and symbol. */
  prefixAddresses?: boolean;
  /** Head a block with every symbol at its address. */
  allSymbols?: boolean;
}
