import { WideColumn } from '../bytes/wide-column.js';
import { HowtoTable, type Howto } from './howto.js';
import type { ASymbol, SymbolTable } from './symbol.js';
import { Table } from './table.js';

/** The symbol index of a relocation that has no symbol. */
export const NO_SYMBOL = -1;

/** A relocation table as a format's reader supplies it. */
export interface RelocationColumns {
  readonly count: number;
  /** In the section; an address, for a dynamic relocation. */
  readonly offset: WideColumn;
  /** A valid index into `symbols`, or `NO_SYMBOL`. */
  readonly symbol: Int32Array;
  readonly type: Uint32Array;
  /** The addend in the record itself, sign-extended; 0 where the format has none. */
  readonly addend: WideColumn;
  readonly symbols: SymbolTable | undefined;
  readonly howtos: HowtoTable;
  /** Where the rows that come from a packed table, such as ELF's RELR, start. They come last. */
  readonly firstPacked?: number;
  /** For formats that keep addends in the relocated field: the one there, less any `pcBias`. */
  implicitAddend?(index: number): bigint;
}

/** Zeroed data columns for a reader to fill. */
export function allocateRelocationColumns(count: number) {
  return {
    count,
    offset: new WideColumn(count),
    symbol: new Int32Array(count),
    type: new Uint32Array(count),
    addend: new WideColumn(count),
  };
}

/** One relocation: a view of a row of a {@link RelocationTable}. */
export class ARelocation {
  /** Its place in its table. */
  readonly index: number;
  readonly #columns: RelocationColumns;

  /** @internal */
  constructor(columns: RelocationColumns, index: number) {
    this.#columns = columns;
    this.index = index;
  }

  /** Where its field is in its section; the field's address, for a dynamic relocation. */
  get offset(): bigint {
    return this.#columns.offset.get(this.index);
  }

  /** Nothing for a relocation that needs none, such as `R_X86_64_RELATIVE`. */
  get symbol(): ASymbol | undefined {
    const index = this.#columns.symbol[this.index];
    return index === NO_SYMBOL ? undefined : this.#columns.symbols?.get(index);
  }

  /** The A in the howto's formula, whether the format keeps it in the record or in the field. */
  get addend(): bigint {
    return this.native.addend + (this.#columns.implicitAddend?.(this.index) ?? 0n);
  }

  /** What it computes, and how that is stored. */
  get howto(): Howto {
    return this.#columns.howtos.get(this.#columns.type[this.index]);
  }

  /** The type and the addend as the record has them. */
  get native(): { readonly type: number; readonly addend: bigint } {
    const { type, addend } = this.#columns;
    return { type: type[this.index], addend: BigInt.asIntN(64, addend.get(this.index)) };
  }
}

/** The relocations of one section, or those that the loader applies, in the file's order. */
export class RelocationTable extends Table<ARelocation> {
  readonly length: number;
  /** @internal */
  readonly columns: RelocationColumns;

  /** @internal */
  constructor(columns: RelocationColumns) {
    super();
    this.columns = columns;
    this.length = columns.count;
  }

  /** @internal */
  protected view(index: number): ARelocation {
    return new ARelocation(this.columns, index);
  }
}

export const NO_RELOCATIONS = new RelocationTable({
  ...allocateRelocationColumns(0),
  symbols: undefined,
  howtos: new HowtoTable([]),
});
