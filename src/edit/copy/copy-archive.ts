/** Applies objcopy's edits to each member of an archive. */
import type { Environment } from '../../bytes/environment.js';
import { MemorySink, type ByteSink } from '../../bytes/sink.js';
import { ByteSource, MemorySource } from '../../bytes/source.js';
import type { Archive, ArchiveMember } from '../../formats/archive/archive.js';
import { writeMembers } from '../../formats/archive/write/members.js';
import { detectTarget } from '../../formats/registry.js';
import { indexOfNames, namesToIndex } from '../../formats/archive/write/archive.js';
import { copyObject } from './copy-object.js';
import type { CopyOptions } from './options.js';

/** Edited members are held until they add up to this. The rest are made twice instead. */
const MOST_HELD_BYTES = 48 << 20;
const LARGEST_READ_WHOLE = 4 << 20;

export function copyArchive(
  archive: Archive,
  sink: ByteSink,
  options: CopyOptions,
  environment: Environment,
): void {
  if (archive.thin) throw archive.source.error('unsupported', 'cannot copy a thin archive');
  const isIndexed = archive.index !== undefined && options.strip !== 'all';
  const names: (Uint8Array | undefined)[] = [];
  let total = 0;
  const members = Array.from(archive, (member) => {
    const edited = copyMember(member, options, environment);
    if (isIndexed) names.push(namesToIndex(edited, environment));
    total += edited.size;
    const again = () => copyMember(member, { ...options, warn: undefined }, environment);
    const contents = total <= MOST_HELD_BYTES ? edited : new RemadeSource(edited, again);
    return options.keepMemberStatus ? { ...member, contents } : { name: member.name, contents };
  });
  writeMembers(members, sink, { index: indexOfNames(names) });
}

/** What is not an object, or is a bare import record, is copied as it is. */
function copyMember(member: ArchiveMember, options: CopyOptions, environment: Environment) {
  const source = inMemoryIfSmall(member.open());
  const file = detectTarget(source)?.read(source, environment);
  if (!file || file.format === 'coff-import') return source;
  const sink = new MemorySink();
  copyObject(file, sink, options, environment);
  return new MemorySource(sink.bytes.slice(), source.name);
}

/** Its many small tables are then views, where each would have been a read and a buffer. */
function inMemoryIfSmall(source: ByteSource): ByteSource {
  const { name, size } = source;
  return size > LARGEST_READ_WHOLE ? source : new MemorySource(source.read(0, size), name);
}

/** Bytes that are made anew when they are read, and let go once their end has been. */
class RemadeSource extends ByteSource {
  private held: ByteSource | undefined;

  constructor(
    { name, size }: ByteSource,
    private readonly make: () => ByteSource,
  ) {
    super(name, size);
  }

  protected fetch(offset: number, target: Uint8Array): void {
    (this.held ??= this.make()).readInto(offset, target);
    if (offset + target.length === this.size) this.held = undefined;
  }
}
