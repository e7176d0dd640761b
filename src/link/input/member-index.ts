/** The index of an archive, or of `--start-lib` objects: which member defines each name. */
import { viewOf } from '../../bytes/arrays.js';
import { ColumnBlock } from '../../bytes/column-block.js';
import { hashName, type NameTable } from '../../bytes/name-table.js';
import { cStringEnd, scanCString } from '../../bytes/names.js';
import type { ByteSource } from '../../bytes/source.js';
import { ByteWriter } from '../../bytes/writer.js';
import { definedNames } from '../../formats/archive/write/defined-names.js';
import { detectTarget } from '../../formats/registry.js';
import type { Link } from '../state.js';
import { AT_SIGN, type InputFormat } from './format.js';

export const NO_ENTRY = -1;

/** An index as it is read. A member is known by a number of the owner's choosing. */
export interface StoredIndex {
  readonly strings: Uint8Array;
  readonly nameOffset: ArrayLike<number>;
  readonly memberOffset: ArrayLike<number>;
}

/** An index with its aliases, in which names can be looked up. Its names stay out of the link's. */
export class MemberIndex {
  readonly count: number;
  readonly member: ArrayLike<number>;
  private readonly strings: Uint8Array;
  private readonly view: DataView;
  private readonly start: ArrayLike<number>;
  private readonly end: Uint32Array;
  private readonly hash: Int32Array;
  /** The latest entry for each value of a hash's low bits, and for each entry the one before it. */
  private readonly buckets: Int32Array;
  private readonly earlier: Int32Array;

  /** With `source`, it lasts only as long as what is read from that. */
  constructor(
    private readonly names: NameTable,
    stored: StoredIndex,
    format: InputFormat,
    source?: ByteSource,
  ) {
    const { strings, nameOffset, memberOffset, end } = withAliases(stored, format, source);
    const count = (this.count = nameOffset.length);
    const view = (this.view = viewOf(strings));
    const block = new ColumnBlock(count, 2 * 4, source);
    const hash = (this.hash = block.int32s());
    const bucketCount = 2 ** (32 - Math.clz32(count));
    const buckets = (this.buckets = new ColumnBlock(bucketCount, 4, source)
      .int32s()
      .fill(NO_ENTRY));
    const earlier = (this.earlier = block.int32s());
    for (let entry = 0; entry < count; entry++) {
      const bucket =
        (hash[entry] = hashName(view, nameOffset[entry], end[entry])) & (buckets.length - 1);
      earlier[entry] = buckets[bucket];
      buckets[bucket] = entry;
    }
    [this.strings, this.start, this.end, this.member] = [strings, nameOffset, end, memberOffset];
  }

  /** The link's id for an entry's name, or `NOT_FOUND`. */
  nameOf(entry: number): number {
    return this.names.find(this.strings, this.start[entry], this.end[entry], this.hash[entry]);
  }

  /** The last entry for one of the link's names, or the last before `limit`; else `NO_ENTRY`. */
  lastEntryFor(name: number, limit?: number): number {
    const { names, buckets, earlier, hash } = this;
    const wanted = names.hashes[name];
    let entry = limit === undefined ? buckets[wanted & (buckets.length - 1)] : earlier[limit];
    for (; entry !== NO_ENTRY; entry = earlier[entry]) {
      if (
        hash[entry] === wanted &&
        names.equals(name, this.view, this.start[entry], this.end[entry])
      )
        break;
    }
    return entry;
  }
}

/** Finds where each name ends, and adds an entry for each alias after those that are stored. */
function withAliases(
  stored: StoredIndex,
  format: InputFormat,
  source?: ByteSource,
): StoredIndex & { end: Uint32Array } {
  const { strings, nameOffset, memberOffset } = stored;
  const view = viewOf(strings);
  const end = new ColumnBlock(nameOffset.length, 4, source).uint32s();
  const aliases: [name: Uint8Array, member: number][] = [];
  for (let entry = 0; entry < end.length; entry++) {
    end[entry] = scanCString(view, nameOffset[entry], AT_SIGN);
    if (strings[end[entry]] !== AT_SIGN) continue;
    end[entry] = cStringEnd(strings, end[entry]);
    for (const name of format.indexAliases?.(strings.subarray(nameOffset[entry], end[entry])) ?? [])
      aliases.push([name, memberOffset[entry]]);
  }
  if (aliases.length === 0) return { strings, nameOffset, memberOffset, end };
  const pool = new ByteWriter().bytes(strings);
  const starts = aliases.map(([name]) => pool.cString(name));
  return {
    strings: pool.finish(),
    nameOffset: Uint32Array.from([...Array.from(nameOffset), ...starts]),
    memberOffset: Float64Array.from([
      ...Array.from(memberOffset),
      ...aliases.map(([, member]) => member),
    ]),
    end: Uint32Array.from([...end, ...aliases.map(([name], at) => starts[at] + name.length)]),
  };
}

/** Makes an index for members that came without one. */
export function indexMembers(link: Link, members: Iterable<[number, ByteSource]>): StoredIndex {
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
