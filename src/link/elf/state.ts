import { Pool } from '../../bytes/pool.js';
import type { ElfRecords } from '../../formats/elf/records.js';
import type { Link } from '../state.js';
import { SymbolState, type SymbolId } from '../symbols.js';
import type { ElfObject } from './input/object.js';
import type { SharedLibrary } from './input/shared-library.js';
import type { LinkMachine } from './machines/machine.js';
import type { ElfOptions } from './options.js';

const VISIBILITY_SHIFT = 16;

/** This back end's bits of a symbol's flags. */
export enum ElfFlag {
  /** The strictest `STV` that any object gives it. */
  Visibility = 3 << 16,
  Unique = 1 << 18,
  /** An object refers to it, and not weakly. */
  StrongReference = 1 << 19,
  /** Some shared library defines it, whether or not that definition prevails. */
  InLibrary = 1 << 20,
  /** A version script or an option hides it from other modules. */
  Localized = 1 << 21,
  /** A dynamic list names it. */
  Listed = 1 << 22,
  /** Its name has an `@VERSION`. */
  Versioned = 1 << 23,
  /** A `.gnu.warning` section asks for a warning when it is used. */
  Warns = 1 << 24,
  /** It goes in the dynamic symbol table. */
  Dynamic = 1 << 25,
  /** The loader may bind it to another module's definition. */
  Preemptible = 1 << 26,
  /** Its PLT entry serves as its address, since code takes that without asking the loader. */
  Canonical = 1 << 27,
  /** It stands for a merged section, so a relocation's addend picks a piece of that. */
  Merged = 1 << 28,
  /** It is a common that goes with the large data. */
  LargeCommon = 1 << 29,
}

/** An ELF link: the shared tables, and what the input files add to them. */
export class ElfLink {
  readonly records: ElfRecords;
  readonly wordSize: number;
  readonly objects: ElfObject[] = [];
  /** Holds their tables. */
  readonly pool = new Pool();
  /** Those that the output needs, in order. */
  readonly libraries: SharedLibrary[] = [];
  /** For each definition spelt `name@@VERSION`: the symbol `name`, and that version. */
  readonly defaultVersions = new Map<SymbolId, string>();
  /** The symbols spelt `name@VERSION`. */
  readonly versioned: SymbolId[] = [];
  readonly warnings = new Map<SymbolId, string>();
  /** By signature symbol: the COMDAT group's section that was kept, or 0 if there is none yet. */
  comdats: Int32Array = new Int32Array(0);
  /** The requested ones among the symbols that the program headers give values to. */
  readonly linkerSymbols = new Map<string, SymbolId>();
  /** Whether section groups are passed on to a later link. A script may have a say. */
  keepsGroups = false;

  constructor(
    readonly link: Link,
    readonly options: ElfOptions,
    readonly machine: LinkMachine,
  ) {
    this.records = machine.records;
    this.wordSize = machine.records.bits / 8;
  }

  get isRelocatable(): boolean {
    return this.link.options.kind === 'relocatable';
  }

  get isShared(): boolean {
    return this.link.options.kind === 'shared';
  }

  get isPic(): boolean {
    return this.isShared || this.link.options.kind === 'pie';
  }

  /** Whether the output has a dynamic section. It is known once the inputs are read. */
  get isDynamic(): boolean {
    return this.isPic || this.libraries.length > 0;
  }

  /** Whether the output has the inputs' relocations. */
  get keepsRelocations(): boolean {
    return this.isRelocatable || this.link.options.emitRelocations;
  }

  /** The path of the loader, for a program that has one. */
  get interpreter(): string | undefined {
    const { dynamicLinker = this.machine.dynamicLinker } = this.options;
    return this.isDynamic && !this.isShared && dynamicLinker !== false ? dynamicLinker : undefined;
  }

  visibility(symbol: SymbolId): number {
    return (this.link.symbols.flags[symbol] & ElfFlag.Visibility) >> VISIBILITY_SHIFT;
  }

  /** Internal is stricter than hidden, that than protected, and any of them than the default. */
  restrictVisibility(symbol: SymbolId, visibility: number): void {
    const { flags, state } = this.link.symbols;
    const present = this.visibility(symbol);
    if (present !== 0 && present <= visibility) return;
    flags[symbol] = (flags[symbol] & ~ElfFlag.Visibility) | (visibility << VISIBILITY_SHIFT);
    // Only this module's definition will do now.
    if (state[symbol] === SymbolState.Shared) state[symbol] = SymbolState.Undefined;
  }

  /** The name of any symbol, as messages show it. */
  describe(symbol: SymbolId): string {
    const { symbols, sections, files } = this.link;
    if (symbols.isGlobal(symbol)) return this.link.display(symbols.text(symbol));
    const name = (files[symbols.file[symbol]] as ElfObject | undefined)?.localName(
      symbols.index[symbol],
    );
    return name
      ? this.link.display(name)
      : symbols.section[symbol] >= 0
        ? sections.name(symbols.section[symbol])
        : '*ABS*';
  }
}
