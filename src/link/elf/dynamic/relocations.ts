/** The relocations that are left for the loader, or for a static program's start-up code. */
import { SHF, SHT, STT } from '../../../formats/elf/constants.js';
import { placementOf, signedAddress } from '../../addresses.js';
import type { SectionId } from '../../sections.js';
import type { SymbolId } from '../../symbols.js';
import type { Image } from '../image.js';
import type { SyntheticSections } from '../sections/synthetic.js';
import { ElfFlag, type ElfLink } from '../state.js';
import { relocationSize, RelocationWriter } from '../write/relocation-writer.js';
import { RelocationList } from './relocation-list.js';
import { PackedRelocations } from './relr.js';
import type { DynamicSymbols } from './symbols.js';

export class DynamicRelocations {
  /** The part of `.rela.dyn`; under the name that GNU's scripts gather there. */
  readonly main: SectionId;
  /** `.rela.plt`; in a static program, `.rela.iplt`. */
  readonly lazy: SectionId;
  readonly packed: PackedRelocations;
  /** Whether any is in a read-only section. */
  patchesText = false;
  /** Words that hold an address in the output. They come first, since the loader has a fast path. */
  private readonly relative = new RelocationList();
  private readonly symbolic = new RelocationList();
  private readonly ownTls = new RelocationList();
  private readonly jumpSlots = new RelocationList();
  /** They come last, because a resolver may use anything else. */
  private readonly resolvers = new RelocationList();
  private readonly entrySize: number;

  constructor(
    private readonly elf: ElfLink,
    private readonly synthetic: SyntheticSections,
    private readonly symbols: DynamicSymbols,
  ) {
    const { explicitAddends } = elf.machine;
    const entrySize = (this.entrySize = relocationSize(elf));
    const [prefix, type] = explicitAddends ? ['.rela', SHT.RELA] : ['.rel', SHT.REL];
    const add = (name: string) =>
      synthetic.add(prefix + name, type, SHF.ALLOC, elf.wordSize, {
        entrySize,
        link: symbols.section,
      });
    this.main = add('.got');
    this.lazy = add(elf.isDynamic ? '.plt' : '.iplt');
    this.packed = new PackedRelocations(elf, synthetic);
  }

  get relativeCount(): number {
    return this.relative.count;
  }

  /** A word that holds the address of a symbol that is bound now. */
  addAddress(section: SectionId, offset: number, symbol: SymbolId, addend: number): void {
    this.relative.add(this.elf.machine.dynamicTypes.relative, section, offset, symbol, addend);
  }

  addSymbolic(
    type: number,
    section: SectionId,
    offset: number,
    symbol: SymbolId,
    addend = 0,
  ): void {
    this.symbols.include(symbol);
    this.symbolic.add(type, section, offset, symbol, addend);
  }

  /** One that names no symbol, and whose addend is the symbol's offset in this module's TLS. */
  addOwnTls(type: number, section: SectionId, offset: number, symbol: SymbolId): void {
    this.ownTls.add(type, section, offset, symbol, 0);
  }

  addJumpSlot(section: SectionId, offset: number, symbol: SymbolId): void {
    this.symbols.include(symbol);
    this.jumpSlots.add(this.elf.machine.dynamicTypes.jumpSlot, section, offset, symbol, 0);
    this.synthetic.describe(this.lazy, { infoSection: section });
  }

  /** A word that gets what an indirect function's resolver returns. */
  addResolver(section: SectionId, offset: number, symbol: SymbolId): void {
    this.resolvers.add(this.elf.machine.dynamicTypes.irelative, section, offset, symbol, 0);
  }

  finish(): void {
    const { relative, symbolic, ownTls, jumpSlots, resolvers, synthetic, entrySize } = this;
    relative.retain((row) => this.staysRelative(row));
    synthetic.provideEssential(
      this.main,
      (relative.count + symbolic.count + ownTls.count) * entrySize,
      (bytes, image) => {
        const writer = new RelocationWriter(this.elf, bytes);
        this.writeUnnamed(writer, relative, image, (symbol, addend) =>
          image.target(symbol, addend),
        );
        this.writeNamed(writer, symbolic, image);
        this.writeUnnamed(writer, ownTls, image, (symbol) =>
          image.offsetFrom(image.tlsStart, symbol),
        );
      },
    );
    synthetic.provideEssential(
      this.lazy,
      (jumpSlots.count + resolvers.count) * entrySize,
      (bytes, image) => {
        const writer = new RelocationWriter(this.elf, bytes);
        this.writeNamed(writer, jumpSlots, image);
        this.writeUnnamed(writer, resolvers, image, (symbol) =>
          signedAddress(placementOf(this.elf.link, symbol)?.address ?? 0n),
        );
      },
    );
    this.packed.finish();
  }

  /** Only now is it known which indirect functions have their PLT entry as their address. */
  private staysRelative(row: number): boolean {
    const { elf, relative } = this;
    const { symbols } = elf.link;
    const symbol = relative.symbol[row];
    if (symbols.type[symbol] === STT.GNU_IFUNC && !symbols.has(symbol, ElfFlag.Canonical)) {
      this.addResolver(relative.section[row], relative.offset[row], symbol);
      return false;
    }
    return elf.isPic && !this.packed.take(relative, row);
  }

  private writeNamed(writer: RelocationWriter, list: RelocationList, { addresses }: Image): void {
    for (let row = 0; row < list.count; row++) {
      const address = addresses.section[list.section[row]] + list.offset[row];
      writer.add(address, list.type[row], this.symbols.indexOf(list.symbol[row]), list.addend[row]);
    }
  }

  private writeUnnamed(
    writer: RelocationWriter,
    list: RelocationList,
    { addresses }: Image,
    addendOf: (symbol: SymbolId, addend: number) => number,
  ): void {
    for (let row = 0; row < list.count; row++) {
      const address = addresses.section[list.section[row]] + list.offset[row];
      writer.add(address, list.type[row], 0, addendOf(list.symbol[row], list.addend[row]));
    }
  }
}
