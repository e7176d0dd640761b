/** Archives and their members as files on disk, for ar, its scripts and ranlib. */
import { ObjkitError } from '../../bytes/error.js';
import { baseName, isAbsolutePath, joinPath, siblingPath } from '../../bytes/paths.js';
import { copyToSink } from '../../bytes/sink.js';
import type { ByteSource } from '../../bytes/source.js';
import type { Member } from '../../edit/archive/member-list.js';
import { Archive, isArchive } from '../../formats/archive/archive.js';
import { DETERMINISTIC } from '../../formats/archive/write/members.js';
import { writeArchive, type ArchiveOptions } from '../../formats/archive/write/archive.js';
import { nodeEnvironment } from '../../host/environment.js';
import { openSource } from '../../host/file-source.js';
import { isFileName, pathFrom, removeLink, statusOf, staysInside } from '../../host/file-status.js';
import { replaceFile } from '../../host/replace-file.js';
import { HEAD_SIZE } from '../../model/target.js';
import type { Context } from '../context.js';

const PERMISSIONS = 0o777;

export function openArchive(path: string): Archive {
  const source = openSource(path);
  if (isArchive(source.head(HEAD_SIZE))) return new Archive(source, nodeEnvironment.files);
  throw source.error('unrecognized', 'file is not an archive');
}

interface SaveOptions extends Pick<ArchiveOptions, 'thin' | 'index'> {
  /** Stamp the index with the time. */
  readonly realStatus?: boolean;
}

export function saveArchive(
  path: string,
  list: Iterable<Member>,
  { thin, index, realStatus }: SaveOptions,
  context: Context,
): void {
  const members = Array.from(list, (member) => ({ ...member, contents: member.open() }));
  const indexDate = realStatus ? Math.floor(Date.now() / 1000) : 0;
  const options = { thin, index, indexDate, warn: (message: string) => context.warn(message) };
  replaceFile(path, (sink) => writeArchive(members, sink, nodeEnvironment, options), {
    inPlace: true,
  });
}

export function memberOf(name: string, source: ByteSource): Member {
  return { ...DETERMINISTIC, name, size: source.size, open: () => source };
}

/** A file as a member called `name`. With `realStatus` it keeps its date, owner and mode. */
export function memberFromFile(path: string, name: string, realStatus = false): Member {
  const member = memberOf(name, openSource(path));
  const status = realStatus ? statusOf(path) : undefined;
  if (!status) return member;
  const { mtimeMs, uid, gid, mode } = status;
  return { ...member, date: Math.floor(mtimeMs / 1000), uid, gid, mode };
}

/** What the thin archive at `archive` calls the file at `path`. */
export function thinName(archive: string, path: string): string {
  return isAbsolutePath(path) ? path : pathFrom(archive, path);
}

/** A thin archive refers to the members of an archive that is added to it, not to the archive. */
export function flattenInto(archive: string, path: string, file: Member): Member[] {
  if (!isArchive(file.open().head(HEAD_SIZE))) return [file];
  const inner = openArchive(path);
  const seenFromOuter = (name: string) => thinName(archive, siblingPath(path, name));
  return Array.from(inner, (member): Member => {
    const { name, offset, container } = member;
    if (!inner.thin) return { ...member, container: { path: file.name, offset } };
    if (!container) return { ...member, name: seenFromOuter(name) };
    return { ...member, container: { ...container, path: seenFromOuter(container.path) } };
  });
}

/** Writes a member into `folder`, and never outside it, whatever its name says. */
export function extractMember(
  member: Member,
  { folder = '', keepDates = false },
  context: Context,
): void {
  const name = staysInside(folder || '.', member.name) ? member.name : baseName(member.name);
  if (!isFileName(baseName(name)))
    throw new ObjkitError('malformed', `cannot extract a member called '${member.name}'`);
  if (name !== member.name) context.warn(`extracting ${member.name} as ${name}`);
  const path = joinPath(folder, name);
  const source = member.open();
  const date = new Date(member.date * 1000);
  removeLink(path);
  replaceFile(path, (sink) => copyToSink(source, sink, 0), {
    mode: member.mode & PERMISSIONS || undefined,
    times: keepDates ? { atime: date, mtime: date } : undefined,
  });
}
