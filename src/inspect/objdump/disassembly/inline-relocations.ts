import { printHex } from '../../../arch/decoder.js';
import { lazy } from '../../../bytes/lazy.js';
import { hex } from '../../../bytes/numbers.js';
import { SectionFlag } from '../../../model/flags.js';
import { NO_RELOCATIONS, type RelocationTable } from '../../../model/relocation.js';
import type { Dump } from '../dump.js';
import { listedDynamicRelocations, relocationTarget, shownAddend } from '../relocations.js';
import { FILLS_SLOT } from '../../symbols/plt/x86.js';
import { syntheticSymbols } from '../../symbols/synthetic.js';
import type { CodeSection } from '../../disassembly/code-section.js';

/** The relocations that `objdump -dr` and `-dR` show under the instructions that they patch. */
export class InlineRelocations {
  private readonly table: RelocationTable;
  private readonly isDynamic: boolean;
  /** The rows that are yet to be shown, the next one last. */
  private readonly pending: number[] = [];
  private readonly stubNames = lazy(
    () => new Set(Array.from(syntheticSymbols(this.dump.file), ({ name }) => name)),
  );

  constructor(
    private readonly dump: Dump,
    private readonly code: CodeSection,
  ) {
    const { file, options } = dump;
    const { section } = code;
    const dynamic = options.dynamicRelocations ? listedDynamicRelocations(file) : NO_RELOCATIONS;
    const hasOwn =
      (options.relocations || options.dynamicRelocations) && section.has(SectionFlag.Reloc);
    this.isDynamic = dynamic.length > 0;
    this.table = hasOwn && !this.isDynamic ? section.relocations : dynamic;
    for (let row = 0; row < this.table.length; row++) {
      if (this.offsetOf(row) >= code.start) this.pending.push(row);
    }
    this.pending.sort(
      (left, right) => this.table.columns.offset.compare(right, left) || right - left,
    );
  }

  /** A row's offset in the section. */
  private offsetOf(row: number): number {
    const { offset } = this.table.columns;
    return this.isDynamic
      ? this.code.offsetOf(offset.high[row], offset.low[row])
      : offset.unsigned(row);
  }

  /** Prints a line for each relocation before `end`, and says whether there was one. */
  print(end: number): boolean {
    const { pending } = this;
    const before = pending.length;
    while (pending.length > 0 && this.offsetOf(pending[pending.length - 1]) < end) {
      this.printRow(pending[pending.length - 1]);
      pending.length--;
    }
    return pending.length < before;
  }

  private printRow(row: number): void {
    const { table, code } = this;
    const { file, listing, options } = this.dump;
    const { out } = listing;
    out.text(options.wide ? '\t' : '\t\t\t');
    if (!options.disassembly?.noAddresses) {
      const offset = this.offsetOf(row);
      printHex(out, code.highAt(offset), code.lowAt(offset)).text(': ');
    }
    const addend = shownAddend(file, table, row, code.section);
    const addendText =
      addend === 0n ? '' : addend < 0n ? `-0x${hex(-addend)}` : `+0x${hex(addend)}`;
    out.text(listing.paint('keyword', this.typeName(row, addendText))).text('\t');
    out.text(listing.paint('symbol', relocationTarget(listing, file, table, row))).line(addendText);
  }

  /** GNU objdump forgets the type of each relocation that it has named a PLT entry after. */
  private typeName(row: number, addendText: string): string {
    const { howto, symbol } = this.table.get(row);
    const hasStub =
      this.isDynamic &&
      FILLS_SLOT.test(howto.name) &&
      this.stubNames().has(`${symbol?.name ?? '*ABS*'}${addendText}@plt`);
    return hasStub ? '*unknown*' : howto.name;
  }
}
