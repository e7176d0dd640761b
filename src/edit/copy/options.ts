/** What objcopy and strip can be asked to do. */
import type { ByteSource } from '../../bytes/source.js';
import type { SymbolOptions } from '../../model/draft/symbol.js';
import type { NativeHeader } from '../../model/native.js';
import type { Warn } from '../../model/target.js';

/**
 * What to leave out: `all` symbols and relocations, those that are `unneeded` for linking, `debug`
 * information or `dwo` sections; or everything but the last two.
 */
export type StripMode = 'all' | 'unneeded' | 'debug' | 'dwo' | 'non-debug' | 'non-dwo';

/** A change to the sections whose names match `pattern`. */
export interface SectionChange {
  readonly pattern: string;
  /** A set of `SectionFlag`. */
  readonly flags?: number;
  readonly alignment?: number;
  readonly vma?: AddressChange;
  readonly lma?: AddressChange;
}

/** A new address, or what to add to the old one. */
export type AddressChange = { readonly to: bigint } | { readonly by: bigint };

/** The bytes of a section to add or to update. */
export interface SectionContents {
  readonly name: string;
  readonly contents: Uint8Array | ByteSource;
}

/** A symbol to add. It is global unless `binding` says otherwise. */
export interface AddedSymbol extends Pick<SymbolOptions, 'value' | 'binding' | 'type'> {
  readonly name: string;
  /** The name of its section. Without one it is absolute. */
  readonly section?: string;
  /** The symbol to put it before. */
  readonly before?: string;
}

/** Section names in lists are shell patterns, and one that starts with `!` makes an exception. */
export interface SectionEdits {
  onlySections?: string[];
  removeSections?: string[];
  keepSections?: string[];
  removeRelocations?: string[];
  changeSections?: SectionChange[];
  renameSections?: { readonly from: string; readonly to: string; readonly flags?: number }[];
  addSections?: SectionContents[];
  updateSections?: SectionContents[];
  /** Each is handed a section of the input, before any edit. */
  dumpSections?: { readonly name: string; receive(contents: ByteSource): void }[];
  prefixSections?: string;
  prefixAllocSections?: string;
  /** The separate debug file to link to. The last part of its name is recorded. */
  debugLink?: ByteSource;
  /** `none` decompresses the debug sections. */
  compressDebugSections?: 'none' | 'zlib' | 'zlib-gnu' | 'zstd';
  /** Added to every address that `changeSections` leaves alone, and to the start address. */
  changeAddresses?: bigint;
  /** Reverse each group of this many bytes. */
  reverseBytes?: number;
  /** Keep `width` bytes, from byte `first`, of each `breadth`: for ROMs that share a bus. */
  interleave?: { readonly breadth: number; readonly first: number; readonly width: number };
}

/** Symbol names in lists are those after renaming, and are patterns only with `wildcard`. */
export interface SymbolEdits {
  wildcard?: boolean;
  /** Drop `all` local symbols, or only the compiler's `labels`. */
  discard?: 'all' | 'labels';
  stripSymbols?: string[];
  stripUnneededSymbols?: string[];
  keepSymbols?: string[];
  keepFileSymbols?: boolean;
  keepSectionSymbols?: boolean;
  localizeSymbols?: string[];
  localizeHidden?: boolean;
  keepGlobalSymbols?: string[];
  globalizeSymbols?: string[];
  weakenSymbols?: string[];
  weaken?: boolean;
  /** New names, by old name. */
  redefineSymbols?: Map<string, string>;
  prefixSymbols?: string;
  /** `change` the C prefix to the output's, or `remove` it from global symbols. */
  leadingCharacter?: 'change' | 'remove';
  addSymbols?: AddedSymbol[];
}

/** The options of objcopy and strip. Each means what GNU's of that name does. */
export interface CopyOptions extends SectionEdits, SymbolEdits {
  /** Needed only for `binary`: other formats are known by their content. */
  inputTarget?: string;
  outputTarget?: string;
  strip?: StripMode;
  startAddress?: AddressChange;
  /** Header fields to set. It is an error if the output has another format. */
  headers?: NativeHeader[];
  /** Keep the dates, owners and modes of an archive's members. */
  keepMemberStatus?: boolean;
  /** Hears of side effects, and of requests that had no effect. */
  warn?: Warn;
}
