/** GNU symbol versioning: the versions that a file defines and needs, and each symbol's. */
import { cString } from '../../bytes/names.js';
import type { RecordType } from '../../bytes/record.js';
import { SHT } from './constants.js';
import type { ElfReader } from './reader.js';

/** A symbol version, such as `GLIBC_2.34`. */
export interface ElfVersion {
  readonly name: string;
  /** What the symbol version table calls it. */
  readonly index: number;
  readonly flags: number;
  readonly hash: number;
}

/** A version that a file defines, with the names of those that it inherits from. */
export interface VersionDefinition extends ElfVersion {
  readonly parents: readonly string[];
}

/** The versions that a file needs of one library. */
export interface VersionNeed {
  readonly library: string;
  readonly versions: readonly ElfVersion[];
}

export function readVersionDefinitions(reader: ElfReader): VersionDefinition[] {
  const { verdef, verdaux } = reader.records;
  const table = VersionTable.find(reader, SHT.GNU_VERDEF);
  if (!table) return [];
  return table.chain(verdef, 0, table.count).map(({ at, index, flags, hash, aux, count }) => {
    const [name = '', ...parents] = table
      .chain(verdaux, at + aux, count)
      .map((each) => table.name(each.name));
    return { name, index, flags, hash, parents };
  });
}

export function readVersionNeeds(reader: ElfReader): VersionNeed[] {
  const { verneed, vernaux } = reader.records;
  const table = VersionTable.find(reader, SHT.GNU_VERNEED);
  if (!table) return [];
  return table.chain(verneed, 0, table.count).map(({ at, file, aux, count }) => ({
    library: table.name(file),
    versions: table
      .chain(vernaux, at + aux, count)
      .map(({ name, index, flags, hash }) => ({ name: table.name(name), index, flags, hash })),
  }));
}

/** Each dynamic symbol's version index and hidden bit, by native index; empty if unversioned. */
export function readSymbolVersions(reader: ElfReader): Uint32Array {
  const index = reader.findSection(SHT.GNU_VERSYM);
  return index === 0
    ? new Uint32Array(0)
    : reader.records.half.table(reader.sectionBytes(index)).uint32s('value');
}

/** A section of records that are chained by relative offsets. */
class VersionTable {
  readonly count: number;
  private readonly bytes: Uint8Array;
  private readonly strings: Uint8Array;
  /** Chains may share records, so without a budget a small table could describe a vast one. */
  private budget: number;

  static find(reader: ElfReader, type: SHT): VersionTable | undefined {
    const index = reader.findSection(type);
    return index === 0 ? undefined : new VersionTable(reader, index);
  }

  private constructor(
    private readonly reader: ElfReader,
    private readonly index: number,
  ) {
    this.count = reader.sections.info[index];
    this.bytes = reader.sectionBytes(index);
    this.strings = reader.linkedStrings(index);
    this.budget = this.bytes.length;
  }

  name(offset: number): string {
    return cString(this.strings, offset);
  }

  chain<T extends { next: number }>(type: RecordType<T>, start: number, count: number) {
    const records: (T & { at: number })[] = [];
    for (let at = start; records.length < count;) {
      if (at + type.size > this.bytes.length || this.budget-- === 0) {
        throw this.reader.sectionError(this.index, 'has a record past its end', at);
      }
      const record = type.decode(this.bytes, at);
      records.push({ ...record, at });
      if (record.next === 0) break;
      at += record.next;
    }
    return records;
  }
}
