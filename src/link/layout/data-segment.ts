/**
 * DATA_SEGMENT_ALIGN, DATA_SEGMENT_RELRO_END and DATA_SEGMENT_END. One walk measures the segment
 * at its plain place; another then moves it, so that the RELRO part ends on a page boundary or,
 * without RELRO, so that it takes one page fewer.
 */
import { SectionFlag } from '../../model/flags.js';
import type { OutputSection } from '../output-section.js';
import { align, wrap } from '../script/arithmetic.js';
import type { DataSegmentStep } from '../script/syntax.js';
import { isThreadBss } from './plan.js';

export interface AddressRange {
  readonly start: bigint;
  readonly end: bigint;
}

export class DataSegment {
  private start?: bigint;
  private end?: bigint;
  /** Where RELRO ends, and how far that is past the last of its own sections. */
  private relroEnd?: bigint;
  private relroOverhang = 0n;
  private maxPage = 1n;
  private commonPage = 1n;
  /** Where the segment starts, once that is decided. */
  private chosenStart?: bigint;
  /** The start that saves a page, if the sizes allow it. */
  private thriftyStart = 0n;
  /** Whether RELRO is wanted, and there is anything for it to protect. */
  private hasRelro = false;

  constructor(private readonly wantsRelro: boolean) {}

  /** What PT_GNU_RELRO covers. */
  get relro(): AddressRange | undefined {
    const { start, relroEnd: end } = this;
    return this.hasRelro && start !== undefined && end ? { start, end } : undefined;
  }

  evaluate(step: DataSegmentStep, dot: bigint, first: bigint, second: bigint): bigint {
    if (step === 'DATA_SEGMENT_END') return (this.end = first);
    if (step === 'DATA_SEGMENT_ALIGN') return this.begin(dot, first, second);
    this.relroOverhang = first;
    this.relroEnd = second + first;
    if (this.hasRelro && this.chosenStart !== undefined)
      this.relroEnd = align(this.relroEnd, this.maxPage);
    return this.relroEnd - first;
  }

  /** Calls `walk` as often as it takes to place the segment. */
  settle(walk: () => void, outputs: readonly OutputSection[]): void {
    this.chosenStart = this.start = this.end = this.relroEnd = undefined;
    walk();
    const sections = outputs.filter((output) => this.isInRelro(output));
    this.hasRelro =
      this.wantsRelro && sections.some((output) => output.size > 0 && !isThreadBss(output));
    this.adjust(walk, sections);
  }

  private isInRelro({ address, dropped, flags }: OutputSection): boolean {
    const { start, relroEnd } = this;
    if (start === undefined || relroEnd === undefined || dropped || !(flags & SectionFlag.Alloc))
      return false;
    return address >= start && address < relroEnd - this.relroOverhang;
  }

  private adjust(walk: () => void, relroSections: readonly OutputSection[]): void {
    const { start, end, relro } = this;
    if (start === undefined || end === undefined) return;
    if (relro) {
      const boundary = align(relro.end, this.maxPage);
      this.chosenStart = this.startForRelro(boundary, relroSections);
      walk();
      // Gaps that the script makes may have pushed it over the boundary, and then nothing is won.
      if (this.relroEnd === boundary) return;
      this.chosenStart = start;
      walk();
    } else if (this.couldSavePage(start, end)) {
      this.chosenStart = this.thriftyStart;
      walk();
    }
  }

  private begin(dot: bigint, maxPage: bigint, commonPage: bigint): bigint {
    [this.maxPage, this.commonPage] = [maxPage, commonPage || 1n];
    const page = align(dot, maxPage);
    const inPage = commonPage < maxPage ? (dot + commonPage - 1n) & (maxPage - commonPage) : 0n;
    this.thriftyStart = page + inPage;
    return (this.start = this.chosenStart ?? page + (dot & wrap(maxPage - 1n)));
  }

  /** Packs the RELRO sections backwards from the boundary. */
  private startForRelro(boundary: bigint, relroSections: readonly OutputSection[]): bigint {
    let position = boundary - this.relroOverhang;
    for (const output of relroSections.toReversed()) {
      if (!isThreadBss(output)) position -= BigInt(output.size);
      position &= -(1n << BigInt(output.alignmentPower));
    }
    return wrap(position);
  }

  private couldSavePage(start: bigint, end: bigint): boolean {
    const page = this.commonPage;
    const [head, tail] = [wrap(-start) % page, end % page];
    return head > 0n && tail > 0n && start / page !== end / page && head + tail <= page;
  }
}
