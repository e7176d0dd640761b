/** One pass over the statements, which gives each section and symbol an address. */
import { hex } from '../../bytes/numbers.js';
import { SectionFlag } from '../../model/flags.js';
import type { OutputSection } from '../output-section.js';
import { align, log2Ceiling, wrap } from '../script/arithmetic.js';
import { DOT, type Assignment, type Expression, type Reference } from '../script/syntax.js';
import { evaluate, evaluateNumber } from './evaluator.js';
import type { LayoutState } from './layout-state.js';
import { isThreadBss, type SectionPlan } from './plan.js';
import type { Region } from './regions.js';
import { assign, check, SectionBody } from './section-body.js';

const { Alloc, Load, HasContents, ReadOnly, ThreadLocal } = SectionFlag;

const MAX_ALIGNMENT_POWER = 31;

const isThreadLocal = (plan: SectionPlan) => (plan.inputFlags & ThreadLocal) !== 0;
const alignTo = (address: bigint, power: number) => align(address, 1n << BigInt(power));

/** What was decided about a section's address. */
interface Start {
  readonly region: Region;
  /** Whether the script or an option gave the address. */
  readonly isGiven: boolean;
  /** The alignment that was applied, and how far that moved it. */
  readonly power: number;
  readonly skipped: bigint;
  /** The alignment that the script asks for. */
  readonly scriptPower: number;
}

export function walk(state: LayoutState): void {
  new Walk(state).run();
}

class Walk {
  /** The location counter, as symbols see it. */
  private dot = 0n;
  /** The same as sections see it. GNU ld lets a section that it drops move this one alone. */
  private cursor = 0n;
  private readonly isRelocatable: boolean;

  constructor(private readonly state: LayoutState) {
    this.isRelocatable = state.link.options.kind === 'relocatable';
  }

  run(): void {
    const { state } = this;
    state.findings = [];
    this.resetRegions();
    state.symbols.startWalk();
    for (const step of state.steps) {
      if (step.kind === 'section') {
        if (!step.isDiscard) this.placeSection(step);
        continue;
      }
      const { dot } = this;
      if (step.kind === 'assertion') check(state, step, { dot });
      else if (step.target !== DOT) assign(state, step, { dot });
      else this.moveDot(step);
      state.regions.fallback.next = this.cursor;
    }
  }

  private moveDot(assignment: Assignment): void {
    const { state, dot, cursor } = this;
    this.dot = assign(state, assignment, { dot })?.address ?? dot;
    this.cursor =
      cursor === dot
        ? this.dot
        : (evaluate(state, assignment.value, { dot: cursor })?.address ?? cursor);
  }

  private number(expression: Expression): bigint {
    return evaluateNumber(this.state, expression, { dot: this.cursor });
  }

  private powerOf(alignment?: Expression): number | undefined {
    if (!alignment) return undefined;
    const power = log2Ceiling(this.number(alignment));
    if (power <= MAX_ALIGNMENT_POWER) return power;
    this.state.error(
      alignment.at,
      `a section cannot be aligned to more than 2^${MAX_ALIGNMENT_POWER}`,
    );
    return undefined;
  }

  private resetRegions(): void {
    const { declared, fallback } = this.state.regions;
    for (const region of [...declared, fallback]) {
      if (region.description) {
        region.origin = this.number(region.description.origin);
        region.length = this.number(region.description.length);
      }
      region.reset();
    }
  }

  private region(reference?: Reference): Region | undefined {
    if (!reference) return undefined;
    const { state } = this;
    const region = state.regions.find(reference.name);
    if (!region) state.warn(reference.at, `memory region '${reference.name}' is not declared`);
    return region;
  }

  private placeSection(plan: SectionPlan): void {
    const { state } = this;
    const { output, description } = plan;
    const subalignPower = this.powerOf(description.subalignment);
    output.flags = this.flagsOf(plan);
    const start = this.chooseAddress(plan, subalignPower);
    const body = new SectionBody(state, plan, subalignPower);
    body.run();
    output.size = body.size;
    output.flags = this.flagsOf(plan);
    output.dropped = body.size === 0 && !body.isForced && !this.keepsEmpty(plan);
    const loadRegion = this.region(plan.loadRegion);
    output.loadAddress = this.chooseLoadAddress(plan, start, loadRegion);
    if (!loadRegion && this.setsLoadOffset(output, start.region)) start.region.last = output;

    if (!output.dropped || this.definesSymbol(plan)) this.advance(plan, start, loadRegion);
    else if (description.overlay?.at(-1) === description)
      this.dot = this.cursor = this.endOfOverlay(plan);
    else if (start.isGiven) this.cursor = output.address - start.skipped;
  }

  private flagsOf(plan: SectionPlan): number {
    const { link, rules } = this.state;
    const flags = plan.withType(plan.inputFlags | (plan.reservesSpace ? Alloc : 0), rules);
    if (!plan.hasInput && !(flags & Alloc)) return flags | HasContents;
    if (plan.output.name !== '.text' || this.isRelocatable) return flags;
    // Whatever is in it, only `-N` makes it writable.
    return link.options.magic === 'omagic' ? flags & ~ReadOnly : flags | ReadOnly;
  }

  private definesSymbol({ body }: SectionPlan): boolean {
    const { symbols } = this.state;
    return body.some(
      (item) => item.kind === 'assignment' && item.target !== DOT && symbols.isActive(item),
    );
  }

  /** Relocations may refer to a section that is empty. */
  private keepsEmpty({ output }: SectionPlan): boolean {
    return (
      output.inputs.length > 0 && (this.isRelocatable || this.state.link.options.emitRelocations)
    );
  }

  private chooseAddress(plan: SectionPlan, subalignPower?: number): Start {
    const { state } = this;
    const { output, description } = plan;
    const scriptPower = this.powerOf(description.alignment) ?? 0;
    const forcedPower = output.inputs.length > 0 ? (subalignPower ?? 0) : 0;
    output.alignmentPower = Math.max(
      scriptPower,
      forcedPower,
      plan.inputAlignmentPower,
      this.threadLocalPower(plan),
    );
    const given =
      state.link.options.sectionStarts.get(output.name) ??
      (description.address && this.number(description.address));
    const isGiven = given !== undefined;
    const region = this.chooseRegion(plan, isGiven);
    const power = isGiven ? scriptPower : output.alignmentPower;
    const unaligned = given ?? region.next;
    output.address = alignTo(unaligned, power);
    const skipped = wrap(output.address - unaligned);
    if (skipped > 0n && state.link.options.warnSectionAlign)
      state.warn(description.at, `start of section '${output.name}' changed by ${skipped}`);
    return { region, isGiven, power, skipped, scriptPower };
  }

  /** Each thread's copy of the thread-local sections is aligned as a whole, by the first. */
  private threadLocalPower(plan: SectionPlan): number {
    if (!isThreadLocal(plan) || this.isRelocatable) return 0;
    const plans = this.state.plans.filter(({ isVacant }) => !isVacant);
    const first = plans.findIndex(isThreadLocal);
    if (plans[first] !== plan) return 0;
    let power = 0;
    for (let at = first + 1; at < plans.length && isThreadLocal(plans[at]); at++)
      power = Math.max(power, plans[at].output.alignmentPower);
    return power;
  }

  private chooseRegion({ output, description }: SectionPlan, hasAddress: boolean): Region {
    const { regions, link } = this.state;
    const named = this.region(description.region);
    if (named || hasAddress) return named ?? regions.fallback;
    const chosen =
      this.region(description.loadRegion) ??
      (output.flags & Alloc ? regions.suiting(output.flags) : undefined);
    const needsRegion = regions.declared.length > 0 && !output.dropped && !isThreadBss(output);
    if (!chosen && needsRegion && output.flags & Alloc && !this.isRelocatable) {
      const reason = `no memory region specified for loadable section '${output.name}'`;
      if (link.options.checkSections) this.state.error(description.at, reason);
      else this.state.warn(description.at, reason);
    }
    return chosen ?? regions.fallback;
  }

  private chooseLoadAddress(plan: SectionPlan, start: Start, loadRegion?: Region): bigint {
    const { output, description } = plan;
    const { address, size } = output;
    if (description.loadAddress)
      return evaluateNumber(this.state, description.loadAddress, { dot: address });
    if (loadRegion) {
      if (description.alignWithInput) return wrap(loadRegion.next + start.skipped);
      return alignTo(
        loadRegion.next,
        loadRegion === start.region ? start.power : start.scriptPower,
      );
    }
    const { last } = start.region;
    if (!last || !(output.flags & Alloc)) return address;
    if (size > 0 && address + BigInt(size) <= last.address) {
      if (last.address !== last.loadAddress)
        this.state.warn(
          description.at,
          `the location counter moved backwards before '${output.name}'`,
        );
      return address;
    }
    const followsInOverlay = description.overlay && description.overlay[0] !== description;
    const distance = followsInOverlay ? BigInt(last.size) : address - last.address;
    return alignTo(wrap(last.loadAddress + distance), start.power);
  }

  /** Moves the location counter and the regions past a section. */
  private advance(plan: SectionPlan, { region, isGiven }: Start, loadRegion?: Region): void {
    const { output, description } = plan;
    const extent = isThreadBss(output) && !this.isRelocatable ? 0n : BigInt(output.size);
    this.dot = wrap(output.address + extent);
    if (description.overlay?.at(-1) === description) this.dot = this.endOfOverlay(plan);
    this.cursor = this.dot;
    if (!(output.flags & (Alloc | Load))) return;
    this.fillRegion(region, this.dot, plan, isGiven);
    if (loadRegion && loadRegion !== region && (output.flags & Load || description.alignWithInput))
      this.fillRegion(loadRegion, wrap(output.loadAddress + extent), plan, false);
  }

  /** Whether the sections after this one in its region are to be loaded at the same distance. */
  private setsLoadOffset(output: OutputSection, { last }: Region): boolean {
    if (!(output.flags & Alloc) || isThreadBss(output) || this.isRelocatable) return false;
    if (output.size > 0) return true;
    return last ? output.address >= last.address : output.address !== output.loadAddress;
  }

  private endOfOverlay({ description, output }: SectionPlan): bigint {
    const sizes = (description.overlay ?? []).map(
      ({ name }) => this.state.planNamed(name)?.output.size ?? 0,
    );
    return wrap(output.address + BigInt(sizes.reduce((a, b) => Math.max(a, b))));
  }

  private fillRegion(region: Region, end: bigint, plan: SectionPlan, isGiven: boolean): void {
    region.next = end;
    if (region.used <= region.length) return;
    const { output, description } = plan;
    const isOutside = wrap(output.address - region.origin) > region.length;
    if (!isGiven || !isOutside) return void (region.firstMisfit ??= output);
    const section = `address 0x${hex(output.address)} of section '${output.name}'`;
    this.state.error(description.at, `${section} is not within region '${region.name}'`);
  }
}
