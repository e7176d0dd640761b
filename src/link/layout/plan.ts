/** The scripts' statements in the order in which layout takes them, with what each rule matched. */
import { SectionFlag } from '../../model/flags.js';
import { OutputSection, type ScriptBytes } from '../output-section.js';
import { scriptError } from '../script/location.js';
import {
  DISCARD,
  DOT,
  type Assertion,
  type Assignment,
  type InputRule,
  type Insert,
  type OutputDescription,
  type Reference,
  type SectionCommand,
  type Statement,
} from '../script/syntax.js';
import type { InputSections, SectionId } from '../sections.js';
import type { Link } from '../state.js';
import type { LayoutRules } from './rules.js';

/** A run of input sections in an output section. */
export interface Match {
  readonly kind: 'match';
  readonly plan: SectionPlan;
  /** Unset for the orphans, which come last. */
  readonly rule?: InputRule;
  sections: SectionId[];
  /** How its sections were last laid out. It holds until their sizes change. */
  packing?: Packing;
}

export interface Packing {
  /** All that it depends on, apart from the sections. */
  readonly conditions: string;
  readonly end: number;
  readonly gaps: readonly ScriptBytes[];
}

export type BodyItem = Exclude<SectionCommand, InputRule> | Match;
export type Step = Assignment | Assertion | SectionPlan;

const { Alloc, Load, HasContents, ReadOnly, Code, Data, ThreadLocal, NeverLoad } = SectionFlag;
/** What an output section is if any of its inputs is. */
const INHERITED =
  Alloc |
  Load |
  HasContents |
  Code |
  Data |
  ThreadLocal |
  SectionFlag.Debugging |
  SectionFlag.SmallData |
  SectionFlag.Shared;

/** Whether it is `.tbss` or its like, which takes up no addresses: each thread has a copy. */
export const isThreadBss = ({ flags }: OutputSection): boolean =>
  (flags & (ThreadLocal | Load)) === ThreadLocal;

/** One output section, and how to make it. */
export class SectionPlan {
  readonly kind = 'section';
  readonly output: OutputSection;
  readonly body: BodyItem[];
  readonly matches: Match[];
  readonly orphans: Match = { kind: 'match', plan: this, sections: [] };
  /** Its ONLY_IF_RO or ONLY_IF_RW does not hold. */
  isDisabled = false;
  /** Whether any input section or script data has given it flags. */
  hasInput = false;
  /** What its inputs ask for. The script may add to both. */
  inputFlags = 0;
  inputAlignmentPower = 0;
  /** Whether the script has advanced the location counter in it, which makes it allocated. */
  reservesSpace = false;
  /** The region that it is loaded in, which it may take from the section before it. */
  loadRegion?: Reference;

  constructor(
    link: Link,
    readonly description: OutputDescription,
  ) {
    this.output = new OutputSection(link.outputs.length, description.name);
    this.output.dropped = true;
    link.outputs.push(this.output);
    this.body = description.commands.map((command) =>
      command.kind === 'rule'
        ? { kind: 'match', plan: this, rule: command, sections: [] }
        : command,
    );
    this.body.push(this.orphans);
    this.matches = this.body.filter((item) => item.kind === 'match');
    this.loadRegion = description.loadRegion;
  }

  get isDiscard(): boolean {
    return this.description.name === DISCARD;
  }

  /** Whether it has no input, not even an empty one, and nothing but rules. */
  get isVacant(): boolean {
    return !this.hasInput && this.body.length === this.matches.length;
  }

  /** Takes on the flags of something that is put in it. */
  absorb(flags: number, rules: LayoutRules): void {
    const { output } = this;
    const readOnly = flags & (this.hasInput ? output.flags : flags) & ReadOnly;
    output.flags = this.withType(((output.flags | flags) & INHERITED) | readOnly, rules);
    this.hasInput = true;
  }

  /**
   * Lists the inputs that are still live, and works out the flags and alignment. As in GNU ld, those
   * that were placed and then found no use still count for both.
   */
  gatherInputs({ sections }: Link, rules: LayoutRules): void {
    const { output } = this;
    const placed = sectionsIn(this.matches);
    const { any, all, power } = summarize(sections, placed);
    for (const match of this.matches) match.packing = undefined;
    output.flags = 0;
    this.inputAlignmentPower = power;
    this.reservesSpace = false;
    this.hasInput = false;
    if (placed.length > 0) this.absorb((any & ~ReadOnly) | all, rules);
    if (this.body.some(({ kind }) => kind === 'data')) this.absorb(this.dataFlags, rules);
    this.inputFlags = output.flags;
    output.inputs = onlyLive(sections, placed);
  }

  /** Script data leaves its inputs read-only, and is so alone unless another command comes first. */
  private get dataFlags(): number {
    const first = this.body.find(({ kind }) => kind !== 'match');
    return Alloc | Load | HasContents | (this.hasInput || first?.kind === 'data' ? ReadOnly : 0);
  }

  /** `flags`, as the section's type changes them. */
  withType(flags: number, rules: LayoutRules): number {
    const { type } = this.description;
    if (type === 'READONLY') return flags | ReadOnly;
    if (type === 'NOALLOC') return flags & ~Alloc;
    if (type !== 'NOLOAD') return flags;
    const lost = rules.sectionAlignment === undefined ? HasContents : Alloc;
    return (flags & ~(Load | lost)) | NeverLoad;
  }
}

/** `flatMap` is slow for long lists, and a spread overflows the stack if there are many rules. */
function sectionsIn(matches: readonly Match[]): SectionId[] {
  const all = new Array<SectionId>(matches.reduce((sum, { sections }) => sum + sections.length, 0));
  let length = 0;
  for (const { sections } of matches)
    for (let index = 0; index < sections.length; index++) all[length++] = sections[index];
  return all;
}

/** The flags that any of the sections has and that all have, and their largest alignment. */
function summarize({ flags, alignmentPower }: InputSections, list: readonly SectionId[]) {
  let any = 0;
  let all = ReadOnly;
  let power = 0;
  for (let index = 0; index < list.length; index++) {
    any |= flags[list[index]];
    all &= flags[list[index]];
    power = Math.max(power, alignmentPower[list[index]]);
  }
  return { any, all, power };
}

/** Removes in place the sections that are not live. */
export function onlyLive(sections: InputSections, list: SectionId[]): SectionId[] {
  let length = 0;
  for (let index = 0; index < list.length; index++)
    if (sections.isLive(list[index])) list[length++] = list[index];
  list.length = length;
  return list;
}

export const sectionsOf = (steps: readonly Step[]): SectionPlan[] =>
  steps.filter((step) => step.kind === 'section');

export interface Plan {
  steps: Step[];
  /** Every rule of the scripts. The first that fits a section takes it. */
  readonly matches: readonly Match[];
}

export function makePlan(link: Link, scripts: readonly (readonly Statement[])[]): Plan {
  const steps: Step[] = [];
  const insertions: [Insert, Step[]][] = [];
  const plans: SectionPlan[] = [];
  for (const script of scripts) {
    const start = steps.length;
    for (const statement of script) {
      if (statement.kind === 'insert') {
        insertions.push([statement, steps.splice(start)]);
      } else if (statement.kind === 'output') {
        const plan = new SectionPlan(link, statement);
        steps.push(plan);
        plans.push(plan);
      } else {
        steps.push(statement);
      }
    }
  }
  const inserted = insertions.reduce(insert, steps);
  // A section that only an option gives an address comes last, where it moves no other.
  const described = new Set(link.outputs.map(({ name }) => name));
  for (const name of link.options.sectionStarts.keys()) {
    if (!described.has(name))
      inserted.push(new SectionPlan(link, { kind: 'output', name, commands: [] }));
  }
  const matches = plans.flatMap((plan) => plan.matches.filter(({ rule }) => rule));
  return { steps: inserted, matches };
}

function insert(steps: Step[], [{ at, side, section }, moved]: [Insert, Step[]]): Step[] {
  const isSection = (step: Step) => step.kind === 'section';
  const target = steps.findIndex((step) => isSection(step) && step.output.name === section);
  if (target < 0)
    throw scriptError(at, `there is no output section '${section}' to insert at`, 'link');
  const previous = side === 'AFTER' ? target : steps.slice(0, target).findLastIndex(isSection);
  const gap = gapAfter(steps, previous);
  return [...steps.slice(0, gap), ...moved, ...steps.slice(gap)];
}

/**
 * Where a section goes to follow the one at `index` (-1 for the start). Assignments after a section
 * belong to it, up to one that moves the location counter for the next section's sake.
 */
export function gapAfter(steps: readonly Step[], index: number): number {
  let firstMove: number | undefined;
  // The very first move sets where the image starts.
  let skipsMove = index < 0;
  for (let at = index + 1; at < steps.length; at++) {
    const step = steps[at];
    if (step.kind === 'section') {
      const needsAddress = !step.hasInput || step.output.flags & Alloc;
      return needsAddress ? (firstMove ?? at) : at;
    }
    if (step.kind !== 'assignment' || step.target !== DOT) continue;
    if (!skipsMove) firstMove ??= at;
    skipsMove = false;
  }
  return steps.length;
}
