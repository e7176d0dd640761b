/** The layout engine. Every link goes through it, with a built-in script if the user gives none. */
import { ObjkitError } from '../../bytes/error.js';
import type { OutputSection } from '../output-section.js';
import { scriptError } from '../script/location.js';
import type { Scripts } from '../script/scripts.js';
import type { Expression } from '../script/syntax.js';
import type { Link } from '../state.js';
import { reportProblems } from './checks.js';
import { evaluateNumber } from './evaluator.js';
import { keptNeighbour, sectionsAtDot } from './homes.js';
import { LayoutState } from './layout-state.js';
import { Matcher } from './matcher.js';
import { OrphanPlacer } from './orphans.js';
import { makePlan, onlyLive, type Match, type SectionPlan } from './plan.js';
import type { LayoutRules } from './rules.js';
import { SOME_SECTION } from './script-symbols.js';
import { sortMatches } from './sorting.js';
import { walk } from './walk.js';

/** Each forward reference in a chain of them takes one more round. */
const MAX_ROUNDS = 100;
/** After this many rounds the headers may only grow, so that they cannot flip between two sizes. */
const FREE_HEADER_ROUNDS = 4;

const label = ({ name }: OutputSection) => `section '${name}'`;

/** Create it after all scripts are read, and call its four methods in order. */
export class Layout {
  /** For reports, and for back ends that follow the scripts further. */
  readonly state: LayoutState;
  private readonly matches: readonly Match[];
  private readonly matcher: Matcher;

  constructor(
    protected readonly link: Link,
    protected readonly scripts: Scripts,
    private readonly rules: LayoutRules,
  ) {
    const { steps, matches } = makePlan(link, scripts.statements);
    this.state = new LayoutState(link, scripts, rules);
    this.state.setSteps(steps);
    this.matches = matches;
    this.matcher = new Matcher(link, matches, rules);
  }

  /** Defines the scripts' symbols. All that their placements say so far is which are absolute. */
  declareSymbols(): void {
    const { state } = this;
    const { symbols } = this.link;
    state.symbols.declare(this.scripts);
    // A walk over sections that are still empty tells that, once forward references have values.
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const known = state.symbols.values.size;
      walk(state);
      if (state.findings.length === 0 || state.symbols.values.size === known) break;
    }
    for (const name of state.symbols.names) {
      const value = state.symbols.values.get(name);
      const output = !value || value.floats ? SOME_SECTION : value.output;
      symbols.place(symbols.internText(name), { address: value?.address ?? 0n, output });
    }
  }

  /** Gives each live section its rule, and applies KEEP and /DISCARD/. */
  matchSections(): void {
    this.matcher.matchNew();
  }

  /** Puts each section that is still live in an output section, and in order. */
  placeSections(): void {
    const { link, rules, state, matcher } = this;
    const { sections } = link;
    matcher.matchNew();
    matcher.applyConstraints();
    state.setSteps(state.steps.filter((step) => step.kind !== 'section' || !step.isDisabled));
    for (const match of this.matches) {
      if (onlyLive(sections, match.sections).length < 2 || !match.rule) continue;
      match.sections = sortMatches(link, match.rule, match.sections, matcher.patternOf);
      rules.orderMatches?.(match.sections, match.plan.output, false);
    }
    for (const plan of state.plans) plan.gatherInputs(link, rules);
    this.placeOrphans();
    this.passOnLoadRegions();
    for (const { output, description } of state.plans) {
      if (description.nativeType) output.nativeType = Number(this.constant(description.nativeType));
      output.inputs.forEach((section) => (sections.output[section] = output.id));
    }
  }

  /**
   * Lays out until nothing moves, and returns the output sections in order. `resize` may change
   * sizes and orders that depend on addresses, and says whether it did.
   */
  assignAddresses(resize?: () => boolean): OutputSection[] {
    let before = new Map<string, string>();
    this.gatherInputs();
    for (let round = 0; ; round++) {
      const outputs = this.layOut(round);
      const after = this.snapshot();
      const moved = [...after].find(([what, where]) => before.get(what) !== where)?.[0];
      const isResized = resize?.() ?? false;
      if (isResized) this.gatherInputs();
      else if (!moved) return this.finish(outputs);
      if (round === MAX_ROUNDS) throw this.unsettled(moved);
      before = after;
    }
  }

  /** The value of an expression outside SECTIONS, in which the back end's constants may be used. */
  protected constant(expression: Expression): bigint {
    const { state } = this;
    const named = expression.kind === 'symbol' && this.rules.constants?.get(expression.name);
    if (typeof named === 'number') return BigInt(named);
    const known = state.findings.length;
    const value = evaluateNumber(state, expression, { dot: 0n });
    const [problem] = state.findings.splice(known);
    if (problem) throw scriptError(problem.at ?? expression.at, problem.reason, 'link');
    return value;
  }

  private unsettled(culprit = 'the size of a section that the linker makes'): ObjkitError {
    const reason = `the layout does not settle: ${culprit} still changes after ${MAX_ROUNDS} rounds`;
    const at = this.state.plans.find(({ output }) => culprit === label(output))?.description.at;
    return at ? scriptError(at, reason, 'link') : new ObjkitError('link', reason);
  }

  private gatherInputs(): void {
    for (const plan of this.state.plans) plan.gatherInputs(this.link, this.rules);
  }

  private placeOrphans(): void {
    const { link, rules, state, matcher } = this;
    const placer = new OrphanPlacer(link, rules, state.steps);
    for (const section of matcher.orphans) {
      if (link.sections.isLive(section)) placer.place(section, matcher.staysApart(section));
    }
    state.setSteps(placer.result);
    for (const plan of state.plans) {
      const { sections } = plan.orphans;
      if (sections.length > 1) rules.orderMatches?.(sections, plan.output, true);
      if (sections.length > 0) plan.gatherInputs(link, rules);
    }
  }

  /** A section that runs on from the one before it is loaded after it too. */
  private passOnLoadRegions(): void {
    const { plans, regions } = this.state;
    const regionOf = ({ description: { region, loadRegion, address } }: SectionPlan) => {
      const reference = region ?? (address ? undefined : loadRegion);
      return reference && regions.find(reference.name);
    };
    plans.forEach((plan, index) => {
      const { address, loadAddress } = plan.description;
      if (index === 0 || address || loadAddress) return;
      const previous = plans[index - 1];
      if (regionOf(plan) === regionOf(previous)) plan.loadRegion ??= previous.loadRegion;
    });
  }

  private layOut(round: number): OutputSection[] {
    const { state, rules } = this;
    const all = state.plans.map(({ output }) => output);
    state.dataSegment.settle(() => walk(state), all);
    for (const output of all) {
      output.address = BigInt.asUintN(rules.addressBits, output.address);
      output.loadAddress = BigInt.asUintN(rules.addressBits, output.loadAddress);
    }
    this.placeSymbols(all);
    const outputs = all.filter(({ dropped }) => !dropped);
    const least = round < FREE_HEADER_ROUNDS ? 0 : state.headerSize;
    state.headerSize = Math.max(least, rules.headerSize(outputs));
    return outputs;
  }

  private placeSymbols(outputs: readonly OutputSection[]): void {
    const { symbols } = this.link;
    const { steps, symbols: assigned } = this.state;
    const nearby = new Map<string, OutputSection | undefined>();
    for (const [assignment, output] of sectionsAtDot(steps))
      if (assigned.isActive(assignment)) nearby.set(assignment.target, output);
    for (const [name, value] of assigned.values) {
      const address = BigInt.asUintN(this.rules.addressBits, value.address);
      let output = value.floats ? nearby.get(name) : value.output;
      if (output?.dropped) output = keptNeighbour(outputs, output, address);
      symbols.placements.set(symbols.find(name), { address, output });
    }
  }

  /** All that a later round could depend on, by what a message calls it. */
  private snapshot(): Map<string, string> {
    const { plans, symbols, headerSize } = this.state;
    const snapshot = new Map<string, string>();
    for (const { output } of plans) {
      const what = label(output);
      const where = `${output.address} ${output.loadAddress} ${output.size} ${output.flags};`;
      snapshot.set(what, (snapshot.get(what) ?? '') + where);
    }
    for (const [name, { address, output }] of symbols.values)
      snapshot.set(`symbol '${name}'`, `${address} ${output?.id}`);
    return snapshot.set('the size of the headers', `${headerSize}`);
  }

  private finish(outputs: OutputSection[]): OutputSection[] {
    this.rehomeEmptyInputs();
    reportProblems(this.state, outputs);
    return outputs;
  }

  /** Symbols in the inputs of a dropped section keep their addresses, but need a section. */
  private rehomeEmptyInputs(): void {
    const { sections } = this.link;
    const outputs = this.state.plans.map(({ output }) => output);
    for (const output of outputs) {
      if (!output.dropped || output.inputs.length === 0) continue;
      const neighbour = keptNeighbour(outputs, output, output.address);
      if (!neighbour) continue;
      for (const section of output.inputs) {
        sections.output[section] = neighbour.id;
        sections.offset[section] += Number(BigInt.asIntN(64, output.address - neighbour.address));
      }
    }
  }
}
