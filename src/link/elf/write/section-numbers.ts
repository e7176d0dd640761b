import { SHN, SHT } from '../../../formats/elf/constants.js';
import { SectionFlag } from '../../../model/flags.js';
import type { OutputSection } from '../../output-section.js';
import { NO_OUTPUT, type SectionId } from '../../sections.js';
import type { SymbolId } from '../../symbols.js';
import { objectOf } from '../input/object.js';
import type { ElfLink } from '../state.js';

/** A section group that a relocatable link passes on. */
export interface OutputGroup {
  readonly signature: SymbolId;
  /** Its `GRP_*` flags. */
  readonly flags: number;
  readonly members: readonly OutputSection[];
}

/** The index of every section in the section header table. */
export class SectionNumbers {
  /** They come first, from index 1: a group's header must precede its members'. */
  readonly groups: OutputGroup[];
  /** By output section id; 0 for one that is dropped. */
  readonly ofOutput: Uint32Array;
  /** By output section id: the index of its relocations, if they are written. */
  readonly ofRelocations: Uint32Array;
  /** Each is 0 if the table is not written. */
  readonly symbols: number;
  readonly extendedIndices: number;
  readonly strings: number;
  readonly names: number;

  constructor(
    private readonly elf: ElfLink,
    private readonly outputs: readonly OutputSection[],
  ) {
    const { link } = elf;
    this.groups = elf.keepsGroups ? keptGroups(elf) : [];
    this.ofOutput = new Uint32Array(link.outputs.length);
    this.ofRelocations = new Uint32Array(link.outputs.length);
    let next = this.groups.length + 1;
    for (const { id, inputs } of outputs) {
      this.ofOutput[id] = next++;
      if (elf.keepsRelocations && inputs.some((section) => relocationsOf(elf, section) !== 0))
        this.ofRelocations[id] = next++;
    }
    const hasSymbols =
      link.options.strip !== 'all' ||
      elf.keepsRelocations ||
      link.options.retainSymbolsFile !== undefined;
    const isExtended = hasSymbols && next > SHN.LORESERVE;
    this.symbols = hasSymbols ? next++ : 0;
    this.extendedIndices = isExtended ? next++ : 0;
    this.strings = hasSymbols ? next++ : 0;
    this.names = next;
  }

  /** The index of the output section that an input section is in; 0 if it is in none. */
  ofSection(section: SectionId): number {
    const { sections } = this.elf.link;
    return sections.isLive(section) && sections.output[section] !== NO_OUTPUT
      ? this.ofOutput[sections.output[section]]
      : 0;
  }

  /** For a symbol whose own section is dropped: the last one that starts at or before it. */
  nearest(address: bigint): number {
    const loaded = this.outputs.filter(
      ({ flags }) => flags & SectionFlag.Alloc && !(flags & SectionFlag.ThreadLocal),
    );
    const output = loaded.findLast((each) => each.address <= address) ?? loaded[0];
    return output ? this.ofOutput[output.id] : 0;
  }
}

/** The native index of an input section's relocations in its object; 0 if it has none. */
export function relocationsOf({ link }: ElfLink, section: SectionId): number {
  const object = objectOf(link, section);
  return object ? object.relocations[section - object.first] : 0;
}

function keptGroups({ objects, link }: ElfLink): OutputGroup[] {
  const { sections, outputs } = link;
  return objects.flatMap((object) => {
    const { reader, stored, first, signatures } = object;
    const groups = Array.from(signatures.keys()).filter(
      (index) => sections.nativeType[first + index] === SHT.GROUP,
    );
    return groups.flatMap((index) => {
      const live = object.membersOf(index).filter((member) => sections.isLive(first + member));
      const members = live
        .map((member) => outputs[sections.output[first + member]])
        .filter((output) => output && !output.dropped);
      if (members.length === 0) return [];
      const flags = reader.records.word.read(
        reader.source,
        stored.offset[index],
        'a section group',
      ).value;
      return { signature: signatures[index], flags, members };
    });
  });
}
