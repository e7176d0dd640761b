/** The main part of a link map: each statement of the scripts, with what it came to. */
import { hex } from '../../bytes/numbers.js';
import type { LayoutState } from '../layout/layout-state.js';
import type { BodyItem, Match, SectionPlan } from '../layout/plan.js';
import type { OutputSection } from '../output-section.js';
import { DATA_SIZES, DOT, type Assignment, type Data } from '../script/syntax.js';
import type { SectionId } from '../sections.js';
import type { Link } from '../state.js';
import { SymbolState, type SymbolId } from '../symbols.js';
import type { MapWriter } from './map-writer.js';
import { spellAssignment, spellExpression, spellRule } from './script-text.js';

const spellBytes = (bytes: Uint8Array = new Uint8Array(0)) =>
  Array.from(bytes, (byte) => hex(byte, 2)).join('');

export class MemoryMap {
  private readonly symbolsIn: Map<SectionId, SymbolId[]>;
  /** The output section being listed, and how far into it the listing has come. */
  private output?: OutputSection;
  private offset = 0;
  private fills = new Map<number, Uint8Array | undefined>();

  constructor(
    private readonly state: LayoutState,
    private readonly map: MapWriter,
  ) {
    this.symbolsIn = globalsBySection(state.link);
  }

  write(): void {
    for (const step of this.state.steps) {
      if (step.kind === 'section') this.section(step);
      else this.item(step);
    }
  }

  private section(plan: SectionPlan): void {
    const { output, body } = plan;
    const { name, address, loadAddress, size } = output;
    const { map } = this;
    map.out.line();
    if (plan.isVacant) {
      map.out.line(name);
    } else {
      const isElsewhere = loadAddress !== address;
      map.extent(
        name,
        address,
        size,
        isElsewhere ? ` load address ${map.address(loadAddress)}` : '',
      );
    }
    [this.output, this.offset] = [output, 0];
    this.fills = new Map(output.scriptBytes.map(({ offset, pattern }) => [offset, pattern]));
    for (const item of body) this.item(item);
    this.output = undefined;
  }

  private item(item: BodyItem): void {
    const { map, state } = this;
    if (item.kind === 'match') this.match(item);
    else if (item.kind === 'assignment') this.assignment(item);
    else if (item.kind === 'data') this.data(item);
    else if (item.kind === 'fill')
      map.out.line(` FILL mask 0x${spellBytes(state.fills.get(item))}`);
    else map.statement(state.outcomes.get(item)?.value ?? 0n, spellExpression(item.check));
  }

  private assignment(assignment: Assignment): void {
    const value = this.state.outcomes.get(assignment)?.value;
    const absent = assignment.provide ? '[!provide]' : '[unresolved]';
    this.map.statement(value ?? absent, spellAssignment(assignment));
    if (this.output && assignment.target === DOT && value !== undefined)
      this.skipTo(this.output, Number(value - this.output.address));
  }

  private data(data: Data): void {
    const { dot = 0n, value = 0n } = this.state.outcomes.get(data) ?? {};
    const source = data.value.kind === 'number' ? '' : ` ${spellExpression(data.value)}`;
    this.map.extent('', dot, DATA_SIZES[data.type], ` ${data.type} 0x${hex(value)}${source}`);
    this.offset += DATA_SIZES[data.type];
  }

  private match({ rule, plan: { output }, sections: inputs }: Match): void {
    const { map } = this;
    const { link } = this.state;
    const { sections, symbols } = link;
    if (rule) map.out.line(` ${spellRule(rule)}`);
    for (const section of inputs) {
      if (!sections.isLive(section)) continue;
      const offset = output.dropped ? 0 : sections.offset[section];
      const address = output.address + BigInt(offset);
      const file = sections.fileOf(section).source.name;
      this.skipTo(output, offset);
      map.extent(` ${sections.name(section)}`, address, sections.size[section], ` ${file}`);
      this.offset += sections.size[section];
      for (const symbol of this.symbolsIn.get(section) ?? [])
        map.symbol(address + BigInt(symbols.value[symbol]), link.display(symbols.text(symbol)));
    }
  }

  private skipTo({ address }: OutputSection, offset: number): void {
    const start = this.offset;
    if (offset <= start) return;
    const pattern = spellBytes(this.fills.get(start));
    this.map.extent(' *fill*', address + BigInt(start), offset - start, ` ${pattern}`);
    this.offset = offset;
  }
}

/** The global symbols of each input section, lowest first. */
function globalsBySection({ symbols }: Link): Map<SectionId, SymbolId[]> {
  const bySection = new Map<SectionId, SymbolId[]>();
  for (const symbol of symbols.globals()) {
    const section = symbols.section[symbol];
    if (symbols.state[symbol] !== SymbolState.Defined || section < 0) continue;
    const list = bySection.get(section);
    if (list) list.push(symbol);
    else bySection.set(section, [symbol]);
  }
  for (const list of bySection.values()) list.sort((a, b) => symbols.value[a] - symbols.value[b]);
  return bySection;
}
