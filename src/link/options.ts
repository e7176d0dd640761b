/** The options that do not depend on the output's format. */

/** What the options before an input on ld's command line say about it. */
export interface InputMode {
  /** `-Bstatic`: only an archive will do for a library. */
  readonly static?: boolean;
  /** A shared library is recorded only if it resolves a reference. */
  readonly asNeeded?: boolean;
  /** Every member of an archive is linked. */
  readonly wholeArchive?: boolean;
  /** What a shared library needs may resolve references too. */
  readonly copyNeeded?: boolean;
  /** `-b binary`: the file is data, not an object. */
  readonly binary?: boolean;
  /** `-R`: only the file's symbols are used, at their addresses. */
  readonly justSymbols?: boolean;
}

/** One of a link's inputs. Their order matters as it does on ld's command line. */
export type LinkInput =
  | ({ readonly kind: 'file'; readonly path: string } & InputMode)
  /** `-lNAME`, or `-l:FILE` if the name starts with a colon. */
  | ({ readonly kind: 'library'; readonly name: string } & InputMode)
  /** `--start-group`: its archives are searched until they give nothing more. */
  | { readonly kind: 'group'; readonly inputs: readonly LinkInput[] }
  /** `--start-lib`: its objects are linked only if needed, like an archive's members. */
  | { readonly kind: 'lazy'; readonly inputs: readonly LinkInput[] }
  /** `-T`: a script that replaces the built-in layout. */
  | ({ readonly kind: 'script'; readonly path: string } & InputMode)
  /** `--defsym`: `symbol=expression`. */
  | { readonly kind: 'assignment'; readonly text: string };

/** What a link makes. */
export type OutputKind = 'executable' | 'pie' | 'shared' | 'relocatable';
/** How a fault that a link can survive is reported. */
export type Severity = 'error' | 'warning' | 'ignore';

/** The options that mean the same for ELF and for PE. */
export interface CommonOptions {
  inputs: LinkInput[];
  /** By default, what a script's OUTPUT says, or else the format's usual name. */
  output?: string;
  /** `shared` is a DLL for PE. */
  kind: OutputKind;
  /** `elf_x86_64`, `elf_i386`, `i386pep` or `i386pe`. By default, that of the first object. */
  emulation?: string;
  /** `binary`, `ihex`, `srec`, or the emulation's own target name. */
  outputFormat?: string;
  /** A symbol, or an address. */
  entry?: string;

  libraryPaths: string[];
  /** Whether to search the built-in folders and those of SEARCH_DIR too. */
  standardLibraryPaths: boolean;
  sysroot: string;
  warnSearchMismatch: boolean;

  /** `-u`: symbols to extract from archives and to keep. */
  undefined: string[];
  requireDefined: string[];
  wrap: string[];
  allowMultipleDefinition: boolean;
  /** What an undefined symbol in an object is. By default an error, except in an ELF library. */
  unresolvedInObjects?: Severity;
  /** `-d`: allocate common symbols even in a relocatable link. */
  defineCommon: boolean;
  /** The order of common symbols, by alignment. */
  sortCommon?: 'ascending' | 'descending';
  /** Archives whose symbols are not exported; `ALL` is every one. */
  excludeLibraries: string[];
  versionScripts: string[];

  /** `-dT`: the script to use if no input is one. */
  defaultScript?: string;
  /** `--section-start`, `-Ttext`, `-Tdata`, `-Tbss`: addresses by output section. */
  sectionStarts: Map<string, bigint>;
  /** `-Ttext-segment` and its like: addresses by the name that SEGMENT_START knows. */
  segmentStarts: Map<string, bigint>;
  sortSections?: 'name' | 'alignment';
  /** `--unique`: patterns of sections that are never combined. An empty one is every orphan. */
  uniqueSections: string[];
  orphanHandling: 'place' | 'warn' | 'error' | 'discard';
  /** `-n` and `-N` turn off page alignment, and `-N` makes text writable too. */
  magic?: 'nmagic' | 'omagic';
  gcSections: boolean;
  checkSections: boolean;

  strip?: 'debug' | 'all';
  /** Which local symbols to leave out. Unset, only the labels in merged sections. */
  discardLocals?: 'none' | 'temporary' | 'all';
  /** A file that lists the only symbols to write. */
  retainSymbolsFile?: string;
  emitRelocations: boolean;
  /** `sha1`, `md5`, `uuid`, or `0x` and hex digits. */
  buildId?: string;
  /** `-O`. */
  optimize: number;
  /** Write the output in spite of errors, which become warnings. */
  noinhibitExec: boolean;
  /** gcc's `-plugin-opt` values, which say how to compile LTO objects. */
  pluginOptions: string[];

  /** Where the link map goes; `-` prints it. */
  mapFile?: string;
  crossReference: boolean;
  dependencyFile?: string;
  /** Where to list why each archive member was extracted; `-` prints it. */
  whyExtract?: string;
  /** 1 prints each input file; 2, each archive member too. */
  trace: number;
  traceSymbols: string[];
  verbose: boolean;
  stats: boolean;
  printGcSections: boolean;
  printMemoryUsage: boolean;
  printOutputFormat: boolean;

  demangle: boolean;
  fatalWarnings: boolean;
  warnCommon: boolean;
  warnOnce: boolean;
  warnSectionAlign: boolean;
  /** How many errors to report; 0 is all of them. */
  errorLimit: number;
}

export function defaultCommonOptions(): CommonOptions {
  return {
    inputs: [],
    kind: 'executable',
    libraryPaths: [],
    standardLibraryPaths: true,
    sysroot: '',
    warnSearchMismatch: true,
    undefined: [],
    requireDefined: [],
    wrap: [],
    allowMultipleDefinition: false,
    defineCommon: false,
    excludeLibraries: [],
    versionScripts: [],
    sectionStarts: new Map(),
    segmentStarts: new Map(),
    uniqueSections: [],
    orphanHandling: 'place',
    gcSections: false,
    checkSections: true,
    emitRelocations: false,
    optimize: 0,
    noinhibitExec: false,
    pluginOptions: [],
    crossReference: false,
    trace: 0,
    traceSymbols: [],
    verbose: false,
    stats: false,
    printGcSections: false,
    printMemoryUsage: false,
    printOutputFormat: false,
    demangle: true,
    fatalWarnings: false,
    warnCommon: false,
    warnOnce: false,
    warnSectionAlign: false,
    errorLimit: 20,
  };
}
