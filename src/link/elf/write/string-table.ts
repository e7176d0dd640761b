import { encodeName } from '../../../bytes/names.js';
import type { ByteSink } from '../../../bytes/sink.js';

/**
 * A string table that is written straight from the tables that its names are in. A big program's is
 * tens of megabytes, and most names follow the one before them there too.
 */
export class GatheredStrings {
  size = 0;
  private readonly tables: Uint8Array[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  constructor() {
    this.addText('');
  }

  /** Adds `table[start, end)` and the NUL that must follow it, and returns its offset. */
  add(table: Uint8Array, start: number, end: number): number {
    const { tables, starts, ends, size } = this;
    const last = tables.length - 1;
    if (last >= 0 && tables[last] === table && ends[last] === start) {
      ends[last] = end + 1;
    } else {
      tables.push(table);
      starts.push(start);
      ends.push(end + 1);
    }
    this.size += end + 1 - start;
    return size;
  }

  addText(name: string): number {
    const bytes = encodeName(`${name}\0`);
    return this.add(bytes, 0, bytes.length - 1);
  }

  write(sink: ByteSink, offset: number): void {
    const { tables, starts, ends } = this;
    for (let run = 0; run < tables.length; run++) {
      sink.write(offset, tables[run].subarray(starts[run], ends[run]));
      offset += ends[run] - starts[run];
    }
  }
}
