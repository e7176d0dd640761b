/** Gives each input section to the first rule that fits it. */
import { NO_BYTES, Scratch } from '../../bytes/arrays.js';
import { compileGlob } from '../../bytes/glob.js';
import { SectionFlag } from '../../model/flags.js';
import type { InputFile } from '../input-file.js';
import { scriptError } from '../script/location.js';
import type { InputRule, SectionPattern } from '../script/syntax.js';
import { SectionState, type SectionId } from '../sections.js';
import type { Link } from '../state.js';
import { compileFileTest, type FileTest } from './file-patterns.js';
import { inLinkOrder } from './link-order.js';
import { NamePatterns } from './name-patterns.js';
import type { Match, SectionPlan } from './plan.js';
import type { LayoutRules } from './rules.js';

/** One pattern of one rule, and what it asks of a section apart from its name. */
class Selector {
  readonly keep: boolean;
  private readonly fileTest?: FileTest;
  /** Sections come file by file, so one answer is enough to remember. */
  private lastFile?: InputFile;
  private lastAnswer = true;
  private wantedFlags = 0;
  private barredFlags = 0;

  constructor(
    readonly match: Match,
    rule: InputRule,
    readonly pattern: SectionPattern,
    rules: LayoutRules,
  ) {
    this.keep = rule.keep;
    this.fileTest = compileFileTest(rule.file, [...rule.excludedFiles, ...pattern.excludedFiles]);
    for (const { name, wanted } of rule.flags) {
      const flag = rules.constants?.get(name);
      if (flag === undefined) throw scriptError(rule.at, `unknown section flag '${name}'`);
      if (wanted) this.wantedFlags |= flag;
      else this.barredFlags |= flag;
    }
  }

  accepts(file: InputFile, nativeFlags: number): boolean {
    if (this.fileTest && file !== this.lastFile) {
      this.lastFile = file;
      this.lastAnswer = this.fileTest(file);
    }
    const { wantedFlags, barredFlags } = this;
    return this.lastAnswer && (nativeFlags & (wantedFlags | barredFlags)) === wantedFlags;
  }
}

export class Matcher {
  /** The sections that no rule took. */
  readonly orphans: SectionId[] = [];
  /** The pattern that took a section, for rules whose patterns are not all sorted alike. */
  readonly patternOf = new Map<SectionId, SectionPattern>();
  private readonly patterns = new NamePatterns<Selector>();
  private readonly mixedRules = new Set<Match>();
  private readonly uniqueNames: ((name: string) => boolean)[];
  private seen = 0;
  /** The file whose sections are being matched, and their names. */
  private namedFile?: InputFile;
  private names = NO_BYTES;
  private readonly scratch = new Scratch();

  constructor(
    private readonly link: Link,
    private readonly matches: readonly Match[],
    private readonly rules: LayoutRules,
  ) {
    this.uniqueNames = link.options.uniqueSections.filter(Boolean).map(compileGlob);
    for (const match of matches) {
      const { rule } = match;
      if (!rule) continue;
      for (const pattern of rule.patterns)
        this.patterns.add(pattern.glob, new Selector(match, rule, pattern, rules));
      if (new Set(rule.patterns.map(({ sort }) => sort.join())).size > 1)
        this.mixedRules.add(match);
    }
  }

  /** Matches the live sections that were added since the last call. */
  matchNew(): void {
    const { link, rules } = this;
    // A file that the linker makes may have more names by now.
    this.namedFile = undefined;
    const order = inLinkOrder(link, this.seen, rules.madeOrder);
    for (let index = 0; index < order.length; index++) this.matchSection(order[index]);
    this.seen = link.sections.count;
  }

  /** Whether a section is never combined with others. */
  staysApart(section: SectionId): boolean {
    if (this.rules.staysApart?.(section)) return true;
    return this.uniqueNames.length > 0 && this.isUnique(this.link.sections.name(section));
  }

  /** Disables the sections whose ONLY_IF_RO or ONLY_IF_RW fails, and lets later rules try. */
  applyConstraints(): void {
    const { sections } = this.link;
    let hasMoved = false;
    for (const plan of new Set<SectionPlan>(this.matches.map((match) => match.plan))) {
      const { constraint } = plan.description;
      if (!constraint) continue;
      const inputs = plan.matches.flatMap((match) => match.sections);
      const live = inputs.filter((section) => sections.isLive(section));
      const isReadOnly = live.every((section) => sections.flags[section] & SectionFlag.ReadOnly);
      if (isReadOnly === (constraint === 'ONLY_IF_RO')) continue;
      plan.isDisabled = true;
      for (const match of plan.matches) match.sections = [];
      for (const section of live) this.matchSection(section);
      hasMoved ||= live.length > 0;
    }
    if (hasMoved) this.restoreOrder();
  }

  private restoreOrder(): void {
    const rank = new Int32Array(this.seen);
    inLinkOrder(this.link, 0, this.rules.madeOrder).forEach(
      (section, index) => (rank[section] = index),
    );
    for (const list of [this.orphans, ...this.matches.map((match) => match.sections)])
      list.sort((left, right) => rank[left] - rank[right]);
  }

  private isUnique(name: string): boolean {
    return this.uniqueNames.some((test) => test(name));
  }

  private namesOf(file: InputFile): Uint8Array {
    if (file !== this.namedFile) {
      this.namedFile = file;
      this.names = file.borrowSectionNames?.(this.scratch) ?? file.sectionNames;
    }
    return this.names;
  }

  private matchSection(section: SectionId): void {
    const { sections } = this.link;
    const file = sections.fileOf(section);
    const names = this.namesOf(file);
    const start = sections.nameOffset[section];
    const isApart = this.staysApart(section);
    let taker: Selector | undefined;
    const candidates = this.patterns.candidates(names, start);
    for (let at = 0; at < candidates.length; at++) {
      const { value: selector, test } = candidates[at];
      // KEEP protects what it fits, even if an earlier rule took it.
      if (taker && !selector.keep) continue;
      const { plan } = selector.match;
      if (plan.isDisabled || (isApart && !plan.isDiscard)) continue;
      if (test && !test(names, start)) continue;
      if (!selector.accepts(file, sections.nativeFlags[section])) continue;
      if (selector.keep) sections.keep[section] = 1;
      taker ??= selector;
    }
    if (!taker) return void this.orphans.push(section);
    const { match, pattern } = taker;
    if (match.plan.isDiscard) sections.state[section] = SectionState.Discarded;
    else match.sections.push(section);
    if (this.mixedRules.has(match)) this.patternOf.set(section, pattern);
  }
}
