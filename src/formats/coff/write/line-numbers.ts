/** COFF's own line numbers, which DWARF and CodeView have all but replaced. */
import { ByteWriter } from '../../../bytes/writer.js';
import type { Draft } from '../../../model/draft/draft.js';
import type { DraftSection } from '../../../model/draft/section.js';
import type { DraftSymbol } from '../../../model/draft/symbol.js';
import { LINE_NUMBER } from '../records.js';
import type { SectionFacts } from './aux-records.js';
import type { SymbolTableWriter } from './symbol-table.js';

/** Carries over the line numbers of the functions that are left of a COFF object. */
export class LineNumberWriter implements SectionFacts {
  private readonly tables = new Map<unknown, ByteWriter>();
  private readonly tableOffsets = new Map<unknown, number>();
  /** In the function's section's table. */
  private readonly starts = new Map<DraftSymbol, number>();

  constructor({ origin }: Draft, symbols: SymbolTableWriter) {
    if (origin?.native.format !== 'coff') return;
    const { functionLines } = origin.native.reader;
    for (const symbol of functionLines.size > 0 ? symbols.order.symbols : []) {
      const lines = symbol.origin && functionLines.get(symbol.origin.index);
      if (!lines) continue;
      const table = this.tables.get(symbol.section) ?? new ByteWriter();
      this.tables.set(symbol.section, table);
      this.starts.set(symbol, table.length);
      table.record(LINE_NUMBER, { address: symbols.indexOf(symbol) ?? 0, line: 0 });
      for (const line of lines) table.record(LINE_NUMBER, line);
    }
  }

  /** A section's table, if it has one. The caller writes it at `offset`. */
  place(section: DraftSection, offset: number): Uint8Array | undefined {
    this.tableOffsets.set(section, offset);
    return this.tables.get(section)?.finish();
  }

  lineCount(section: DraftSection): number {
    return (this.tables.get(section)?.length ?? 0) / LINE_NUMBER.size;
  }

  linesOffset(symbol: DraftSymbol): number {
    const start = this.starts.get(symbol);
    return start === undefined ? 0 : (this.tableOffsets.get(symbol.section) ?? 0) + start;
  }
}
