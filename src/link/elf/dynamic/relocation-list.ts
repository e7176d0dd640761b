import { grown, tableCapacity } from '../../../bytes/arrays.js';
import type { SectionId } from '../../sections.js';
import type { SymbolId } from '../../symbols.js';

/** Dynamic relocations before there are addresses, as columns: a big C++ program has very many. */
export class RelocationList {
  count = 0;
  type: Uint32Array = new Uint32Array(0);
  section: Int32Array = new Int32Array(0);
  offset: Float64Array = new Float64Array(0);
  symbol: Int32Array = new Int32Array(0);
  addend: Float64Array = new Float64Array(0);

  add(type: number, section: SectionId, offset: number, symbol: SymbolId, addend: number): void {
    const row = this.count++;
    if (row === this.type.length) this.grow();
    this.type[row] = type;
    this.section[row] = section;
    this.offset[row] = offset;
    this.symbol[row] = symbol;
    this.addend[row] = addend;
  }

  /** Keeps, in order, the rows for which `keep` holds. */
  retain(keep: (row: number) => boolean): void {
    const { count } = this;
    this.count = 0;
    for (let row = 0; row < count; row++) {
      if (!keep(row)) continue;
      if (row === this.count) this.count++;
      else this.copyTo(this, row, this.type[row]);
    }
  }

  copyTo(list: RelocationList, row: number, type: number): void {
    list.add(type, this.section[row], this.offset[row], this.symbol[row], this.addend[row]);
  }

  private grow(): void {
    const count = tableCapacity(this.count);
    this.type = grown(this.type, count);
    this.section = grown(this.section, count);
    this.offset = grown(this.offset, count);
    this.symbol = grown(this.symbol, count);
    this.addend = grown(this.addend, count);
  }
}
