import { NO_BYTES, type Scratch } from '../../../bytes/arrays.js';
import { cString, terminated } from '../../../bytes/names.js';
import type { ByteSource } from '../../../bytes/source.js';
import type { ElfReader } from '../../../formats/elf/reader.js';
import type { InputFile, MemberOrigin } from '../../input-file.js';
import { checkObjectSize } from '../../input/object-image.js';
import type { SectionId } from '../../sections.js';
import type { Link } from '../../state.js';
import { NO_SYMBOL } from '../../symbols.js';
import type { ElfLink } from '../state.js';

const NO_ROWS: Int32Array = new Int32Array(0);
const NO_OFFSETS: Uint32Array = new Uint32Array(0);
/** A table of section names that is no longer than this is kept, and not read again. */
const SHORT_NAMES = 512;

/**
 * A relocatable object in the link. Its section with native index `i` is row `first + i`. In C++ its
 * section table and their names are among its largest parts, so it keeps only what every link needs
 * of them. `reader.sections` and `sectionNames` read them again, for good.
 */
export class ElfObject implements InputFile {
  readonly kind = 'object';
  readonly id: number;
  readonly source: ByteSource;
  readonly first: SectionId;
  /** As the file has them, by native index. */
  readonly stored: Readonly<Record<'offset' | 'size' | 'entrySize', Uint32Array>>;
  keptNames: Uint8Array | undefined;
  symbols = NO_ROWS;
  /** For each native section, the native index of its relocations; 0 if it has none. */
  readonly relocations: Int32Array;
  /** Chains a group's section to its first member, and each member to the next; 0 ends it. */
  readonly nextInGroup: Int32Array;
  /** For each group or link-once section, its signature. */
  readonly signatures: Int32Array;
  /** The names of the local symbols, and where each starts, by native index. */
  localNames = NO_BYTES;
  localNameOffsets = NO_OFFSETS;
  /** What `.note.GNU-stack` says; unset if the object has none. */
  needsExecutableStack?: boolean;
  /** The native indices of its `.note.gnu.property` sections. */
  readonly propertyNotes: number[] = [];
  /** Those of its `.eh_frame` sections. */
  readonly unwindTables: number[] = [];
  /** Those of the sections whose names do not start with a dot. */
  readonly undotted: number[] = [];
  /** For each SHF_LINK_ORDER section, the one that it describes; both by native index. */
  subjects?: Map<number, number>;

  constructor(
    { link, pool }: ElfLink,
    readonly reader: ElfReader,
    readonly member: MemberOrigin | undefined,
  ) {
    const { count, strings, offset, size, entrySize } = reader.sections;
    this.source = reader.source;
    checkObjectSize(this.source);
    this.stored = {
      offset: pool.uint32s(offset),
      size: pool.uint32s(size),
      entrySize: pool.keep(entrySize),
    };
    if (strings.length <= SHORT_NAMES) this.keptNames = pool.keep(strings);
    this.id = link.files.push(this) - 1;
    this.first = link.sections.add(this.id, count);
    this.relocations = pool.int32s(count);
    this.nextInGroup = pool.int32s(count);
    this.signatures = pool.int32s(count).fill(NO_SYMBOL);
  }

  get sectionCount(): number {
    return this.relocations.length;
  }

  get sectionNames(): Uint8Array {
    return this.keptNames ?? this.reader.sections.strings;
  }

  borrowSectionNames(scratch: Scratch): Uint8Array {
    if (this.keptNames) return this.keptNames;
    const { namesIndex } = this.reader;
    return terminated(
      this.source.borrow(this.stored.offset[namesIndex], this.stored.size[namesIndex], scratch),
    );
  }

  localName(index: number): string {
    return index < this.localNameOffsets.length
      ? cString(this.localNames, this.localNameOffsets[index])
      : '';
  }

  /** The native indices of the sections in a group. */
  membersOf(group: number): number[] {
    const members = [];
    for (let at = this.nextInGroup[group]; at !== 0; at = this.nextInGroup[at]) members.push(at);
    return members;
  }
}

/** The object that a section is from; nothing for one that the linker made. */
export function objectOf({ sections }: Link, section: SectionId): ElfObject | undefined {
  const file = sections.fileOf(section);
  return file instanceof ElfObject ? file : undefined;
}
