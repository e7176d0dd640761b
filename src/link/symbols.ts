import { grown, tableCapacity } from '../bytes/arrays.js';
import { NameTable, NOT_FOUND } from '../bytes/name-table.js';
import { encodeName } from '../bytes/names.js';
import type { OutputSection } from './output-section.js';
import type { SectionId } from './sections.js';

/** The index of a row in {@link LinkSymbols}. */
export type SymbolId = number;

export const NO_SYMBOL = -1;
export const NO_FILE = -1;

export enum SymbolState {
  Undefined,
  /** A shared library defines it. */
  Shared,
  /** It asks for `size` zeroed bytes, aligned to `value`. */
  Common,
  Defined,
}

/** In the `section` column, for symbols that are in no input section. */
export enum Home {
  Nowhere = -1,
  Absolute = -2,
  /** A script or the linker gives it a {@link Placement}. */
  Layout = -3,
}

/** The bits from 16 up are the back end's. */
export enum LinkFlag {
  /** An object, an option or a script refers to it. */
  Referenced = 1 << 0,
  /** Some file refers to it, and not weakly, so an archive member is extracted for it. */
  Wanted = 1 << 1,
  /** A shared library refers to it. */
  ReferencedByShared = 1 << 2,
  /** Its definition is weak. */
  Weak = 1 << 3,
  /** Garbage collection keeps its section. */
  Root = 1 << 4,
  /** A script made it HIDDEN. */
  Hidden = 1 << 5,
}

export interface Placement {
  readonly address: bigint;
  /** The section that it moves with; unset if it is absolute. */
  readonly output?: OutputSection;
}

/**
 * Every symbol in the link, as columns: one row for each global name, and one for each local
 * symbol. Adding rows may replace the columns.
 */
export class LinkSymbols {
  count = 0;
  /** The names of the global symbols. Each is hashed once, when its file is read. */
  readonly names = new NameTable();
  /** The symbol for each name. */
  byName: Int32Array = new Int32Array(0);

  /** An id in `names`; `NOT_FOUND` for a local symbol. */
  name: Int32Array = new Int32Array(0);
  /** A {@link SymbolState}. */
  state: Uint8Array = new Uint8Array(0);
  /** A set of {@link LinkFlag}. */
  flags: Int32Array = new Int32Array(0);
  /** The file that defines it or, while it is undefined, that first referred to it; or `NO_FILE`. */
  file: Int32Array = new Int32Array(0);
  /** Its native index in that file. */
  index: Int32Array = new Int32Array(0);
  /** A `SectionId`, or a {@link Home}. */
  section: Int32Array = new Int32Array(0);
  /** Its offset in its section, or its absolute value as a signed number. */
  value: Float64Array = new Float64Array(0);
  size: Float64Array = new Float64Array(0);
  /** The format's own type. */
  type: Uint8Array = new Uint8Array(0);
  /** For symbols at `Home.Layout`, and for absolute ones that a number cannot hold exactly. */
  readonly placements = new Map<SymbolId, Placement>();

  /** The global symbol called `bytes[start, end)`. A new one is undefined and unreferenced. */
  intern(bytes: Uint8Array, start: number, end: number): SymbolId {
    const known = this.names.count;
    const name = this.names.intern(bytes, start, end);
    if (name < known) return this.byName[name];
    const symbol = this.addLocal();
    if (name === this.byName.length) this.byName = grown(this.byName, tableCapacity(name + 1));
    this.byName[name] = symbol;
    this.name[symbol] = name;
    return symbol;
  }

  internText(name: string): SymbolId {
    const bytes = encodeName(name);
    return this.intern(bytes, 0, bytes.length);
  }

  /** The global symbol with this name, or `NO_SYMBOL`. */
  find(name: string): SymbolId {
    const id = this.names.findText(name);
    return id === NOT_FOUND ? NO_SYMBOL : this.byName[id];
  }

  /** Adds an undefined symbol that no name finds. */
  addLocal(): SymbolId {
    const symbol = this.count++;
    if (symbol === this.name.length) this.grow(tableCapacity(this.count));
    this.name[symbol] = NOT_FOUND;
    this.file[symbol] = NO_FILE;
    this.section[symbol] = Home.Nowhere;
    return symbol;
  }

  /** The global symbols so far, in the order in which they were first seen. */
  globals(): Int32Array {
    return this.byName.subarray(0, this.names.count);
  }

  /** Those in a state. Most passes want few of very many, and this loop is hot after the first. */
  globalsIn(state: SymbolState): SymbolId[] {
    return this.select(1 << state, 0);
  }

  /** Those that have any of `flags`. */
  globalsWith(flags: number): SymbolId[] {
    return this.select(0, flags);
  }

  isGlobal(symbol: SymbolId): boolean {
    return this.name[symbol] !== NOT_FOUND;
  }

  /** The name of a global symbol. */
  text(symbol: SymbolId): string {
    return this.names.text(this.name[symbol]);
  }

  /** Whether it has any of `flags`. */
  has(symbol: SymbolId, flags: number): boolean {
    return (this.flags[symbol] & flags) !== 0;
  }

  /** Refers to a symbol as `-u` does: it is extracted from archives, and survives collection. */
  require(name: string): SymbolId {
    const symbol = this.internText(name);
    this.flags[symbol] |= LinkFlag.Referenced | LinkFlag.Wanted | LinkFlag.Root;
    return symbol;
  }

  /** Gives a symbol a strong definition, whatever it had. */
  define(symbol: SymbolId, file: number, section: SectionId | Home, value: number): void {
    this.state[symbol] = SymbolState.Defined;
    this.flags[symbol] &= ~LinkFlag.Weak;
    this.file[symbol] = file;
    this.section[symbol] = section;
    this.value[symbol] = value;
  }

  /** Defines a symbol, or moves it, as a script's assignment does. */
  place(symbol: SymbolId, placement: Placement): void {
    this.define(symbol, NO_FILE, Home.Layout, 0);
    this.placements.set(symbol, placement);
  }

  private select(states: number, anyFlags: number): SymbolId[] {
    const { byName, state, flags } = this;
    const { count } = this.names;
    const chosen: SymbolId[] = [];
    for (let name = 0; name < count; name++) {
      const symbol = byName[name];
      if ((((1 << state[symbol]) & states) | (flags[symbol] & anyFlags)) !== 0) chosen.push(symbol);
    }
    return chosen;
  }

  private grow(count: number): void {
    this.name = grown(this.name, count);
    this.state = grown(this.state, count);
    this.flags = grown(this.flags, count);
    this.file = grown(this.file, count);
    this.index = grown(this.index, count);
    this.section = grown(this.section, count);
    this.value = grown(this.value, count);
    this.size = grown(this.size, count);
    this.type = grown(this.type, count);
  }
}
