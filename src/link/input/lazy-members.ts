/** Archives, and `--start-lib` objects: members that are linked only if a symbol needs them. */
import { viewOf } from '../../bytes/arrays.js';
import { hashName, NOT_FOUND } from '../../bytes/name-table.js';
import { cStringEnd, scanCString } from '../../bytes/names.js';
import type { ByteSource } from '../../bytes/source.js';
import { ByteWriter } from '../../bytes/writer.js';
import { definedNames } from '../../formats/archive/write/defined-names.js';
import { detectTarget } from '../../formats/registry.js';
import type { Link } from '../state.js';
import { LinkFlag, NO_SYMBOL, SymbolState, type SymbolId } from '../symbols.js';
import type { InputFormat } from './format.js';

/** Which member defines each name. A member is known by a number of the owner's choosing. */
export interface MemberIndex {
  readonly strings: Uint8Array;
  readonly nameOffset: ArrayLike<number>;
  readonly memberOffset: ArrayLike<number>;
}

export interface Members {
  open(member: number): ByteSource;
  extract(member: number, symbol: SymbolId): void;
}

/**
 * Searches an index as GNU ld does: in the index's order, again and again until nothing more is
 * extracted. That order decides which definitions are picked and where each member lands.
 */
export class LazyMembers {
  readonly extracted = new Set<number>();
  private readonly strings: Uint8Array;
  private readonly start: Uint32Array;
  private readonly end: Uint32Array;
  private readonly hash: Int32Array;
  private readonly member: Float64Array;
  private readonly symbol: Int32Array;
  /** The entries whose symbols may yet be wanted. */
  private pending: Uint32Array;

  constructor(
    private readonly link: Link,
    private readonly format: InputFormat,
    index: MemberIndex,
    private readonly members: Members,
  ) {
    const entries = measureEntries(index, format);
    ({ strings: this.strings, start: this.start, end: this.end, member: this.member } = entries);
    const count = this.start.length;
    const view = viewOf(this.strings);
    this.hash = new Int32Array(count);
    this.pending = new Uint32Array(count);
    this.symbol = new Int32Array(count).fill(NO_SYMBOL);
    for (let entry = 0; entry < count; entry++) {
      this.hash[entry] = hashName(view, this.start[entry], this.end[entry]);
      this.pending[entry] = entry;
    }
  }

  search(): void {
    for (let before = -1; before !== this.extracted.size;) {
      before = this.extracted.size;
      this.searchOnce();
    }
  }

  /** Whether a member that was left out would define `symbol`. */
  offers(symbol: SymbolId): boolean {
    return this.pending.some(
      (entry) => this.symbolOf(entry) === symbol && !this.extracted.has(this.member[entry]),
    );
  }

  private searchOnce(): void {
    const { pending } = this;
    let kept = 0;
    for (let at = 0; at < pending.length; at++) {
      const entry = pending[at];
      const symbol = this.symbolOf(entry);
      if (symbol === NO_SYMBOL || !this.settle(entry, symbol)) pending[kept++] = entry;
    }
    this.pending = pending.subarray(0, kept);
  }

  private symbolOf(entry: number): SymbolId {
    if (this.symbol[entry] !== NO_SYMBOL) return this.symbol[entry];
    const { names, byName } = this.link.symbols;
    const name = names.find(this.strings, this.start[entry], this.end[entry], this.hash[entry]);
    return name === NOT_FOUND ? NO_SYMBOL : (this.symbol[entry] = byName[name]);
  }

  /** Extracts the entry's member if it is needed, and says whether the entry is done with. */
  private settle(entry: number, symbol: SymbolId): boolean {
    const { symbols } = this.link;
    const state = symbols.state[symbol];
    if (state === SymbolState.Defined) return true;
    if (state === SymbolState.Shared) return false;
    if (state === SymbolState.Undefined && !symbols.has(symbol, LinkFlag.Wanted)) return false;
    const member = this.member[entry];
    if (this.extracted.has(member)) return true;
    if (
      state === SymbolState.Common &&
      !this.format.replacesCommon?.(symbol, this.members.open(member))
    )
      return true;
    this.extracted.add(member);
    this.members.extract(member, symbol);
    return true;
  }
}

/** The extent of each name in the index, and then of each alias. */
function measureEntries({ strings, nameOffset, memberOffset }: MemberIndex, format: InputFormat) {
  const view = viewOf(strings);
  const start = new Uint32Array(nameOffset);
  const end = new Uint32Array(start.length);
  const aliases: [name: Uint8Array, member: number][] = [];
  for (let entry = 0; entry < start.length; entry++) {
    end[entry] = scanCString(view, start[entry]);
    const names = format.indexAliases?.(strings, start[entry], end[entry]);
    if (names) for (const name of names) aliases.push([name, memberOffset[entry]]);
  }
  if (aliases.length === 0) return { strings, start, end, member: new Float64Array(memberOffset) };
  const pool = new ByteWriter().bytes(strings);
  const aliasStarts = aliases.map(([name]) => pool.cString(name));
  return {
    strings: pool.finish(),
    start: Uint32Array.from([...start, ...aliasStarts]),
    end: Uint32Array.from([...end, ...aliases.map(([name], at) => aliasStarts[at] + name.length)]),
    member: Float64Array.from([
      ...Array.from(memberOffset),
      ...aliases.map(([, member]) => member),
    ]),
  };
}

/** Makes an index for members that came without one. */
export function indexMembers(link: Link, members: Iterable<[number, ByteSource]>): MemberIndex {
  const names = new ByteWriter();
  const nameOffset: number[] = [];
  const memberOffset: number[] = [];
  for (const [member, source] of members) {
    const file = detectTarget(source)?.read(source, link.host);
    if (!file) continue;
    const defined = definedNames(file);
    for (let at = 0; at < defined.length; at = cStringEnd(defined, at) + 1) {
      nameOffset.push(names.length + at);
      memberOffset.push(member);
    }
    names.bytes(defined);
  }
  return { strings: names.finish(), nameOffset, memberOffset };
}
