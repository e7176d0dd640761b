import { cString, cStringEnd, encodeName } from '../bytes/names.js';
import { WideColumn } from '../bytes/wide-column.js';
import type { SymbolFlag } from './flags.js';
import { noNative, type NativeSymbol } from './native.js';
import type { ASection, SectionTable } from './section.js';
import { symbolClass } from './symbol-class.js';
import { Table } from './table.js';

/** A symbol table as a format's reader supplies it: one row a symbol, and no null symbol. */
export interface SymbolColumns {
  readonly count: number;
  /** NUL-terminated names. The last byte is a NUL, and every offset is inside. */
  readonly strings: Uint8Array;
  readonly nameOffset: Uint32Array;
  /** The offset in its section, modulo 2^64; the size of a common symbol. */
  readonly value: WideColumn;
  readonly size: WideColumn;
  /** A valid index into the file's sections, or a `SpecialSection`. */
  readonly section: Int32Array;
  readonly flags: Uint32Array;
  /** With `orBase`, a global symbol of no version in a versioned file has the version `Base`. */
  version?(index: number, orBase?: boolean): SymbolVersion | undefined;
  native(index: number): NativeSymbol;
}

/** Zeroed data columns for a reader to fill. */
export function allocateSymbolColumns(count: number) {
  return {
    count,
    nameOffset: new Uint32Array(count),
    value: new WideColumn(count),
    size: new WideColumn(count),
    section: new Int32Array(count),
    flags: new Uint32Array(count),
  };
}

/** The version that a dynamic symbol defines or needs. */
export interface SymbolVersion {
  readonly name: string;
  /** Whether an unversioned reference binds to it: `name@@version`, not `name@version`. */
  readonly isDefault: boolean;
  /** The library that a needed version is expected in. */
  readonly library?: string;
}

/** One symbol: a view of a row of a {@link SymbolTable}. */
export class ASymbol {
  /** Its place in its table. */
  readonly index: number;
  readonly #table: SymbolTable;

  /** @internal */
  constructor(table: SymbolTable, index: number) {
    this.#table = table;
    this.index = index;
  }

  /** Decoded from UTF-8. Any other byte becomes a lone surrogate, from U+DC80 up. */
  get name(): string {
    const { strings, nameOffset } = this.#table.columns;
    return cString(strings, nameOffset[this.index]);
  }

  /** Its name as the file has it, not to be changed. */
  get nameBytes(): Uint8Array {
    const { strings, nameOffset } = this.#table.columns;
    const start = nameOffset[this.index];
    return strings.subarray(start, cStringEnd(strings, start));
  }

  /** One of the file's sections, or the undefined, absolute or common one. */
  get section(): ASection {
    return this.#table.sections.resolve(this.#table.columns.section[this.index]);
  }

  /** Its offset in its section; the size of a common symbol. */
  get value(): bigint {
    return this.#table.columns.value.get(this.index);
  }

  /** Its value plus its section's address. */
  get address(): bigint {
    return BigInt.asUintN(64, this.section.vma + this.value);
  }

  /** In bytes; 0 where the format does not record it. */
  get size(): bigint {
    return this.#table.columns.size.get(this.index);
  }

  /** A set of {@link SymbolFlag}. */
  get flags(): number {
    return this.#table.columns.flags[this.index];
  }

  /** Whether it has all of `flags`. */
  has(flags: SymbolFlag): boolean {
    return (this.flags & flags) === flags;
  }

  /** The letter that nm shows. */
  get class(): string {
    return String.fromCharCode(symbolClass(this.#table, this.index));
  }

  /** Only the dynamic symbols of an ELF file have versions. */
  get version(): SymbolVersion | undefined {
    return this.#table.columns.version?.(this.index);
  }

  /** Its record, in its format's terms. */
  get native(): NativeSymbol {
    return this.#table.columns.native(this.index);
  }
}

/** A file's symbols in its order, without ELF's null symbol or COFF's auxiliary records. */
export class SymbolTable extends Table<ASymbol> {
  readonly length: number;
  /** @internal */
  readonly columns: SymbolColumns;
  /** @internal */
  readonly sections: SectionTable;

  /** @internal */
  constructor(columns: SymbolColumns, sections: SectionTable) {
    super();
    this.columns = columns;
    this.sections = sections;
    this.length = columns.count;
  }

  /** @internal */
  static empty(sections: SectionTable): SymbolTable {
    const columns = { ...allocateSymbolColumns(0), strings: new Uint8Array(1), native: noNative };
    return new SymbolTable(columns, sections);
  }

  /** The first symbol with this name. It is a linear search. */
  find(name: string): ASymbol | undefined {
    const { strings, nameOffset } = this.columns;
    const wanted = encodeName(`${name}\0`);
    for (let index = 0; index < this.length; index++) {
      let matched = 0;
      while (matched < wanted.length && strings[nameOffset[index] + matched] === wanted[matched])
        matched++;
      if (matched === wanted.length) return this.view(index);
    }
    return undefined;
  }

  /** @internal */
  protected view(index: number): ASymbol {
    return new ASymbol(this, index);
  }
}
