/** Archives, and `--start-lib` objects: members that are linked only if a symbol needs them. */
import { MinHeap } from '../../bytes/min-heap.js';
import { NOT_FOUND } from '../../bytes/name-table.js';
import type { ByteSource } from '../../bytes/source.js';
import type { Link } from '../state.js';
import { LinkFlag, SymbolState, type SymbolId } from '../symbols.js';
import type { InputFormat } from './format.js';
import { NO_ENTRY, type MemberIndex } from './member-index.js';

export interface Members {
  readonly extracted: Set<number>;
  open(member: number): ByteSource;
  extract(member: number, symbol: SymbolId): void;
}

/**
 * Extracts what GNU ld does: it goes through the index in order, again and again until nothing more
 * is extracted. That order decides which definitions are picked and where each member lands. A round
 * here visits only the entries for symbols that the link has and has not defined, so that an
 * archive that takes a round for each member is still searched in about linear time.
 */
export class LazyMembers {
  /** For each entry in `thisRound` and `nextRound`. */
  private readonly symbol: Int32Array;
  private readonly thisRound = new MinHeap();
  private nextRound: number[] = [];
  /** The link's names up to this one have been looked up. */
  private namesSeen = 0;

  constructor(
    private readonly link: Link,
    private readonly format: InputFormat,
    private readonly index: MemberIndex,
    private readonly members: Members,
  ) {
    this.symbol = new Int32Array(index.count);
  }

  search(): void {
    for (let before = -1; before !== this.members.extracted.size;) {
      before = this.members.extracted.size;
      this.searchOnce();
    }
  }

  /** Whether a member that was left out would define `symbol`. */
  offers(symbol: SymbolId): boolean {
    const { index } = this;
    const name = this.link.symbols.name[symbol];
    let entry = name === NOT_FOUND ? NO_ENTRY : index.lastEntryFor(name);
    while (entry !== NO_ENTRY && this.members.extracted.has(index.member[entry]))
      entry = index.lastEntryFor(name, entry);
    return entry !== NO_ENTRY;
  }

  private searchOnce(): void {
    for (const entry of this.nextRound) this.thisRound.push(entry);
    this.nextRound = [];
    this.lookUpNewNames(NO_ENTRY);
    for (let entry; (entry = this.thisRound.pop()) !== undefined;) {
      if (!this.settle(entry, this.symbol[entry])) this.nextRound.push(entry);
      this.lookUpNewNames(entry);
    }
  }

  /** `reached` is how far this round has come. The shorter list is looked up in the longer. */
  private lookUpNewNames(reached: number): void {
    const { index, namesSeen } = this;
    const { names, byName, state } = this.link.symbols;
    this.namesSeen = names.count;
    if (names.count - namesSeen > index.count) {
      for (let entry = 0; entry < index.count; entry++) {
        const name = index.nameOf(entry);
        if (name >= namesSeen) this.enqueue(entry, byName[name], reached);
      }
      return;
    }
    for (let name = namesSeen; name < names.count; name++) {
      if (state[byName[name]] === SymbolState.Defined) continue;
      let entry = index.lastEntryFor(name);
      for (; entry !== NO_ENTRY; entry = index.lastEntryFor(name, entry))
        this.enqueue(entry, byName[name], reached);
    }
  }

  private enqueue(entry: number, symbol: SymbolId, reached: number): void {
    this.symbol[entry] = symbol;
    (entry > reached ? this.thisRound : this.nextRound).push(entry);
  }

  /** Extracts the entry's member if it is needed, and says whether the entry is done with. */
  private settle(entry: number, symbol: SymbolId): boolean {
    const { symbols } = this.link;
    const state = symbols.state[symbol];
    if (state === SymbolState.Defined) return true;
    if (state === SymbolState.Shared) return false;
    if (state === SymbolState.Undefined && !symbols.has(symbol, LinkFlag.Wanted)) return false;
    const member = this.index.member[entry];
    if (this.members.extracted.has(member)) return true;
    if (
      state === SymbolState.Common &&
      !this.format.replacesCommon?.(symbol, this.members.open(member))
    )
      return true;
    this.members.extracted.add(member);
    this.members.extract(member, symbol);
    return true;
  }
}
