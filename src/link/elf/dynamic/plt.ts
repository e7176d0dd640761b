/**
 * The procedure linkage table. An imported function gets a lazy entry in `.plt` with a slot in
 * `.got.plt`. One that has a `.got` entry anyway, and an indirect function of the output's own,
 * get a plain jump through the GOT in `.plt.got`.
 */
import { SHF, SHT } from '../../../formats/elf/constants.js';
import { reserve } from '../../internal-file.js';
import type { SectionId } from '../../sections.js';
import type { SymbolId } from '../../symbols.js';
import type { Image } from '../image.js';
import { Operand, type PltAddresses, type PltFormat } from '../machines/machine.js';
import type { SyntheticSections } from '../sections/synthetic.js';
import { ElfFlag, type ElfLink } from '../state.js';
import { isRequested } from '../symbols/boundaries.js';
import { RESOLVED_FUNCTION } from './got.js';
import type { LinkTables } from './tables.js';

/** `.got.plt` starts with the address of `_DYNAMIC` and two words for the loader. */
const RESERVED_SLOTS = 3;
const CODE_ALIGNMENT = 16;

export class ProcedureLinkageTable {
  readonly gotPlt: SectionId;
  /** Whether anything is computed from `_GLOBAL_OFFSET_TABLE_`, which is the start of `.got.plt`. */
  needsGotBase = false;
  /** Whether an object names that symbol, as assemblers do even when nothing is computed from it. */
  private readonly namesGotBase: boolean;
  private readonly plt: SectionId;
  private readonly secondHalves: SectionId;
  private readonly jumps: SectionId;
  private readonly requested = new Set<SymbolId>();
  private readonly lazy: SymbolId[] = [];
  private readonly direct: SymbolId[] = [];
  /** Where calls go. */
  private readonly entries = new Map<SymbolId, { section: SectionId; offset: number }>();

  constructor(
    private readonly elf: ElfLink,
    private readonly synthetic: SyntheticSections,
    private readonly tables: Pick<LinkTables, 'got' | 'relocations'>,
    readonly format: PltFormat,
  ) {
    const { wordSize, link } = elf;
    const code = (name: string, entrySize: number) =>
      synthetic.add(name, SHT.PROGBITS, SHF.ALLOC | SHF.EXECINSTR, 1, { entrySize });
    this.plt = code('.plt', format.lazySize);
    this.jumps = code(elf.isDynamic ? '.plt.got' : '.iplt', format.jumpSize);
    this.secondHalves = code('.plt.sec', format.jumpSize);
    this.gotPlt = synthetic.add('.got.plt', SHT.PROGBITS, SHF.ALLOC | SHF.WRITE, wordSize, {
      entrySize: wordSize,
    });
    if (!elf.isDynamic) synthetic.withdraw(this.plt, this.secondHalves);
    const base = link.symbols.find('_GLOBAL_OFFSET_TABLE_');
    this.namesGotBase = isRequested(link, base);
    if (this.namesGotBase) synthetic.defineSymbol(base, this.gotPlt);
  }

  request(symbol: SymbolId): void {
    this.requested.add(symbol);
  }

  requestCanonical(symbol: SymbolId): void {
    this.request(symbol);
    this.elf.link.symbols.flags[symbol] |= ElfFlag.Canonical;
  }

  finish(): void {
    const { elf, synthetic, format, lazy, direct } = this;
    for (const symbol of this.requested) this.assign(symbol);
    if (direct.length > 0) reserve(elf.link, this.jumps, 0, format.jumpSize);
    if (lazy.length > 0)
      for (const section of [this.plt, this.secondHalves])
        reserve(elf.link, section, 0, CODE_ALIGNMENT);
    const isWanted = (elf.isDynamic || this.namesGotBase) && elf.link.sections.isLive(this.gotPlt);
    if (lazy.length > 0 || this.needsGotBase || isWanted) {
      synthetic.provideEssential(
        this.gotPlt,
        (RESERVED_SLOTS + lazy.length) * elf.wordSize,
        (bytes, image) => this.fillSlots(bytes, image),
      );
    }
    synthetic.provideEssential(this.jumps, direct.length * format.jumpSize, (bytes, image) =>
      this.fillJumps(bytes, image),
    );
    if (lazy.length === 0) return;
    synthetic.provideEssential(this.plt, this.lazyOffset(lazy.length), (bytes, image) =>
      this.fillLazy(bytes, image),
    );
    if (!format.isSplit) return;
    synthetic.provideEssential(this.secondHalves, lazy.length * format.jumpSize, (bytes, image) => {
      lazy.forEach((symbol, index) => {
        const at = this.at(image, this.addressOf(symbol, image), this.slotAddress(index, image));
        bytes.set(format.jump(at), index * format.jumpSize);
      });
    });
  }

  /** Where a call of `symbol` goes. */
  addressOf(symbol: SymbolId, { addresses }: Image): number {
    const entry = this.entries.get(symbol);
    return entry ? addresses.section[entry.section] + entry.offset : addresses.symbol[symbol];
  }

  /** The section that holds a symbol's entry. */
  sectionOf(symbol: SymbolId): SectionId | undefined {
    return this.entries.get(symbol)?.section;
  }

  /** The sections that have entries, each with the call frame instructions for them. */
  codeSections(): { section: SectionId; instructions: readonly number[] }[] {
    const used = [this.plt, this.jumps, this.secondHalves].filter(
      (section) => this.elf.link.sections.size[section] > 0,
    );
    return used.map((section) => ({
      section,
      instructions: section === this.plt ? this.format.unwind.lazy : [],
    }));
  }

  /** Makes the entries of canonical functions their addresses. */
  redirectCanonical(image: Image): void {
    for (const symbol of this.requested) {
      if (this.elf.link.symbols.has(symbol, ElfFlag.Canonical))
        image.addresses.symbol[symbol] = this.addressOf(symbol, image);
    }
  }

  private assign(symbol: SymbolId): void {
    const { format, lazy, direct } = this;
    const { got, relocations } = this.tables;
    const { symbols } = this.elf.link;
    const isImported = symbols.has(symbol, ElfFlag.Preemptible);
    // The GOT entry of a canonical function holds this very entry's address.
    if (
      !isImported ||
      (got.has(Operand.GotEntry, symbol) && !symbols.has(symbol, ElfFlag.Canonical))
    ) {
      if (!isImported) got.request(RESOLVED_FUNCTION, symbol);
      this.entries.set(symbol, {
        section: this.jumps,
        offset: (direct.push(symbol) - 1) * format.jumpSize,
      });
    } else {
      const index = lazy.push(symbol) - 1;
      relocations.addJumpSlot(this.gotPlt, (RESERVED_SLOTS + index) * this.elf.wordSize, symbol);
      const [section, offset] = format.isSplit
        ? [this.secondHalves, index * format.jumpSize]
        : [this.plt, this.lazyOffset(index)];
      this.entries.set(symbol, { section, offset });
    }
  }

  private lazyOffset(index: number): number {
    return this.format.headerSize + index * this.format.lazySize;
  }

  private slotAddress(index: number, { addresses }: Image): number {
    return addresses.section[this.gotPlt] + (RESERVED_SLOTS + index) * this.elf.wordSize;
  }

  private at({ addresses }: Image, entry: number, slot: number): PltAddresses {
    return {
      entry,
      slot,
      plt: addresses.section[this.plt],
      gotPlt: addresses.section[this.gotPlt],
    };
  }

  private fillLazy(bytes: Uint8Array, image: Image): void {
    const { format } = this;
    const start = image.addresses.section[this.plt];
    bytes.set(format.header(start, image.addresses.section[this.gotPlt]));
    this.lazy.forEach((_, index) => {
      const offset = this.lazyOffset(index);
      bytes.set(
        format.lazyEntry(this.at(image, start + offset, this.slotAddress(index, image)), index),
        offset,
      );
    });
  }

  private fillJumps(bytes: Uint8Array, image: Image): void {
    const { format } = this;
    this.direct.forEach((symbol, index) => {
      const kind = this.elf.link.symbols.has(symbol, ElfFlag.Preemptible)
        ? Operand.GotEntry
        : RESOLVED_FUNCTION;
      const slot = this.tables.got.addressOf(kind, symbol, image);
      bytes.set(
        format.jump(this.at(image, this.addressOf(symbol, image), slot)),
        index * format.jumpSize,
      );
    });
  }

  private fillSlots(bytes: Uint8Array, { addresses }: Image): void {
    const { records, link } = this.elf;
    const words = records.address.table(bytes);
    const { value } = words.type.fields;
    words.set(0, value, addresses.symbol[link.symbols.find('_DYNAMIC')] ?? 0);
    this.lazy.forEach((_, index) => {
      words.set(
        RESERVED_SLOTS + index,
        value,
        addresses.section[this.plt] + this.lazyOffset(index) + this.format.unboundOffset,
      );
    });
  }
}
