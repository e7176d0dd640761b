import { NO_BYTES } from '../../../bytes/arrays.js';
import { cString } from '../../../bytes/names.js';
import type { ByteSource } from '../../../bytes/source.js';
import type { ElfReader } from '../../../formats/elf/reader.js';
import type { InputFile, MemberOrigin } from '../../input-file.js';
import type { SectionId } from '../../sections.js';
import type { Link } from '../../state.js';
import { NO_SYMBOL } from '../../symbols.js';
import type { ElfLink } from '../state.js';

const NO_ROWS: Int32Array = new Int32Array(0);

/** A relocatable object in the link. Its section with native index `i` is row `first + i`. */
export class ElfObject implements InputFile {
  readonly kind = 'object';
  readonly id: number;
  readonly source: ByteSource;
  readonly first: SectionId;
  sectionNames: Uint8Array;
  symbols = NO_ROWS;
  /** For each native section, the native index of its relocations; 0 if it has none. */
  readonly relocations: Int32Array;
  /** Chains a group's section to its first member, and each member to the next; 0 ends it. */
  readonly nextInGroup: Int32Array;
  /** For each group or link-once section, its signature. */
  readonly signatures: Int32Array;
  /** The names of the local symbols, and where each starts, by native index. */
  localNames = NO_BYTES;
  localNameOffsets = NO_ROWS;
  /** What `.note.GNU-stack` says; unset if the object has none. */
  needsExecutableStack?: boolean;
  /** The native indices of its `.note.gnu.property` sections. */
  readonly propertyNotes: number[] = [];

  constructor(
    { link, pool }: ElfLink,
    readonly reader: ElfReader,
    readonly member: MemberOrigin | undefined,
  ) {
    const { count, strings } = reader.sections;
    this.source = reader.source;
    this.sectionNames = strings;
    this.id = link.files.push(this) - 1;
    this.first = link.sections.add(this.id, count);
    this.relocations = pool.int32s(count);
    this.nextInGroup = pool.int32s(count);
    this.signatures = pool.int32s(count).fill(NO_SYMBOL);
  }

  get sectionCount(): number {
    return this.relocations.length;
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
