/** `.got`: words that hold addresses and TLS offsets, filled now or by the loader. */
import { getOrCreate } from '../../../bytes/maps.js';
import type { RecordTable } from '../../../bytes/record.js';
import { SHF, SHT, STT } from '../../../formats/elf/constants.js';
import { setWide } from '../../../formats/elf/write/wide-field.js';
import { placementOf } from '../../addresses.js';
import type { SectionId } from '../../sections.js';
import { NO_SYMBOL, type SymbolId } from '../../symbols.js';
import type { Image } from '../image.js';
import { Operand } from '../machines/machine.js';
import { isAbsolute } from '../relocation/site.js';
import type { SyntheticSections } from '../sections/synthetic.js';
import { ElfFlag, type ElfLink } from '../state.js';
import type { DynamicRelocations } from './relocations.js';

/** The kind of the entry through which an indirect function's PLT entry jumps. */
export const RESOLVED_FUNCTION = Operand.Plt;

const TWO_WORDS = [Operand.GeneralDynamic, Operand.LocalDynamic, Operand.Descriptor];
const KINDS = Operand.Descriptor + 1;

interface Entry {
  readonly kind: Operand;
  readonly symbol: SymbolId;
  /** Of its first word. */
  readonly slot: number;
}

export class GlobalOffsetTable {
  readonly section: SectionId;
  /** Whether a library uses the initial-exec model, and so may fail to be loaded by dlopen. */
  usesStaticTls = false;
  private readonly entries = new Map<number, Entry>();
  private slots = 0;

  constructor(
    private readonly elf: ElfLink,
    private readonly synthetic: SyntheticSections,
    private readonly relocations: DynamicRelocations,
  ) {
    const { wordSize } = elf;
    this.section = synthetic.add('.got', SHT.PROGBITS, SHF.ALLOC | SHF.WRITE, wordSize, {
      entrySize: wordSize,
    });
  }

  request(kind: Operand, symbol: SymbolId): void {
    getOrCreate(this.entries, keyOf(kind, symbol), () => {
      const slot = this.slots;
      this.slots += TWO_WORDS.includes(kind) ? 2 : 1;
      return { kind, symbol, slot };
    });
  }

  has(kind: Operand, symbol: SymbolId): boolean {
    return this.entries.has(keyOf(kind, symbol));
  }

  addressOf(kind: Operand, symbol: SymbolId, { addresses }: Image): number {
    return (
      addresses.section[this.section] +
      (this.entries.get(keyOf(kind, symbol))?.slot ?? 0) * this.elf.wordSize
    );
  }

  finish(): void {
    for (const entry of this.entries.values()) this.relocate(entry);
    this.synthetic.provideEssential(
      this.section,
      this.slots * this.elf.wordSize,
      (bytes, image) => {
        const words = this.elf.records.address.table(bytes);
        for (const entry of this.entries.values()) this.fill(words, entry, image);
      },
    );
  }

  private relocate({ kind, symbol, slot }: Entry): void {
    const { elf, relocations, section } = this;
    const { symbols } = elf.link;
    const types = elf.machine.dynamicTypes;
    const offset = slot * elf.wordSize;
    const isPreemptible = symbols.has(symbol, ElfFlag.Preemptible);
    const addTls = (type: number) =>
      isPreemptible
        ? relocations.addSymbolic(type, section, offset, symbol)
        : relocations.addOwnTls(type, section, offset, symbol);
    switch (kind) {
      case RESOLVED_FUNCTION:
        return relocations.addResolver(section, offset, symbol);
      case Operand.GotEntry:
        if (isPreemptible) relocations.addSymbolic(types.globalData, section, offset, symbol);
        else if (symbols.type[symbol] === STT.GNU_IFUNC || !isAbsolute(elf, symbol))
          relocations.addAddress(section, offset, symbol, 0);
        return;
      case Operand.InitialExec:
        this.usesStaticTls ||= elf.isShared;
        if (isPreemptible || elf.isShared) addTls(types.threadOffset);
        return;
      case Operand.Descriptor:
        return addTls(types.descriptor);
      default: {
        const isImported = isPreemptible && kind === Operand.GeneralDynamic;
        relocations.addSymbolic(types.moduleId, section, offset, isImported ? symbol : NO_SYMBOL);
        if (isImported)
          relocations.addSymbolic(types.moduleOffset, section, offset + elf.wordSize, symbol);
      }
    }
  }

  /** A word holds its value if that is known, and otherwise the addend that a REL relocation needs. */
  private fill(
    words: RecordTable<{ value: bigint }>,
    { kind, symbol, slot }: Entry,
    image: Image,
  ): void {
    const { link, isShared } = this.elf;
    const { value } = words.type.fields;
    if (link.symbols.has(symbol, ElfFlag.Preemptible)) return;
    if (kind === Operand.GotEntry && link.symbols.has(symbol, ElfFlag.Canonical)) {
      words.set(slot, value, image.addresses.symbol[symbol]);
    } else if (kind === Operand.GotEntry && link.symbols.has(symbol, ElfFlag.Merged)) {
      words.set(slot, value, image.target(symbol, 0));
    } else if (kind === Operand.GotEntry || kind === RESOLVED_FUNCTION) {
      setWide(words, slot, value, placementOf(link, symbol)?.address ?? 0n);
    } else if (kind === Operand.InitialExec) {
      words.set(
        slot,
        value,
        image.offsetFrom(isShared ? image.tlsStart : image.threadPointer, symbol),
      );
    } else if (kind !== Operand.LocalDynamic) {
      words.set(slot + 1, value, image.offsetFrom(image.tlsStart, symbol));
    }
  }
}

/** One local-dynamic entry serves the whole module. */
function keyOf(kind: Operand, symbol: SymbolId): number {
  return kind + (kind === Operand.LocalDynamic ? 0 : symbol * KINDS);
}
