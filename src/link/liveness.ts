/** `--gc-sections`: keep what can be reached from the roots. The back end supplies the edges. */
import { grown } from '../bytes/arrays.js';
import { SectionState, type SectionId } from './sections.js';
import type { Link } from './state.js';
import { LinkFlag, SymbolState } from './symbols.js';

const END = 0;

/** Which sections keep which alive. */
export class ReferenceGraph {
  /** For each section, its latest edge; each edge is a target and the edge before it. */
  private readonly heads: Int32Array;
  private edges: Int32Array = new Int32Array(1024);
  private length = 2;

  constructor(private readonly link: Link) {
    this.heads = new Int32Array(link.sections.count);
  }

  /** If `from` is kept, so is `to`. */
  addEdge(from: SectionId, to: SectionId): void {
    const latest = this.heads[from];
    if (from === to || (latest !== END && this.edges[latest] === to)) return;
    this.edges = grown(this.edges, this.length + 2);
    this.edges[this.length] = to;
    this.edges[this.length + 1] = latest;
    this.heads[from] = this.length;
    this.length += 2;
  }

  /** Which sections can be reached from those marked `keep` and those of root symbols. */
  reach(): Uint8Array {
    const { heads, edges } = this;
    const reached = new Uint8Array(heads.length);
    const pending = this.roots();
    for (let section; (section = pending.pop()) !== undefined;) {
      if (reached[section] || !this.link.sections.isLive(section)) continue;
      reached[section] = 1;
      for (let edge = heads[section]; edge !== END; edge = edges[edge + 1]) {
        if (!reached[edges[edge]]) pending.push(edges[edge]);
      }
    }
    return reached;
  }

  private roots(): SectionId[] {
    const { sections, symbols } = this.link;
    const roots: SectionId[] = [];
    for (let section = 0; section < sections.count; section++) {
      if (sections.keep[section]) roots.push(section);
    }
    for (const symbol of symbols.globalsWith(LinkFlag.Root)) {
      if (symbols.state[symbol] === SymbolState.Defined && symbols.section[symbol] >= 0)
        roots.push(symbols.section[symbol]);
    }
    return roots;
  }
}

/** Collects every live section that was not reached. */
export function sweep({ sections, options, diagnostics }: Link, reached: Uint8Array): void {
  for (let section = 0; section < reached.length; section++) {
    if (reached[section] || !sections.isLive(section)) continue;
    sections.state[section] = SectionState.Collected;
    if (options.printGcSections && sections.size[section] > 0) {
      const file = sections.fileOf(section).source.name;
      diagnostics.note(`removing unused section '${sections.name(section)}' in file '${file}'`);
    }
  }
}
