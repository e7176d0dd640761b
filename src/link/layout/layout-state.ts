import { closestMatch } from '../../bytes/suggest.js';
import type { Location } from '../script/location.js';
import type { Scripts } from '../script/scripts.js';
import type { Assertion, Assignment, Data, Fill } from '../script/syntax.js';
import type { Link } from '../state.js';
import { NO_SYMBOL, SymbolState } from '../symbols.js';
import { DataSegment } from './data-segment.js';
import { sectionsOf, type SectionPlan, type Step } from './plan.js';
import { Regions } from './regions.js';
import type { LayoutRules } from './rules.js';
import { ScriptSymbols } from './script-symbols.js';

/** Something wrong with one walk. It is reported only if that walk is the last. */
interface Finding {
  readonly severity: 'error' | 'warning';
  readonly at?: Location;
  readonly reason: string;
}

/** What a statement came to, for the link map. */
interface Outcome {
  /** The location counter before it. */
  readonly dot: bigint;
  readonly value: bigint;
}

/** What expressions read, and each walk over the statements brings up to date. */
export class LayoutState {
  readonly symbols: ScriptSymbols;
  readonly regions: Regions;
  readonly dataSegment: DataSegment;
  readonly outcomes = new Map<Assignment | Assertion | Data, Outcome>();
  readonly fills = new Map<Fill, Uint8Array>();
  steps: readonly Step[] = [];
  /** The sections among the steps. */
  plans: readonly SectionPlan[] = [];
  headerSize = 0;
  /** Whether an expression has asked for SIZEOF_HEADERS. */
  usesHeaderSize = false;
  findings: Finding[] = [];
  private readonly byName = new Map<string, SectionPlan>();

  constructor(
    readonly link: Link,
    readonly scripts: Scripts,
    readonly rules: LayoutRules,
  ) {
    this.symbols = new ScriptSymbols(link);
    this.regions = new Regions(scripts);
    this.dataSegment = new DataSegment(rules.relro ?? false);
  }

  setSteps(steps: readonly Step[]): void {
    this.steps = steps;
    this.plans = sectionsOf(steps);
    this.byName.clear();
    // A name means the first section that a script gave it, even if orphans come before.
    for (const plan of this.plans) {
      const known = this.byName.get(plan.output.name);
      if (!known || (!known.description.at && plan.description.at))
        this.byName.set(plan.output.name, plan);
    }
  }

  planNamed(name: string): SectionPlan | undefined {
    return this.byName.get(name);
  }

  error(at: Location | undefined, reason: string): void {
    this.findings.push({ severity: 'error', at, reason });
  }

  warn(at: Location | undefined, reason: string): void {
    this.findings.push({ severity: 'warning', at, reason });
  }

  /** Why an expression cannot have a symbol's value. */
  whyUndefined(name: string): string {
    const { symbols, sections } = this.link;
    const symbol = symbols.find(name);
    if (symbol !== NO_SYMBOL && symbols.state[symbol] === SymbolState.Defined) {
      const section = symbols.section[symbol];
      if (section >= 0)
        return `symbol '${name}' is in ${sections.describe(section)}, which is discarded`;
    }
    const meant = closestMatch(name, this.symbols.names);
    const hint = meant ? `; did you mean '${meant}'?` : '';
    return `undefined symbol '${name}' referenced in expression${hint}`;
  }
}
