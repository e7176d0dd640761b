import type { ElfSegment } from '../../formats/elf/records.js';
import { SectionFlag } from '../../model/flags.js';
import { computeAddresses, signedAddress, type Addresses } from '../addresses.js';
import type { OutputSection } from '../output-section.js';
import { SymbolState, type SymbolId } from '../symbols.js';
import type { MergedSections } from './sections/merge.js';
import { ElfFlag, type ElfLink } from './state.js';
import { SectionNumbers } from './write/section-numbers.js';

/** Taken from the sections, since a script's program headers need not include PT_TLS. */
export function threadBlock({ machine }: ElfLink, outputs: readonly OutputSection[]) {
  const sections = outputs.filter(({ flags }) => flags & SectionFlag.ThreadLocal);
  if (sections.length === 0) return { start: 0, threadPointer: 0 };
  const start = signedAddress(sections[0].address);
  const end = Math.max(...sections.map(({ address, size }) => signedAddress(address) + size));
  const alignment = 2 ** Math.max(...sections.map(({ alignmentPower }) => alignmentPower));
  return { start, threadPointer: machine.threadPointer(start, end - start, alignment) };
}

/** The output as it was laid out: all that contents depend on. */
export class Image {
  readonly addresses: Addresses;
  readonly numbers: SectionNumbers;
  /** The start of the TLS segment, and where the thread pointer would be for that. */
  readonly tlsStart: number;
  readonly threadPointer: number;

  constructor(
    private readonly elf: ElfLink,
    readonly merged: MergedSections,
    /** In order. */
    readonly outputs: readonly OutputSection[],
    readonly segments: readonly ElfSegment[],
  ) {
    this.addresses = computeAddresses(elf.link);
    this.numbers = new SectionNumbers(elf, outputs);
    ({ start: this.tlsStart, threadPointer: this.threadPointer } = threadBlock(elf, outputs));
  }

  /** A symbol's address plus an addend, which in a merged section picks the piece. */
  target(symbol: SymbolId, addend: number): number {
    const { symbols } = this.elf.link;
    if (!(symbols.flags[symbol] & ElfFlag.Merged)) return this.addresses.symbol[symbol] + addend;
    const { merged } = this;
    merged.locate(symbols.section[symbol], symbols.value[symbol] + addend);
    return this.addresses.section[merged.foundSection] + merged.foundOffset;
  }

  /** Where a thread-local symbol is from `origin`; an undefined weak one is at 0. */
  offsetFrom(origin: number, symbol: SymbolId): number {
    const isDefined = this.elf.link.symbols.state[symbol] === SymbolState.Defined;
    return isDefined ? this.addresses.symbol[symbol] - origin : 0;
  }
}
