/** A table kept as columns, which hands out light views of its rows on demand. */
export abstract class Table<Row> implements Iterable<Row> {
  abstract readonly length: number;

  /** The row at `index`, which must be below `length`. */
  get(index: number): Row {
    if (!(Number.isInteger(index) && index >= 0 && index < this.length)) {
      throw new RangeError(`row ${index} of a table of ${this.length}`);
    }
    return this.view(index);
  }

  /** @internal */
  protected abstract view(index: number): Row;

  /** Yields the rows in order. */
  *[Symbol.iterator](): Iterator<Row> {
    for (let index = 0; index < this.length; index++) yield this.view(index);
  }
}
