/** The model in its mutable form: a file that is being built, or one that was opened to be changed. */
import { ObjkitError } from '../../bytes/error.js';
import type { NativeHeader } from '../native.js';
import type { FileKind, ObjectFile } from '../object-file.js';
import type { TargetVariant } from '../target.js';
import { DraftSection, type SectionOptions } from './section.js';
import { DraftSymbol, type SymbolOptions } from './symbol.js';

/**
 * Which copy of a group the linker keeps. ELF has only `any`, and `all` for a group that merely
 * ties its sections together.
 */
export type GroupSelection = 'any' | 'all' | 'unique' | 'same-size' | 'same-contents' | 'largest';

/** Sections that are kept or discarded together: an ELF group, or a COFF COMDAT. */
export interface DraftGroup {
  /**
   * Groups whose signatures have one name are copies of each other. An undefined local symbol
   * serves as a bare name.
   */
  signature: DraftSymbol;
  /** In COFF the first is the COMDAT section, and the others are associated with it. */
  sections: DraftSection[];
  selection: GroupSelection;
}

/** @internal The symbols of a file, before anything has asked for them. */
export interface DeferredSymbols {
  load(): readonly DraftSymbol[];
  /** Yields stand-ins that are made one at a time and not kept. */
  preview(): Iterable<DraftSymbol>;
}

/** A file to be written. Its lists are in file order, and may be changed freely. */
export class Draft {
  readonly kind: FileKind;
  /** The file that it was read from, if any. A linked image is written as an edit of this. */
  readonly origin: ObjectFile | undefined;
  /** The entry point. */
  startAddress: bigint;
  sections: DraftSection[] = [];
  groups: DraftGroup[] = [];
  /** Header fields of one format. Other formats ignore them. */
  native: NativeHeader | undefined;
  /** @internal It is a separate debug file: its loaded sections keep only their headers. */
  debugOnly = false;
  #target: TargetVariant;
  #symbols: DraftSymbol[] = [];
  #deferred: DeferredSymbols | undefined;
  /** What deferred symbols must pass once they are read. */
  readonly #filters: ((symbol: DraftSymbol) => boolean)[] = [];
  readonly #removed = new Set<unknown>();
  readonly #sectionSymbols = new Map<DraftSection, DraftSymbol>();

  /** @internal */
  constructor(target: TargetVariant, origin?: ObjectFile) {
    this.#target = target;
    this.origin = origin;
    this.kind = origin?.kind ?? 'relocatable';
    this.startAddress = origin?.startAddress ?? 0n;
  }

  /** The format and machine that it is written for. `objcopy` converts a file to another. */
  get target(): TargetVariant {
    return this.#target;
  }

  /** @internal The caller sees to it that the relocations are the new target's. */
  retarget(target: TargetVariant): void {
    this.#target = target;
  }

  /** Those of a file are read on first use, so setting this first saves reading them. */
  get symbols(): DraftSymbol[] {
    if (this.#deferred) this.symbols = this.#deferred.load().filter((each) => this.#keeps(each));
    return this.#symbols;
  }

  set symbols(symbols: DraftSymbol[]) {
    this.#symbols = symbols;
    this.#deferred = undefined;
    this.#sectionSymbols.clear();
  }

  /** @internal */
  deferSymbols(deferred: DeferredSymbols): void {
    this.#deferred = deferred;
  }

  /** @internal Whether the symbols are still those of `origin`, less those of removed sections. */
  get symbolsAreDeferred(): boolean {
    return this.#deferred !== undefined && this.#filters.length === 0;
  }

  /** @internal Drops the symbols that fail a test, without reading deferred ones yet. */
  filterSymbols(keep: (symbol: DraftSymbol) => boolean): void {
    if (this.#deferred) this.#filters.push(keep);
    else this.symbols = this.#symbols.filter(keep);
  }

  /**
   * @internal The indices of the origin's symbols that remain, if dropping some is all that was done
   * to them. A large table can then be rewritten without an object for each symbol.
   */
  remainingSymbolRows(): number[] | undefined {
    if (!this.#deferred) return undefined;
    const rows: number[] = [];
    for (const symbol of this.#deferred.preview())
      if (symbol.origin && this.#keeps(symbol)) rows.push(symbol.origin.index);
    return rows;
  }

  #keeps(symbol: DraftSymbol): boolean {
    return !this.#removed.has(symbol.section) && this.#filters.every((keep) => keep(symbol));
  }

  /** Adds a section after the others. */
  addSection(name: string, options: SectionOptions = {}): DraftSection {
    const section = new DraftSection(this, name, options);
    this.sections.push(section);
    return section;
  }

  /** `name` is written as it is: put `target.symbolPrefix` before a C name. */
  addSymbol(name: string, options: SymbolOptions = {}): DraftSymbol {
    const symbol = new DraftSymbol(name, options);
    this.symbols.push(symbol);
    return symbol;
  }

  /** Makes a group of some of the draft's sections. `signature` must be among its symbols. */
  addGroup(
    signature: DraftSymbol,
    sections: Iterable<DraftSection>,
    selection: GroupSelection = 'any',
  ): DraftGroup {
    const group = { signature, sections: [...sections], selection };
    this.groups.push(group);
    return group;
  }

  /** The local symbol that stands for a section in relocations. It is added on first use. */
  sectionSymbol(section: DraftSection): DraftSymbol {
    const known = this.#sectionSymbols;
    if (known.size === 0) {
      for (const symbol of this.symbols) {
        if (symbol.type === 'section' && typeof symbol.section === 'object')
          known.set(symbol.section, symbol);
      }
    }
    const symbol =
      known.get(section) ??
      this.addSymbol(section.name, { section, type: 'section', binding: 'local' });
    known.set(section, symbol);
    return symbol;
  }

  /** The first section with this name. */
  findSection(name: string): DraftSection | undefined {
    return this.sections.find((section) => section.name === name);
  }

  /** The first symbol with this name. It is a linear search. */
  findSymbol(name: string): DraftSymbol | undefined {
    return this.symbols.find((symbol) => symbol.name === name);
  }

  /**
   * Removes sections, with their symbols and their places in groups. Writing fails if a relocation
   * that is left refers to one of those symbols.
   */
  removeSections(remove: (section: DraftSection) => boolean): void {
    for (const section of this.sections.filter(remove)) this.#removed.add(section);
    const isKept = (section: unknown) => !this.#removed.has(section);
    this.sections = this.sections.filter(isKept);
    for (const group of this.groups) group.sections = group.sections.filter(isKept);
    this.groups = this.groups.filter(({ sections }) => sections.length > 0);
    if (!this.#deferred) this.filterSymbols(({ section }) => isKept(section));
  }

  /** @internal An error about this file, for the caller to throw. */
  error(code: ObjkitError['code'], reason: string): ObjkitError {
    return new ObjkitError(code, reason, { file: this.origin?.source.name });
  }
}
