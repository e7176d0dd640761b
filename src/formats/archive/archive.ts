/** Reads ar archives: GNU, BSD, Microsoft and thin. */
import { NO_BYTES } from '../../bytes/arrays.js';
import type { FileSystem } from '../../bytes/environment.js';
import { lazy } from '../../bytes/lazy.js';
import { cString, decodeName, hasPrefix } from '../../bytes/names.js';
import { alignUp } from '../../bytes/numbers.js';
import { siblingPath } from '../../bytes/paths.js';
import type { ByteSource } from '../../bytes/source.js';
import {
  ARCHIVE_MAGIC,
  BSD_NAME_PREFIX,
  HEADER_END,
  MEMBER_ALIGNMENT,
  memberHeader,
  SpecialMember,
  THIN_MAGIC,
} from './records.js';
import { isIndexMember, readIndex, type ArchiveIndex } from './symbol-index.js';

/** How deep thin archives may refer into other archives. */
const DEEPEST_NESTING = 16;
const NEWLINE = 0x0a;
/** `/12` is an offset in the long names; `/12:34`, in a thin archive, adds one in a nested archive. */
const LONG_NAME = /^\/(\d+)(?::(\d+))?/;

/** A file in an archive, as its header describes it. */
export interface ArchiveMember {
  /** In a thin archive, its path from the archive's folder. */
  readonly name: string;
  /** Where its header is in the archive. */
  readonly offset: number;
  /** @internal Where its bytes are in the archive. */
  readonly dataOffset: number;
  /** @internal In a thin archive: the ordinary archive that holds it, and its offset there. */
  readonly container?: { readonly path: string; readonly offset: number };
  readonly size: number;
  /** Seconds since 1970. */
  readonly date: number;
  readonly uid: number;
  readonly gid: number;
  readonly mode: number;
  /** Its bytes. Messages call it `archive(member)`. */
  open(): ByteSource;
}

/** A member's header, with the BSD name that may follow it. */
interface Header {
  readonly offset: number;
  readonly name: string;
  readonly dataOffset: number;
  readonly size: number;
  number(field: 'date' | 'uid' | 'gid' | 'mode'): number;
}

export function isArchive(head: Uint8Array): boolean {
  return hasPrefix(head, 0, ARCHIVE_MAGIC) || hasPrefix(head, 0, THIN_MAGIC);
}

/** An ar archive. Iterating it yields its members, but not its index or its table of names. */
export class Archive implements Iterable<ArchiveMember> {
  readonly format = 'archive';
  readonly source: ByteSource;
  /** Whether the members' bytes are in other files. */
  readonly thin: boolean;
  readonly #files: FileSystem;
  readonly #depth: number;
  #firstMember = ARCHIVE_MAGIC.length;
  #longNames = () => NO_BYTES;
  #index?: () => ArchiveIndex;

  /** @internal */
  constructor(source: ByteSource, files: FileSystem, depth = 0) {
    this.source = source;
    this.thin = hasPrefix(source.head(THIN_MAGIC.length), 0, THIN_MAGIC);
    this.#files = files;
    this.#depth = depth;
    this.#findOwnMembers();
  }

  /** The symbol index, if the archive has one. */
  get index(): ArchiveIndex | undefined {
    return this.#index?.();
  }

  /** Yields the members in order. It throws on reaching a damaged header. */
  *[Symbol.iterator](): Iterator<ArchiveMember> {
    for (let offset = this.#firstMember; offset < this.source.size;) {
      const header = this.#readHeader(offset);
      yield this.#member(header);
      offset = this.thin ? header.dataOffset : endOf(header);
    }
  }

  /** The member whose header is at `offset`, as the index gives it. */
  memberAt(offset: number): ArchiveMember {
    return this.#member(this.#readHeader(offset));
  }

  #findOwnMembers(): void {
    const { source } = this;
    while (this.#firstMember < source.size) {
      const header = this.#readHeader(this.#firstMember);
      const { name, dataOffset, size } = header;
      if (isIndexMember(name)) {
        // Microsoft adds a second index, with the same contents in another order.
        this.#index ??= lazy(() => readIndex(source, name, dataOffset, size));
      } else if (name === SpecialMember.LongNames) {
        this.#longNames = lazy(() => source.read(dataOffset, size, 'the long name table'));
      } else if (!name.startsWith('/<')) {
        // Those are Microsoft's tables for hybrid ARM64 code; anything else is a real member.
        return;
      }
      source.checkRange(dataOffset, size, `the archive's ${name} table`);
      this.#firstMember = endOf(header);
    }
  }

  #readHeader(offset: number): Header {
    const bytes = this.source.read(offset, memberHeader.size, 'a member header');
    const text = (field: keyof typeof memberHeader.fields) => {
      const { offset: start, size } = memberHeader.fields[field];
      return decodeName(bytes, start, start + size).trimEnd();
    };
    const size = Number(/^ *\d+$/.exec(text('size'))?.[0]);
    if (!hasPrefix(bytes, memberHeader.fields.end.offset, HEADER_END) || Number.isNaN(size)) {
      throw this.source.error('malformed', 'damaged member header', offset);
    }
    const number: Header['number'] = (field) =>
      parseInt(text(field), field === 'mode' ? 8 : 10) || 0;
    const header = {
      offset,
      name: text('name'),
      dataOffset: offset + memberHeader.size,
      size,
      number,
    };
    return header.name.startsWith(BSD_NAME_PREFIX) ? this.#withBsdName(header) : header;
  }

  #withBsdName(header: Header): Header {
    const length = parseInt(header.name.slice(BSD_NAME_PREFIX.length), 10);
    // GNU spells a member called `#1` this way too.
    if (Number.isNaN(length)) return header;
    if (length < 0 || length > header.size) {
      throw this.source.error(
        'malformed',
        "a member's name is longer than the member",
        header.offset,
      );
    }
    const name = cString(this.source.read(header.dataOffset, length, "a member's name"));
    return { ...header, name, dataOffset: header.dataOffset + length, size: header.size - length };
  }

  #member({ offset, name: stored, dataOffset, size, number }: Header): ArchiveMember {
    const long = LONG_NAME.exec(stored);
    const name = (long ? this.#longName(Number(long[1]), offset) : stored).replace(/\/$/, '');
    if (this.thin && long?.[2]) {
      const container = { path: name, offset: Number(long[2]) };
      return { ...this.#nested(name, offset).memberAt(container.offset), offset, container };
    }
    const label = `${this.source.name}(${name})`;
    return {
      name,
      offset,
      dataOffset,
      size,
      date: number('date'),
      uid: number('uid'),
      gid: number('gid'),
      mode: number('mode'),
      open: () => {
        if (!this.thin) return this.source.slice(dataOffset, size, label);
        const file = this.#openExternal(name, offset);
        return file.slice(0, file.size, label);
      },
    };
  }

  /** GNU ends a long name with a newline, and Microsoft with a NUL. */
  #longName(start: number, headerOffset: number): string {
    const names = this.#longNames();
    if (start >= names.length) {
      throw this.source.error(
        'malformed',
        "a member's name is outside the long name table",
        headerOffset,
      );
    }
    let end = start;
    while (end < names.length && names[end] !== NEWLINE && names[end] !== 0) end++;
    return decodeName(names, start, end);
  }

  #openExternal(name: string, headerOffset: number): ByteSource {
    const path = siblingPath(this.source.name, name);
    const file = this.#files.open(path);
    if (!file)
      throw this.source.error('io', `the thin archive's member ${path} is missing`, headerOffset);
    return file;
  }

  #nested(name: string, headerOffset: number): Archive {
    if (this.#depth === DEEPEST_NESTING) {
      throw this.source.error(
        'limit',
        `thin archives nest more than ${DEEPEST_NESTING} deep`,
        headerOffset,
      );
    }
    return new Archive(this.#openExternal(name, headerOffset), this.#files, this.#depth + 1);
  }
}

function endOf({ dataOffset, size }: Header): number {
  return alignUp(dataOffset + size, MEMBER_ALIGNMENT);
}
