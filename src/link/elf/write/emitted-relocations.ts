/** The input's relocations, passed on for `-r` and `--emit-relocs`. */
import { getOrCreate } from '../../../bytes/maps.js';
import { STT } from '../../../formats/elf/constants.js';
import { SectionFlag } from '../../../model/flags.js';
import { signedAddress } from '../../addresses.js';
import type { OutputSection } from '../../output-section.js';
import { SectionState, type SectionId } from '../../sections.js';
import type { Image } from '../image.js';
import { keptCopies } from '../input/groups.js';
import type { ElfObject } from '../input/object.js';
import { RelocationSite } from '../relocation/site.js';
import type { LoadedSection, SectionLoader } from '../sections/loader.js';
import { ElfFlag, type ElfLink } from '../state.js';
import { relocationSize, RelocationWriter } from './relocation-writer.js';
import type { SymbolTable } from './symbol-table.js';

/** By symbol: whether a relocation refers to it. */
export function symbolsInRelocations(
  { link, objects }: ElfLink,
  loader: SectionLoader,
): Uint8Array {
  const used = new Uint8Array(link.symbols.count);
  for (const object of objects) {
    loader.forEach(
      object,
      (index) => object.relocations[index] !== 0,
      ({ relocations: { count, symbol } }) => {
        for (let row = 0; row < count; row++) used[object.symbols[symbol[row]]] = 1;
      },
    );
  }
  return used;
}

export class EmittedRelocations {
  private readonly site: RelocationSite;
  /** Inputs are written file by file, and each one's records wait here to be joined in order. */
  private readonly ofInput = new Map<SectionId, Uint8Array>();
  private readonly copies = new Map<ElfObject, ReadonlyMap<SectionId, SectionId>>();

  constructor(
    private readonly elf: ElfLink,
    private readonly image: Image,
    private readonly symbolTable: SymbolTable,
    private readonly section: LoadedSection,
  ) {
    this.site = new RelocationSite(elf, section);
  }

  /** Takes the loaded section's relocations. In a REL object, this may change their fields. */
  add(object: ElfObject): void {
    const { elf, section } = this;
    const { count } = section.relocations;
    const bytes = new Uint8Array(count * relocationSize(elf));
    const writer = new RelocationWriter(elf, bytes);
    const start = elf.isRelocatable
      ? elf.link.sections.offset[section.id]
      : this.image.addresses.section[section.id];
    for (let row = 0; row < count; row++) this.addOne(object, row, start, writer);
    this.ofInput.set(section.id, bytes);
  }

  piecesOf({ inputs }: OutputSection): Uint8Array[] {
    return inputs.flatMap((input) => this.ofInput.get(input) ?? []);
  }

  private addOne(object: ElfObject, row: number, start: number, writer: RelocationWriter): void {
    const { elf, site, section, symbolTable } = this;
    const { symbols } = elf.link;
    const rule = site.moveTo(object, row);
    const { symbol, offset, type } = site;
    const setAddend = (addend: number) => {
      if (!section.relocations.explicit && elf.isRelocatable)
        rule.store(section.view, section.start + offset, addend);
    };
    if (
      symbols.section[symbol] < 0 ||
      (symbolTable.indices[symbol] !== 0 && symbols.type[symbol] !== STT.SECTION)
    ) {
      writer.add(start + offset, type, symbolTable.indices[symbol], site.addend);
      const { high, low } = section.relocations.addend;
      if (!Number.isSafeInteger(site.addend)) writer.setWideAddend(high[row], low[row]);
      return;
    }
    const home = this.survivorOf(object, symbols.section[symbol]);
    if (home === undefined) {
      // Type 0 is every machine's relocation that does nothing.
      writer.add(start + offset, 0, 0, 0);
      return setAddend(0);
    }
    const output = elf.link.outputs[elf.link.sections.output[home]];
    const addend = symbols.has(symbol, ElfFlag.Merged)
      ? this.image.target(symbol, site.addend) - signedAddress(output.address)
      : elf.link.sections.offset[home] + symbols.value[symbol] + site.addend;
    writer.add(start + offset, type, symbolTable.sectionSymbols[output.id], addend);
    setAddend(addend);
  }

  /** The section in the output that a reference to `home` now means, if any. */
  private survivorOf(object: ElfObject, home: SectionId): SectionId | undefined {
    const { sections } = this.elf.link;
    if (sections.isLive(home)) return home;
    if (
      sections.state[home] !== SectionState.Duplicate ||
      sections.flags[this.section.id] & SectionFlag.Alloc
    )
      return undefined;
    const copy = getOrCreate(this.copies, object, () => keptCopies(this.elf, object)).get(home);
    return copy !== undefined && sections.isLive(copy) ? copy : undefined;
  }
}
