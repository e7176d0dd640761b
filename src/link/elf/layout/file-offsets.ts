/** Gives sections their places in the file, and fills in the program headers. */
import { ObjkitError } from '../../../bytes/error.js';
import { alignUp } from '../../../bytes/numbers.js';
import { PF, PT } from '../../../formats/elf/constants.js';
import type { ElfSegment } from '../../../formats/elf/records.js';
import { SectionFlag } from '../../../model/flags.js';
import { isThreadBss } from '../../layout/plan.js';
import type { OutputSection } from '../../output-section.js';
import type { SegmentContext, SegmentPlan } from './segment-map.js';

const { Alloc, HasContents, ReadOnly, Code } = SectionFlag;
const STACK_ALIGNMENT = 16;
/** The address space of a process. A larger segment comes of a missing AT or a wrong `:phdr`. */
const LARGEST_SEGMENT = 2 ** 47;

export interface FileLayout {
  readonly segments: ElfSegment[];
  /** Where the last section's bytes end. */
  readonly end: number;
}

type Extent = Pick<ElfSegment, 'offset' | 'vaddr' | 'paddr' | 'fileSize' | 'memorySize'>;

const NOWHERE: Extent = { offset: 0, vaddr: 0n, paddr: 0n, fileSize: 0, memorySize: 0 };

const alignmentOf = (sections: readonly OutputSection[]) =>
  2 ** sections.reduce((power, output) => Math.max(power, output.alignmentPower), 0);

export class FilePlacer {
  private end: number;
  private readonly placed = new Set<OutputSection>();
  private readonly loads = new Map<SegmentPlan, Extent>();

  constructor(
    private readonly context: SegmentContext,
    private readonly plans: readonly SegmentPlan[],
  ) {
    this.end = Number(context.headerSize);
  }

  place(outputs: readonly OutputSection[]): FileLayout {
    for (const plan of this.loadsInFileOrder()) this.loads.set(plan, this.placeLoad(plan));
    for (const output of outputs) if (!this.placed.has(output)) this.placeLoose(output);
    return { segments: this.plans.map((plan) => this.describe(plan)), end: this.end };
  }

  private loadsInFileOrder(): SegmentPlan[] {
    const start = (plan: SegmentPlan) => plan.loadAddress ?? plan.sections.at(0)?.loadAddress ?? 0n;
    const rank = (plan: SegmentPlan) => Number(!plan.hasFileHeader);
    return this.plans
      .filter(({ type }) => type === PT.LOAD)
      .sort((left, right) => rank(left) - rank(right) || Number(start(left) - start(right)));
  }

  private loadAlignment({ sections }: SegmentPlan): number {
    return Math.max(Number(this.context.pageSize), alignmentOf(sections));
  }

  /** The first offset past all that is placed at which `address` can be mapped. */
  private congruentOffset(address: bigint, alignment: number): number {
    return this.end + Number((address - BigInt(this.end)) & BigInt(alignment - 1));
  }

  private placeLoad(plan: SegmentPlan): Extent {
    const first = plan.sections.at(0);
    const headers = this.headerRange(plan);
    if (!first) {
      const vaddr = plan.address ?? 0n;
      return { ...NOWHERE, ...headers, vaddr, paddr: plan.loadAddress ?? vaddr };
    }
    const firstOffset = this.congruentOffset(first.address, this.loadAlignment(plan));
    let endOfBytes = firstOffset;
    for (const output of plan.sections) {
      const hasBytes = output.flags & HasContents;
      const offset = firstOffset + distanceInSegment(first, output);
      output.fileOffset = hasBytes || isThreadBss(output) ? offset : endOfBytes;
      if (hasBytes) this.end = endOfBytes = Math.max(endOfBytes, offset + output.size);
      this.placed.add(output);
    }
    const extent = this.cover(plan);
    if (headers && first.address < BigInt(firstOffset - headers.offset))
      this.context.link.diagnostics.error(
        `there is not enough room for the program headers before section '${first.name}'`,
      );
    // A segment with no bytes may lie past the end of the file, where some loaders refuse it.
    if (extent.fileSize > 0) return extent;
    return { ...extent, offset: extent.offset % this.loadAlignment(plan) };
  }

  private placeLoose(output: OutputSection): void {
    const { pageSize, link } = this.context;
    const alignment = 2 ** output.alignmentPower;
    const isMappable =
      output.flags & Alloc && !isThreadBss(output) && link.options.kind !== 'relocatable';
    output.fileOffset = isMappable
      ? this.congruentOffset(output.address, Math.max(Number(pageSize), alignment))
      : alignUp(this.end, alignment);
    if (output.flags & HasContents) this.end = output.fileOffset + output.size;
  }

  /** The part of the headers that a segment includes. */
  private headerRange(plan: SegmentPlan): Omit<Extent, 'vaddr' | 'paddr'> | undefined {
    if (!plan.hasFileHeader && !plan.hasProgramHeaders) return undefined;
    const { settings, headerSize } = this.context;
    const fileHeaderSize = settings.records.header.size;
    const offset = plan.hasFileHeader ? 0 : fileHeaderSize;
    const size = (plan.hasProgramHeaders ? Number(headerSize) : fileHeaderSize) - offset;
    return { offset, fileSize: size, memorySize: size };
  }

  /** The extent of a segment whose sections have their offsets. */
  private cover(plan: SegmentPlan): Extent {
    const [first] = plan.sections;
    const offset = this.headerRange(plan)?.offset ?? first.fileOffset;
    const lead = first.fileOffset - offset;
    let [fileSize, memorySize] = [lead, lead];
    for (const output of plan.sections) {
      if (isThreadBss(output) && plan.type !== PT.TLS) continue;
      if (output.flags & HasContents)
        fileSize = Math.max(fileSize, output.fileOffset + output.size - offset);
      const start = lead + Number(output.loadAddress - first.loadAddress);
      if (output.flags & Alloc) memorySize = Math.max(memorySize, start + output.size);
    }
    const before = (address: bigint) => BigInt.asUintN(64, address - BigInt(lead));
    const paddr = plan.loadAddress ?? before(first.loadAddress);
    return { offset, vaddr: before(first.address), paddr, fileSize, memorySize };
  }

  /** The extent of PT_PHDR, which is wherever a loaded segment puts the headers. */
  private coverHeaders(plan: SegmentPlan): Extent {
    const range = this.headerRange(plan);
    const load = [...this.loads].find(([each]) => each.hasProgramHeaders)?.[1];
    if (!range || !load) return { ...NOWHERE, ...range };
    const distance = BigInt(range.offset - load.offset);
    return {
      ...range,
      vaddr: load.vaddr + distance,
      paddr: plan.loadAddress ?? load.paddr + distance,
    };
  }

  private describe(plan: SegmentPlan): ElfSegment {
    const { type, sections } = plan;
    const { relro, settings } = this.context;
    const extent =
      this.loads.get(plan) ?? (sections.length > 0 ? this.cover(plan) : this.coverHeaders(plan));
    const segment = {
      type,
      flags: plan.flags ?? flagsOf(sections),
      ...extent,
      align: alignmentOf(sections),
    };
    if (type === PT.LOAD) return { ...segment, align: this.loadAlignment(plan) };
    if (plan.stackSize !== undefined)
      return { ...segment, memorySize: plan.stackSize, align: STACK_ALIGNMENT };
    if (sections.length === 0) return { ...segment, align: settings.records.bits / 8 };
    if (type !== PT.GNU_RELRO || !relro) return segment;
    const memorySize = Number(relro.end - segment.vaddr);
    const inFile = Math.min(memorySize, this.endOfLoadWith(sections[0]) - segment.offset);
    return { ...segment, memorySize, fileSize: inFile, align: 1 };
  }

  private endOfLoadWith(output: OutputSection): number {
    const load = [...this.loads].find(([plan]) => plan.sections.includes(output))?.[1] ?? NOWHERE;
    return load.offset + load.fileSize;
  }
}

function distanceInSegment(first: OutputSection, output: OutputSection): number {
  const distance = Number(output.loadAddress - first.loadAddress);
  if (distance < LARGEST_SEGMENT) return distance;
  const reason = `sections '${first.name}' and '${output.name}' are too far apart to share a segment`;
  throw new ObjkitError('link', reason);
}

function flagsOf(sections: readonly OutputSection[]): number {
  const isWritable = sections.some(({ flags }) => !(flags & ReadOnly));
  const isCode = sections.some(({ flags }) => flags & Code);
  return PF.R | (isWritable ? PF.W : 0) | (isCode ? PF.X : 0);
}
