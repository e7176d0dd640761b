/** Writes ar archives in GNU's format, which Microsoft's tools read too. */
import { concatBytes } from '../../../bytes/arrays.js';
import { ObjkitError } from '../../../bytes/error.js';
import { encodeName } from '../../../bytes/names.js';
import { alignUp, TWO_TO_32 } from '../../../bytes/numbers.js';
import { copyToSink, type ByteSink } from '../../../bytes/sink.js';
import { asSource, type ByteSource } from '../../../bytes/source.js';
import { ByteWriter } from '../../../bytes/writer.js';
import {
  ARCHIVE_MAGIC,
  BSD_INDEX_NAME,
  BSD_NAME_PREFIX,
  HEADER_END,
  MEMBER_ALIGNMENT,
  memberHeader,
  SpecialMember,
  THIN_MAGIC,
} from '../records.js';

const SPACE = 0x20;
const NEWLINE = 0x0a;
/** What a member's header says unless it is told otherwise. */
export const DETERMINISTIC = { date: 0, uid: 0, gid: 0, mode: 0o644 };

/** A member to be written. The defaults make the archive the same on every run. */
export interface NewMember {
  /** In a thin archive, its path from the archive's folder. */
  readonly name: string;
  readonly contents: Uint8Array | ByteSource;
  /** Seconds since 1970. */
  readonly date?: number;
  readonly uid?: number;
  readonly gid?: number;
  readonly mode?: number;
  /** @internal In a thin archive: the ordinary archive that holds it, and its offset there. */
  readonly container?: { readonly path: string; readonly offset: number };
}

export interface ArchiveLayout {
  /** Store the members' paths and not their bytes. */
  readonly thin?: boolean;
  /** For each member, the names that it defines, each ending in a NUL. Without it there is no index. */
  readonly index?: readonly Uint8Array[];
  /** The index's time stamp, in seconds since 1970. */
  readonly indexDate?: number;
}

type HeaderFields = Partial<Record<keyof typeof memberHeader.fields, string | number>>;

/** Writes members and the index that it is given. `writeArchive` works the index out. */
export function writeMembers(
  members: readonly NewMember[],
  sink: ByteSink,
  { thin = false, index, indexDate = 0 }: ArchiveLayout,
): void {
  const { names, table } = nameMembers(members, thin);
  const sources = members.map(({ name, contents }) => asSource(contents, name));
  let end = table.length;
  const offsets = sources.map(({ size }) => {
    const start = end;
    end += memberHeader.size + (thin ? 0 : alignUp(size, MEMBER_ALIGNMENT));
    return start;
  });
  const head = [encodeName(thin ? THIN_MAGIC : ARCHIVE_MAGIC)];
  if (index) head.push(encodeIndex(index, offsets, indexDate));
  const base = head.reduce((size, { length }) => size + length, 0);
  sink.write(0, concatBytes([...head, table]));
  members.forEach(({ date = 0, uid = 0, gid = 0, mode = DETERMINISTIC.mode }, which) => {
    const { size } = sources[which];
    const fields = { name: names[which], date, uid, gid, mode: mode.toString(8), size };
    sink.write(base + offsets[which], encodeHeader(fields));
    if (thin) return;
    const start = base + offsets[which] + memberHeader.size;
    copyToSink(sources[which], sink, start);
    if (size % MEMBER_ALIGNMENT !== 0) sink.write(start + size, Uint8Array.of(NEWLINE));
  });
}

/** The name field of each header, and the member that holds the long names, if any is long. */
function nameMembers(members: readonly NewMember[], thin: boolean) {
  const longNames = new ByteWriter();
  let previous = { path: '', start: 0 };
  const names = members.map(({ name, container }) => {
    if (name === '' || /[\n\0]/.test(name)) {
      throw new ObjkitError('usage', `${JSON.stringify(name)} cannot be the name of a member`);
    }
    const nested = thin ? container : undefined;
    const path = nested?.path ?? name;
    const ended = encodeName(`${path}/`);
    const fits = ended.length <= memberHeader.fields.name.size && !looksSpecial(name);
    if (fits && !thin) return `${name}/`;
    if (!thin || path !== previous.path) {
      previous = { path, start: longNames.length };
      longNames.bytes(ended).u8(NEWLINE);
    }
    return `/${previous.start}${nested ? `:${nested.offset}` : ''}`;
  });
  const table = longNames.align(MEMBER_ALIGNMENT, NEWLINE).finish();
  if (table.length === 0) return { names, table };
  const header = encodeHeader({ name: SpecialMember.LongNames, size: table.length });
  return { names, table: concatBytes([header, table]) };
}

/** Whether a reader would take this name in a header for an index, or for a long name's place. */
function looksSpecial(name: string): boolean {
  return name.startsWith('/') || name.startsWith(BSD_NAME_PREFIX) || BSD_INDEX_NAME.test(name);
}

/** `offsets` count from the end of the index, whose own size depends on how large they are. */
function encodeIndex(index: readonly Uint8Array[], offsets: readonly number[], date: number) {
  const counts = index.map(countNames);
  const count = counts.reduce((total, each) => total + each, 0);
  const names = concatBytes(index);
  const sizeFor = (width: number) =>
    alignUp((count + 1) * width + names.length, width === 8 ? 8 : MEMBER_ALIGNMENT);
  const start = ARCHIVE_MAGIC.length + memberHeader.size;
  const wide = start + sizeFor(4) + (offsets.at(-1) ?? 0) >= TWO_TO_32;
  const size = sizeFor(wide ? 8 : 4);
  const name = wide ? SpecialMember.Index64 : SpecialMember.Index;
  const writer = new ByteWriter('big');
  const word = (value: number) => (wide ? writer.u64(BigInt(value)) : writer.u32(value));
  writer.bytes(encodeHeader({ name, date, uid: 0, gid: 0, mode: 0, size }));
  word(count);
  offsets.forEach((offset, member) => {
    for (let left = counts[member]; left > 0; left--) word(start + size + offset);
  });
  writer.bytes(names);
  return writer.zeros(memberHeader.size + size - writer.length).finish();
}

function countNames(names: Uint8Array): number {
  let count = 0;
  for (let at = names.indexOf(0); at >= 0; at = names.indexOf(0, at + 1)) count++;
  return count;
}

function encodeHeader(values: HeaderFields): Uint8Array {
  const header = new Uint8Array(memberHeader.size).fill(SPACE);
  for (const [key, value] of Object.entries({ ...values, end: HEADER_END })) {
    const { offset, size } = memberHeader.fields[key as keyof HeaderFields];
    const text = encodeName(String(value));
    if (key === 'size' && text.length > size) {
      throw new ObjkitError('limit', `a member of ${value} bytes is too large for an archive`);
    }
    // GNU cuts an owner's number that does not fit.
    header.set(text.subarray(0, size), offset);
  }
  return header;
}
