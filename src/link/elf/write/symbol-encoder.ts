import type { RecordTable } from '../../../bytes/record.js';
import { SHN, STB, STT, symbolBinding, symbolInfo } from '../../../formats/elf/constants.js';
import type { ElfSymbolRecord } from '../../../formats/elf/native.js';
import { setWide } from '../../../formats/elf/write/wide-field.js';
import { placementOf } from '../../addresses.js';
import type { SectionId } from '../../sections.js';
import { Home, LinkFlag, SymbolState, type SymbolId } from '../../symbols.js';
import type { Image } from '../image.js';
import { libraryOf } from '../input/shared-library.js';
import { ElfFlag, type ElfLink } from '../state.js';

/** Fills a symbol table, static or dynamic, one symbol after another. */
export class SymbolEncoder {
  /** The null symbol is there already. */
  count = 1;
  /** The section indices that do not fit in a symbol, by symbol. */
  readonly extended = new Map<number, number>();
  /** Whether any symbol is of a kind that only GNU's ABI has. */
  usesGnuAbi = false;
  private readonly table: RecordTable<ElfSymbolRecord>;

  constructor(
    private readonly elf: ElfLink,
    private readonly image: Image,
    bytes: Uint8Array,
  ) {
    this.table = elf.records.symbol.table(bytes);
  }

  /** Adds a symbol that is not one of the link's, and returns its index. */
  addPlain(name: number, type: STT, section: number | undefined, value = 0): number {
    const row = this.start(name, STB.LOCAL, type);
    this.setSection(row, section);
    this.table.set(row, this.table.type.fields.value, value);
    return row;
  }

  add(symbol: SymbolId, name: number, binding: STB): number {
    const { elf, table } = this;
    const { symbols } = elf.link;
    const { fields } = table.type;
    const row = this.start(name, binding, symbols.type[symbol]);
    const state = symbols.state[symbol];
    if (binding !== STB.LOCAL) table.set(row, fields.other, elf.visibility(symbol));
    if (state === SymbolState.Defined || state === SymbolState.Common)
      table.set(row, fields.size, symbols.size[symbol]);
    if (state === SymbolState.Defined) {
      this.locate(row, symbol);
    } else if (state === SymbolState.Common) {
      table.set(
        row,
        fields.shndx,
        (symbols.has(symbol, ElfFlag.LargeCommon) && elf.machine.large?.common) || SHN.COMMON,
      );
      table.set(row, fields.value, symbols.value[symbol]);
    } else if (symbols.has(symbol, ElfFlag.Canonical)) {
      // Undefined, and yet with an address: other modules then take that for the function's.
      table.set(row, fields.value, this.image.addresses.symbol[symbol]);
    }
    return row;
  }

  /** `pltSection` holds the symbol's PLT entry, if it has one. */
  addDynamic(symbol: SymbolId, name: number, pltSection: SectionId | undefined): void {
    const { elf, table, image } = this;
    const { symbols } = elf.link;
    const binding = bindingOf(elf, symbol);
    const row = this.add(symbol, name, binding);
    if (
      pltSection === undefined ||
      symbols.type[symbol] !== STT.GNU_IFUNC ||
      !symbols.has(symbol, ElfFlag.Canonical)
    )
      return;
    // Others must get the address that this module uses, and not call the resolver for another.
    table.set(row, table.type.fields.info, symbolInfo(binding, STT.FUNC));
    table.set(row, table.type.fields.value, image.addresses.symbol[symbol]);
    table.set(row, table.type.fields.size, 0);
    this.setSection(row, image.numbers.ofSection(pltSection));
  }

  private start(name: number, binding: STB, type: STT): number {
    const { table } = this;
    const row = this.count++;
    this.usesGnuAbi ||= type === STT.GNU_IFUNC || binding === STB.GNU_UNIQUE;
    table.set(row, table.type.fields.name, name);
    table.set(row, table.type.fields.info, symbolInfo(binding, type));
    return row;
  }

  private locate(row: number, symbol: SymbolId): void {
    const { elf, table, image } = this;
    const { symbols } = elf.link;
    const { value } = table.type.fields;
    const home = symbols.section[symbol];
    const origin = symbols.type[symbol] === STT.TLS && !elf.isRelocatable ? image.tlsStart : 0;
    if (home >= 0) {
      const address =
        (elf.isRelocatable ? elf.link.sections.offset[home] : image.addresses.section[home]) +
        symbols.value[symbol];
      this.setSection(row, image.numbers.ofSection(home) || this.nearest(BigInt(address)));
      if (Number.isSafeInteger(address)) return table.set(row, value, address - origin);
    }
    const { address = 0n, output } = placementOf(elf.link, symbol) ?? {};
    if (home < 0)
      this.setSection(
        row,
        output && home === Home.Layout
          ? image.numbers.ofOutput[output.id] || this.nearest(address)
          : undefined,
      );
    setWide(
      table,
      row,
      value,
      address - (elf.isRelocatable && output ? output.address : BigInt(origin)),
    );
  }

  private nearest(address: bigint): number | undefined {
    return this.image.numbers.nearest(BigInt.asUintN(64, address)) || undefined;
  }

  /** No index makes the symbol absolute. */
  private setSection(row: number, index: number | undefined): void {
    const isExtended = index !== undefined && index >= SHN.LORESERVE;
    if (isExtended) this.extended.set(row, index);
    this.table.set(row, this.table.type.fields.shndx, isExtended ? SHN.XINDEX : (index ?? SHN.ABS));
  }
}

/** The binding of a global symbol that stays global. */
export function bindingOf({ link }: ElfLink, symbol: SymbolId): STB {
  const { symbols } = link;
  const state = symbols.state[symbol];
  if (state === SymbolState.Undefined || state === SymbolState.Shared) {
    return symbols.has(symbol, ElfFlag.StrongReference | LinkFlag.Root) ? STB.GLOBAL : STB.WEAK;
  }
  const library = symbols.has(symbol, ElfFlag.InLibrary) ? libraryOf(link, symbol) : undefined;
  if (library) return symbolBinding(library.native.info[symbols.index[symbol]]);
  return symbols.has(symbol, ElfFlag.Unique)
    ? STB.GNU_UNIQUE
    : symbols.has(symbol, LinkFlag.Weak)
      ? STB.WEAK
      : STB.GLOBAL;
}
