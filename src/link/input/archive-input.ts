import { lazy } from '../../bytes/lazy.js';
import { TransientSource, type Arena } from '../../bytes/transient.js';
import { Archive, type ArchiveMember } from '../../formats/archive/archive.js';
import type { Link } from '../state.js';
import type { SymbolId } from '../symbols.js';
import type { InputFormat } from './format.js';
import { LazyMembers } from './lazy-members.js';
import { indexMembers, MemberIndex, type StoredIndex } from './member-index.js';

/** An archive in the link, however often it is named. */
export class ArchiveInput {
  /** The offsets of the members that are linked. */
  private readonly extracted = new Set<number>();
  private readonly members = lazy(() => this.lazyMembers(this.archive.index ?? this.makeIndex()));

  constructor(
    private readonly link: Link,
    private readonly format: InputFormat,
    private readonly archive: Archive,
    private readonly add: (member: ArchiveMember, symbol?: SymbolId) => void,
  ) {}

  search(): void {
    this.members().search();
  }

  /**
   * Searches with the index in `arena`. Most archives are searched only once, and to keep all their
   * indexes would take as much memory as the names that are linked.
   */
  searchInPassing(arena: Arena): void {
    arena.reset();
    const source = new TransientSource(this.archive.source, arena);
    const { index } = new Archive(source, this.link.host.files);
    (index ? this.lazyMembers(index, source) : this.members()).search();
  }

  offers(symbol: SymbolId): boolean {
    return this.members().offers(symbol);
  }

  /** `--whole-archive`. */
  extractAll(): void {
    for (const member of this.archive) {
      if (this.extracted.has(member.offset)) continue;
      this.extracted.add(member.offset);
      this.add(member);
    }
  }

  private makeIndex(): StoredIndex {
    return indexMembers(
      this.link,
      Array.from(this.archive, (member) => [member.offset, member.open()]),
    );
  }

  private lazyMembers(index: StoredIndex, source?: TransientSource): LazyMembers {
    const { link, format, archive, extracted, add } = this;
    return new LazyMembers(
      link,
      format,
      new MemberIndex(link.symbols.names, index, format, source),
      {
        extracted,
        open: (offset) => archive.memberAt(offset).open(),
        extract: (offset, symbol) => add(archive.memberAt(offset), symbol),
      },
    );
  }
}
