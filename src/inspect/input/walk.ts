/** Visits the objects in a file: the file itself, or the members of an archive. */
import type { Environment } from '../../bytes/environment.js';
import { attempt, type ObjkitError } from '../../bytes/error.js';
import { siblingPath } from '../../bytes/paths.js';
import type { ByteSource } from '../../bytes/source.js';
import { TransientSource, type Arena } from '../../bytes/transient.js';
import { Archive, isArchive, type ArchiveMember } from '../../formats/archive/archive.js';
import { ARCHIVE_MAGIC } from '../../formats/archive/records.js';
import { readBinary } from '../../formats/registry.js';
import type { ObjectFile } from '../../model/object-file.js';
import { readAs } from './targets.js';

/** How deep archives may be stored inside one another. */
const DEEPEST_NESTING = 100;

/** What an object or an archive is called, and what holds it. */
export interface Origin {
  /** Its path, or its name in its archive. */
  readonly name: string;
  /** The name of the archive that holds it. */
  readonly archive?: string;
  readonly member?: ArchiveMember;
}

export interface Visitor {
  object(file: ObjectFile, origin: Origin): void;
  /** Comes before its members. */
  archive?(archive: Archive, origin: Origin): void;
  /** A member could not be read or listed. The walk goes on. */
  badMember(error: ObjkitError, origin: Origin): void;
}

export interface ReadOptions {
  readonly environment: Environment;
  /** GNU's name for the format to read files in. By default their contents decide. */
  readonly target?: string;
  /** Memory for the objects' tables, if nothing of one is kept once it has been visited. */
  readonly arena?: Arena;
}

export function walkObjects(source: ByteSource, options: ReadOptions, visitor: Visitor): void {
  const visit = (bytes: ByteSource, origin: Origin, depth: number): void => {
    const binary = read(inArena(bytes, options.arena), options);
    if (!(binary instanceof Archive)) return visitor.object(binary, origin);
    if (depth === DEEPEST_NESTING) {
      throw source.error('limit', `archives nest more than ${DEEPEST_NESTING} deep`);
    }
    // It could list itself. ar never stores one in another: it stores its members.
    if (binary.thin && depth > 0)
      throw bytes.error('malformed', 'a thin archive is a member of an archive');
    visitor.archive?.(binary, origin);
    for (const member of binary) {
      const inner = { name: memberName(binary, member), archive: origin.name, member };
      attempt(
        () => visit(member.open(), inner, depth + 1),
        (error) => visitor.badMember(error, inner),
      );
    }
  };
  visit(source, { name: source.name }, 0);
}

function read(source: ByteSource, { environment, target }: ReadOptions): ObjectFile | Archive {
  return target === undefined
    ? readBinary(source, environment)
    : readAs(source, environment, target);
}

/** An archive's own tables must outlast its members, so only objects go in the arena. */
function inArena(source: ByteSource, arena?: Arena): ByteSource {
  if (!arena || isArchive(source.head(ARCHIVE_MAGIC.length))) return source;
  arena.reset();
  return new TransientSource(source, arena);
}

/** A thin archive's members are shown by paths that can be opened from here. */
export function memberName({ thin, source }: Archive, member: ArchiveMember): string {
  const { name, container } = member;
  return thin && !container ? siblingPath(source.name, name) : name;
}
