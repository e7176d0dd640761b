/** `.dynsym`, and `.dynstr`, which also holds the other names that the loader reads. */
import { getOrCreate } from '../../../bytes/maps.js';
import { ByteWriter } from '../../../bytes/writer.js';
import { SHF, SHT } from '../../../formats/elf/constants.js';
import { AT_SIGN } from '../../input/format.js';
import type { SectionId } from '../../sections.js';
import { LinkFlag, NO_SYMBOL, SymbolState, type SymbolId } from '../../symbols.js';
import type { SyntheticSections } from '../sections/synthetic.js';
import { ElfFlag, type ElfLink } from '../state.js';
import { SymbolEncoder } from '../write/symbol-encoder.js';
import { gnuBucketCount, gnuHash } from './hash-tables.js';
import type { ProcedureLinkageTable } from './plt.js';

export class DynamicSymbols {
  readonly section: SectionId;
  readonly stringsSection: SectionId;
  /** In table order, without the null symbol. Those that others can look up come last. */
  list: SymbolId[] = [];
  /** How many come before those. */
  unhashed = 0;
  private readonly indices = new Map<SymbolId, number>();
  private readonly strings = new ByteWriter().u8(0);
  private readonly offsets = new Map<string, number>();

  constructor(
    private readonly elf: ElfLink,
    private readonly synthetic: SyntheticSections,
  ) {
    const link = (this.stringsSection = synthetic.add('.dynstr', SHT.STRTAB, SHF.ALLOC, 1));
    // `info` is the first symbol that is not local.
    this.section = synthetic.add('.dynsym', SHT.DYNSYM, SHF.ALLOC, elf.wordSize, {
      entrySize: elf.records.symbol.size,
      link,
      info: 1,
    });
    if (!elf.isDynamic) synthetic.withdraw(this.section, this.stringsSection);
  }

  /** Makes sure that a symbol which a dynamic relocation names is in the table. */
  include(symbol: SymbolId): void {
    if (symbol !== NO_SYMBOL) this.elf.link.symbols.flags[symbol] |= ElfFlag.Dynamic;
  }

  /** 0 for `NO_SYMBOL`. */
  indexOf(symbol: SymbolId): number {
    return this.indices.get(symbol) ?? 0;
  }

  /** A symbol's name without any `@VERSION`. */
  nameOf(symbol: SymbolId): Uint8Array {
    const { symbols } = this.elf.link;
    const id = symbols.name[symbol];
    const name = symbols.names.bytes.subarray(symbols.names.starts[id], symbols.names.end(id));
    return symbols.has(symbol, ElfFlag.Versioned) ? name.subarray(0, name.indexOf(AT_SIGN)) : name;
  }

  addString(text: string): number {
    return getOrCreate(this.offsets, text, () => this.strings.cString(text));
  }

  /** Chooses and orders the symbols. */
  collect(plt: ProcedureLinkageTable): void {
    const { elf } = this;
    const { symbols } = elf.link;
    const all = symbols
      .globalsWith(ElfFlag.Dynamic | ElfFlag.Preemptible)
      .filter((symbol) => this.belongs(symbol));
    const canBeFound = (symbol: SymbolId) =>
      symbols.state[symbol] === SymbolState.Defined || symbols.has(symbol, ElfFlag.Canonical);
    const imports = all.filter((symbol) => !canBeFound(symbol));
    this.list = [...imports, ...this.sortedByBucket(all.filter(canBeFound))];
    this.unhashed = imports.length;
    const names = this.list.map((symbol, at) => {
      symbols.flags[symbol] |= ElfFlag.Dynamic;
      this.indices.set(symbol, at + 1);
      return this.strings.cString(this.nameOf(symbol));
    });
    this.synthetic.provide(
      this.section,
      (this.list.length + 1) * elf.records.symbol.size,
      (bytes, image) => {
        const encoder = new SymbolEncoder(elf, image, bytes);
        this.list.forEach((symbol, at) =>
          encoder.addDynamic(symbol, names[at], plt.sectionOf(symbol)),
        );
      },
    );
  }

  /** Call it after the last {@link addString}. */
  finishStrings(): void {
    this.synthetic.provideBytes(this.stringsSection, this.strings.finish());
  }

  /** An import that no relocation uses is listed too, unless its user may have been collected. */
  private belongs(symbol: SymbolId): boolean {
    const { link, isShared } = this.elf;
    const { symbols, options } = link;
    if (symbols.has(symbol, ElfFlag.Dynamic)) return true;
    if (!symbols.has(symbol, ElfFlag.Preemptible) || !symbols.has(symbol, LinkFlag.Referenced))
      return false;
    return (
      (!options.gcSections || symbols.has(symbol, LinkFlag.Root)) &&
      (isShared || symbols.state[symbol] === SymbolState.Shared)
    );
  }

  /** The GNU hash table needs each bucket's symbols to be neighbours. */
  private sortedByBucket(symbols: SymbolId[]): SymbolId[] {
    const count = gnuBucketCount(symbols.length);
    const buckets = symbols.map((symbol) => gnuHash(this.nameOf(symbol)) % count);
    return Array.from(symbols.keys())
      .sort((left, right) => buckets[left] - buckets[right])
      .map((at) => symbols[at]);
  }
}
