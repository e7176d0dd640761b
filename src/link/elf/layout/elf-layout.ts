import { PT, SHF } from '../../../formats/elf/constants.js';
import { SectionFlag } from '../../../model/flags.js';
import { Layout } from '../../layout/layout.js';
import { rawFormatOf } from '../../layout/raw-image.js';
import type { LayoutRules } from '../../layout/rules.js';
import type { OutputSection } from '../../output-section.js';
import { scriptError } from '../../script/location.js';
import type { Scripts } from '../../script/scripts.js';
import type { Reference } from '../../script/syntax.js';
import type { Link } from '../../state.js';
import { FilePlacer, type FileLayout } from './file-offsets.js';
import { MADE_ORDER, placeOrphan, scriptConstants } from './rules.js';
import {
  byLoadAddress,
  mapSegments,
  type SegmentContext,
  type SegmentPlan,
} from './segment-map.js';
import type { ElfLayoutSettings } from './settings.js';
import { hasSubjects, sortBySubject } from './subject-order.js';

export type { ElfLayoutSettings };

/** In place of a program header's name, it keeps a section out of all of them. */
const NO_SEGMENT = 'NONE';

/** Layout, with ELF's orphan placement, program headers and file offsets. */
export class ElfLayout extends Layout {
  constructor(
    link: Link,
    scripts: Scripts,
    private readonly settings: ElfLayoutSettings,
  ) {
    super(
      link,
      scripts,
      elfRules(link, scripts, settings, (outputs) => this.headerSizeFor(outputs)),
    );
  }

  /** The order of SHF_LINK_ORDER sections depends on addresses, so it settles along with them. */
  override assignAddresses(resize?: () => boolean): OutputSection[] {
    const { link, state } = this;
    const ordered = state.plans
      .flatMap((plan) => plan.matches)
      .filter((match) => hasSubjects(link, match));
    return super.assignAddresses(() => {
      const moved = ordered.filter((match) => sortBySubject(link, match));
      return resize?.() || moved.length > 0;
    });
  }

  /** Sets each section's offset, after the file header and the program headers. */
  assignFileOffsets(outputs: readonly OutputSection[]): FileLayout {
    const plans = this.planSegments(outputs);
    const context = { ...this.context, headerSize: BigInt(this.sizeOfHeaders(plans.length)) };
    const layout = new FilePlacer(context, plans).place(outputs);
    // A section's header may not claim more alignment than the address that a script gave it has.
    for (const output of outputs)
      while (output.address % (1n << BigInt(output.alignmentPower))) output.alignmentPower--;
    return layout;
  }

  private get context(): SegmentContext {
    const { link, settings, state } = this;
    return {
      link,
      settings,
      pageSize: BigInt(link.options.magic ? 1 : settings.maxPageSize),
      headerSize: BigInt(state.headerSize),
      wantsHeadersLoaded: state.usesHeaderSize,
      relro: state.dataSegment.relro,
    };
  }

  private sizeOfHeaders(segmentCount: number): number {
    const { header, segment } = this.settings.records;
    return header.size + segmentCount * segment.size;
  }

  private headerSizeFor(outputs: readonly OutputSection[]): number {
    if (rawFormatOf(this.link, this.scripts)) return 0;
    return this.sizeOfHeaders(this.scripts.segments.length || this.planSegments(outputs).length);
  }

  private planSegments(outputs: readonly OutputSection[]): SegmentPlan[] {
    if (this.link.options.kind === 'relocatable') return [];
    return this.scripts.segments.length > 0
      ? this.scriptSegments()
      : mapSegments(this.context, outputs);
  }

  /** The program headers that PHDRS lists. */
  private scriptSegments(): SegmentPlan[] {
    const members = this.segmentMembers();
    return this.scripts.segments.map(({ name, type, flags, loadAddress, ...headers }) => {
      const { hasFileHeader, hasProgramHeaders } = headers;
      const number = Number(this.constant(type));
      const sections = (members.get(name) ?? []).filter(
        (output) => number !== PT.LOAD || output.flags & SectionFlag.Alloc,
      );
      return {
        type: number,
        sections: sections.sort(byLoadAddress),
        hasFileHeader,
        hasProgramHeaders,
        flags: flags && Number(this.constant(flags)),
        loadAddress: loadAddress && this.constant(loadAddress),
      };
    });
  }

  /** A section that names no program headers is in those of the last one that did, or the first. */
  private segmentMembers(): Map<string, OutputSection[]> {
    const { plans } = this.state;
    const members = new Map(this.scripts.segments.map(({ name }) => [name, [] as OutputSection[]]));
    const interpreter = this.scripts.segments.find(
      ({ type }) => this.constant(type) === BigInt(PT.INTERP),
    );
    let current: readonly Reference[] =
      plans.find(({ description }) => description.segments)?.description.segments ?? [];
    for (const { output, description } of plans) {
      const { segments, type } = description;
      current = segments ?? current;
      const inherits = output.flags & SectionFlag.Alloc && type !== 'NOLOAD';
      if (output.dropped || (!segments && !inherits)) continue;
      for (const { name, at } of current) {
        if (name === NO_SEGMENT || (!segments && name === interpreter?.name)) continue;
        const list = members.get(name);
        if (!list) throw scriptError(at, `there is no program header '${name}'`, 'link');
        list.push(output);
      }
    }
    return members;
  }
}

function elfRules(
  { sections, options }: Link,
  scripts: Scripts,
  { records, maxPageSize, commonPageSize, relro }: ElfLayoutSettings,
  headerSize: LayoutRules['headerSize'],
): LayoutRules {
  const ownOutput = scripts.forceGroupAllocation ? SHF.LINK_ORDER : SHF.GROUP | SHF.LINK_ORDER;
  return {
    endianness: records.endianness,
    addressBits: records.bits,
    maxPageSize,
    commonPageSize,
    relro,
    constants: scriptConstants(),
    madeOrder: MADE_ORDER,
    headerSize,
    placeOrphan: (section) => placeOrphan(sections, section),
    staysApart:
      options.kind === 'relocatable'
        ? (section) => (sections.nativeFlags[section] & ownOutput) !== 0
        : undefined,
  };
}
