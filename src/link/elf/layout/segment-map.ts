/** Which sections each program header covers, when the script has no PHDRS. */
import { PF, PT, SHT } from '../../../formats/elf/constants.js';
import { SectionFlag } from '../../../model/flags.js';
import type { AddressRange } from '../../layout/data-segment.js';
import { isThreadBss } from '../../layout/plan.js';
import type { OutputSection } from '../../output-section.js';
import { align } from '../../script/arithmetic.js';
import type { Link } from '../../state.js';
import type { ElfLayoutSettings } from './settings.js';

const { Alloc, Load, ReadOnly, Code, ThreadLocal } = SectionFlag;

/** A program header, before file offsets are known. */
export interface SegmentPlan {
  readonly type: number;
  readonly sections: OutputSection[];
  hasFileHeader?: boolean;
  hasProgramHeaders?: boolean;
  /** By default, what its sections need. */
  readonly flags?: number;
  readonly loadAddress?: bigint;
  /** For a segment that holds only headers. */
  readonly address?: bigint;
  /** For the PT_GNU_STACK that the linker makes. */
  readonly stackSize?: number;
}

export interface SegmentContext {
  readonly link: Link;
  readonly settings: ElfLayoutSettings;
  /** The unit in which segments are mapped; 1 under `-n` and `-N`. */
  readonly pageSize: bigint;
  /** The size of the file header and the program headers. */
  readonly headerSize: bigint;
  /** Whether the script leaves room for them with SIZEOF_HEADERS. */
  readonly wantsHeadersLoaded: boolean;
  readonly relro?: AddressRange;
}

const extentOf = (output: OutputSection) => (isThreadBss(output) ? 0n : BigInt(output.size));

/** The order of sections in memory. At one address, those that take no room come first. */
export function byLoadAddress(left: OutputSection, right: OutputSection): number {
  const isBss = ({ flags, size }: OutputSection) =>
    Number(!(flags & (Load | ThreadLocal)) && size > 0);
  const fileSize = ({ flags, size }: OutputSection) => (flags & Load ? size : 0);
  return (
    Number(left.loadAddress - right.loadAddress) ||
    Number(left.address - right.address) ||
    isBss(left) - isBss(right) ||
    fileSize(left) - fileSize(right)
  );
}

export function mapSegments(
  context: SegmentContext,
  outputs: readonly OutputSection[],
): SegmentPlan[] {
  const allocated = outputs.filter(({ flags }) => flags & Alloc).sort(byLoadAddress);
  const named = (type: PT, name: string): SegmentPlan[] => {
    const output = allocated.find(
      (each) => each.name === name && each.flags & Load && each.size > 0,
    );
    return output ? [{ type, sections: [output] }] : [];
  };
  const interpreter = named(PT.INTERP, '.interp');
  const loads = loadSegments(context, allocated);
  loadHeaders(context, loads, context.wantsHeadersLoaded || interpreter.length > 0);
  const describesHeaders = interpreter.length > 0 && loads[0].hasProgramHeaders;
  const threadLocal = allocated.filter(({ flags }) => flags & ThreadLocal);
  return [
    ...(describesHeaders ? [{ type: PT.PHDR, sections: [], hasProgramHeaders: true }] : []),
    ...interpreter,
    ...loads,
    ...named(PT.DYNAMIC, '.dynamic'),
    ...noteSegments(context.link, outputs),
    ...(threadLocal.length > 0 ? [{ type: PT.TLS, sections: threadLocal, flags: PF.R }] : []),
    ...named(PT.GNU_PROPERTY, '.note.gnu.property'),
    ...named(PT.GNU_EH_FRAME, '.eh_frame_hdr'),
    ...stackSegment(context.settings),
    ...relroSegment(context, loads),
  ];
}

function loadSegments(context: SegmentContext, sorted: readonly OutputSection[]): SegmentPlan[] {
  const loads: SegmentPlan[] = [];
  let sections: OutputSection[] = [];
  let [isWritable, isCode] = [false, false];
  for (const output of sorted) {
    const last = sections.at(-1);
    if (!last || !continuesSegment(context, last, output, isWritable, isCode)) {
      [sections, isWritable, isCode] = [[], false, false];
      loads.push({ type: PT.LOAD, sections });
    }
    sections.push(output);
    isWritable ||= !(output.flags & ReadOnly);
    isCode ||= (output.flags & Code) !== 0;
  }
  // There is nothing to map for `.tbss` alone. GNU ld leaves such a segment out if it is the last.
  if (sections.length === 1 && isThreadBss(sections[0])) loads.pop();
  return loads;
}

function continuesSegment(
  { pageSize, settings }: SegmentContext,
  last: OutputSection,
  next: OutputSection,
  isWritable: boolean,
  isCode: boolean,
): boolean {
  const end = last.loadAddress + extentOf(last);
  const shift = ({ loadAddress, address }: OutputSection) =>
    BigInt.asUintN(64, loadAddress - address);
  if (shift(last) !== shift(next) || next.loadAddress < end) return false;
  const isPaged = pageSize > 1n;
  // One page of memory cannot be mapped from two places in the file.
  if (isPaged && ((end - 1n) & -pageSize) === (next.loadAddress & -pageSize)) return true;
  const gap = BigInt(settings.maxPageSize);
  if (align(end, gap) + gap <= next.loadAddress) return false;
  if (!(last.flags & (Load | ThreadLocal)) && next.flags & (Load | ThreadLocal)) return false;
  if (!isPaged) return true;
  if (settings.separateCode && isCode !== ((next.flags & Code) !== 0)) return false;
  return isWritable || (next.flags & ReadOnly) !== 0;
}

/** Puts the headers in front of the first section, if there is room or the script made some. */
function loadHeaders(context: SegmentContext, loads: SegmentPlan[], isWanted: boolean): void {
  const { pageSize, headerSize, settings } = context;
  if (loads.length === 0 || pageSize === 1n) return;
  const [first] = loads[0].sections;
  const hasRoom = first.loadAddress % pageSize >= headerSize % pageSize;
  if (first.loadAddress < headerSize || !(isWanted || hasRoom)) return;
  const headers = { hasFileHeader: true, hasProgramHeaders: true };
  if (settings.separateCode && first.flags & Code) {
    let loadAddress = (first.loadAddress - headerSize) & -pageSize;
    if (loadAddress + headerSize > (first.loadAddress & -pageSize)) loadAddress -= pageSize;
    const address = BigInt.asUintN(64, (first.address - headerSize) & -pageSize);
    if (loadAddress >= 0n)
      return void loads.unshift({ type: PT.LOAD, sections: [], loadAddress, address, ...headers });
  }
  Object.assign(loads[0], headers);
}

/** Adjacent notes share a header if they are aligned alike, which tells a reader their padding. */
function noteSegments({ sections }: Link, outputs: readonly OutputSection[]): SegmentPlan[] {
  const notes: SegmentPlan[] = [];
  let last: OutputSection | undefined;
  for (const output of outputs) {
    const type = output.nativeType ?? sections.nativeType[output.inputs[0]];
    if (type !== SHT.NOTE || (output.flags & (Alloc | Load)) !== (Alloc | Load)) continue;
    const alignment = 1n << BigInt(output.alignmentPower);
    const isAdjacent =
      last?.alignmentPower === output.alignmentPower &&
      align(last.loadAddress + BigInt(last.size), alignment) === output.loadAddress;
    if (isAdjacent) notes[notes.length - 1].sections.push(output);
    else notes.push({ type: PT.NOTE, sections: [output] });
    last = output;
  }
  return notes;
}

function stackSegment({ stack }: ElfLayoutSettings): SegmentPlan[] {
  if (!stack) return [];
  const flags = PF.R | PF.W | (stack.executable ? PF.X : 0);
  return [{ type: PT.GNU_STACK, sections: [], flags, stackSize: stack.size }];
}

function relroSegment({ relro }: SegmentContext, loads: readonly SegmentPlan[]): SegmentPlan[] {
  if (!relro) return [];
  const isInside = (output: OutputSection) =>
    output.address >= relro.start && output.address < relro.end && extentOf(output) > 0n;
  const sections = loads.find((load) => load.sections.some(isInside))?.sections.filter(isInside);
  return sections ? [{ type: PT.GNU_RELRO, sections, flags: PF.R }] : [];
}
