/** An archive's index: which member defines each global symbol. */
import { viewOf } from '../../bytes/arrays.js';
import { ColumnBlock } from '../../bytes/column-block.js';
import { cString, scanCString, terminated } from '../../bytes/names.js';
import type { ByteSource } from '../../bytes/source.js';
import { Table } from '../../model/table.js';
import { BSD_INDEX_NAME, SpecialMember } from './records.js';

/** A symbol, and the member that defines it. */
export interface IndexEntry {
  readonly name: string;
  /** For `Archive.memberAt`. */
  readonly memberOffset: number;
}

/** The symbols that an archive's members define, in the order that linkers search them. */
export class ArchiveIndex extends Table<IndexEntry> {
  readonly length: number;
  /** @internal NUL-terminated names. It ends in a NUL, and every offset is inside it. */
  readonly strings: Uint8Array;
  /** @internal */
  readonly nameOffset: Uint32Array;
  /** @internal */
  readonly memberOffset: Float64Array;

  /** @internal */
  constructor(strings: Uint8Array, count: number, source: ByteSource) {
    super();
    this.length = count;
    this.strings = terminated(strings);
    const block = new ColumnBlock(count, 4 + 8, source);
    this.nameOffset = block.uint32s();
    this.memberOffset = block.numbers();
  }

  /** @internal */
  protected view(index: number): IndexEntry {
    return {
      name: cString(this.strings, this.nameOffset[index]),
      memberOffset: this.memberOffset[index],
    };
  }
}

export function isIndexMember(name: string): boolean {
  return (
    name === SpecialMember.Index || name === SpecialMember.Index64 || BSD_INDEX_NAME.test(name)
  );
}

/** Reads the index member called `name`, which is at `offset` in the archive. */
export function readIndex(
  archive: ByteSource,
  name: string,
  offset: number,
  size: number,
): ArchiveIndex {
  const bytes = archive.read(offset, size, 'the symbol index');
  const width = name.includes('64') ? 8 : 4;
  const index = BSD_INDEX_NAME.test(name)
    ? (decodeBsd(archive, bytes, width, true) ?? decodeBsd(archive, bytes, width, false))
    : decodeSystemV(archive, bytes, width);
  if (!index) throw archive.error('malformed', 'the symbol index is damaged', offset);
  return index;
}

function wordReader(bytes: Uint8Array, width: number, little: boolean): (at: number) => number {
  const view = viewOf(bytes);
  return width === 4
    ? (at) => view.getUint32(at, little)
    : (at) => Number(view.getBigUint64(at, little));
}

/** A count, that many offsets, and then that many names. Always big-endian. */
function decodeSystemV(
  archive: ByteSource,
  bytes: Uint8Array,
  width: number,
): ArchiveIndex | undefined {
  if (bytes.length < width) return undefined;
  const word = wordReader(bytes, width, false);
  const count = word(0);
  const namesStart = (count + 1) * width;
  if (namesStart > bytes.length) return undefined;
  const index = new ArchiveIndex(bytes.subarray(namesStart), count, archive);
  const names = viewOf(index.strings);
  for (let row = 0, name = 0; row < count; row++, name = scanCString(names, name) + 1) {
    if (name >= index.strings.length) return undefined;
    index.nameOffset[row] = name;
    index.memberOffset[row] = word((row + 1) * width);
  }
  return index;
}

/** Pairs of name and member offsets, and then the names, each after its size in bytes. */
function decodeBsd(
  archive: ByteSource,
  bytes: Uint8Array,
  width: number,
  little: boolean,
): ArchiveIndex | undefined {
  if (bytes.length < width) return undefined;
  const word = wordReader(bytes, width, little);
  const count = Math.floor(word(0) / (2 * width));
  const namesStart = (2 * count + 2) * width;
  if (namesStart > bytes.length) return undefined;
  const index = new ArchiveIndex(bytes.subarray(namesStart), count, archive);
  for (let row = 0; row < count; row++) {
    const name = word((2 * row + 1) * width);
    if (name >= index.strings.length) return undefined;
    index.nameOffset[row] = name;
    index.memberOffset[row] = word((2 * row + 2) * width);
  }
  return index;
}
