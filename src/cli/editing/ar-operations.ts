/** ar's operations, given the settings that its key letters made. */
import { ObjkitError } from '../../bytes/error.js';
import { decodeName, encodeName } from '../../bytes/names.js';
import { hex } from '../../bytes/numbers.js';
import { baseName, joinPath, siblingPath } from '../../bytes/paths.js';
import { forEachChunk } from '../../bytes/sink.js';
import { MemorySource } from '../../bytes/source.js';
import { describeMember } from '../../inspect/output/member-line.js';
import { MemberList, type Member, type Position } from '../../edit/archive/member-list.js';
import type { Archive, ArchiveMember } from '../../formats/archive/archive.js';
import { statusOf } from '../../host/file-status.js';
import type { Context } from '../context.js';
import type { ArSettings } from '../options/ar.js';
import * as files from './archive-files.js';

/** The member in which GNU's linker plugin looks for the libraries that this one needs. */
const LIBDEP = '__.LIBDEP';
const LONGEST_SHORT_NAME = 15;

export interface ArJob extends ArSettings {
  readonly path: string;
  readonly names: readonly string[];
  readonly position?: Position;
  /** Which of the members with one name is meant, counting from 1. */
  readonly instance: number;
}

/** `t`, `p` and `x`. */
export function readMembers(job: ArJob, context: Context): void {
  const archive = files.openArchive(job.path);
  if (archive.thin && job.operation === 'x')
    throw archive.source.error('unsupported', 'a thin archive has no members to extract');
  for (const member of chosenMembers(archive, job, context)) {
    const name =
      archive.thin && !member.container ? siblingPath(job.path, member.name) : member.name;
    if (job.operation === 't') {
      // Nothing is read, but a member that is cut short is noticed.
      if (!archive.thin) member.open();
      const lead = job.verbose ? `${describeMember(member)} ` : '';
      const showsOffset = job.offsets && (!archive.thin || member.container);
      context.out.line(lead + name + (showsOffset ? ` 0x${hex(member.dataOffset)}` : ''));
    } else if (job.operation === 'p') {
      const source = member.open();
      if (job.verbose) context.out.text(`\n<${name}>\n\n`);
      forEachChunk(source, 0, source.size, (bytes) => context.out.bytes(bytes));
    } else {
      if (job.verbose) context.out.line(`x - ${joinPath(job.folder ?? '', name)}`);
      context.attempt(() => files.extractMember(member, job, context));
    }
  }
}

function* chosenMembers(archive: Archive, job: ArJob, context: Context): Generator<ArchiveMember> {
  if (job.names.length === 0) return yield* archive;
  const list = new MemberList([...archive], job.fullPaths);
  for (const name of job.names) {
    const member = list.take(storedName(name, job, archive.thin), job.instance);
    if (member) yield member;
    else context.report(`no entry ${name} in archive`);
  }
}

function storedName(path: string, job: ArJob, thin: boolean): string {
  if (thin) return job.fullPaths || statusOf(path) ? files.thinName(job.path, path) : path;
  const name = job.fullPaths ? path : baseName(path);
  return job.truncate ? decodeName(encodeName(name).subarray(0, LONGEST_SHORT_NAME)) : name;
}

/** `d`, `m`, `q` and `r`. The archive is written only if it changed, or is new. */
export function changeMembers(job: ArJob, context: Context): void {
  const archive = statusOf(job.path)?.size ? files.openArchive(job.path) : undefined;
  const adds = job.operation === 'r' || job.operation === 'q';
  if (!archive && !job.create) context.report(`creating ${job.path}`);
  if (archive && adds && archive.thin !== Boolean(job.thin)) {
    const reason = archive.thin
      ? 'the archive is thin: add --thin'
      : 'cannot make the archive thin';
    throw archive.source.error('unsupported', reason);
  }
  const thin = archive?.thin ?? Boolean(job.thin);
  const update = new Update(
    job,
    new MemberList<Member>([...(archive ?? [])], job.fullPaths),
    thin,
    context,
  );
  job.names.forEach((name, at) => {
    if (job.operation === 'd') update.delete(name);
    else if (job.operation === 'm') update.move(name);
    else update.addFile(name);
    if (at === 0) update.addDependencies();
  });
  if (job.names.length === 0) update.addDependencies();
  if (update.changed || !archive || job.index)
    files.saveArchive(job.path, update.list.members, { ...job, thin }, context);
}

class Update {
  changed = false;

  constructor(
    private readonly job: ArJob,
    readonly list: MemberList<Member>,
    private readonly thin: boolean,
    private readonly context: Context,
  ) {}

  delete(name: string): void {
    const member = this.list.take(storedName(name, this.job, this.thin), this.job.instance);
    if (member) this.list.remove(member);
    if (member) this.done('d', name);
    else if (this.job.verbose) this.context.out.line(`No member named \`${name}'`);
  }

  move(name: string): void {
    const member = this.list.take(storedName(name, this.job, this.thin));
    if (!member)
      throw new ObjkitError('unsupported', `no entry ${name} in archive`, { file: this.job.path });
    this.list.remove(member);
    this.list.insert(member, this.job.position);
    this.done('m', name);
  }

  addFile(path: string): void {
    const { job, thin } = this;
    const file = files.memberFromFile(path, storedName(path, job, thin), job.realStatus);
    for (const member of thin ? files.flattenInto(job.path, path, file) : [file]) {
      const inner = member.container ? member.name : siblingPath(job.path, member.name);
      this.add(member, member === file ? path : inner);
    }
  }

  addDependencies(): void {
    const { dependencies } = this.job;
    if (dependencies === undefined) return;
    const source = new MemorySource(encodeName(`${dependencies}\0`), LIBDEP);
    this.add(files.memberOf(LIBDEP, source), LIBDEP);
  }

  private add(member: Member, shown: string): void {
    const { operation, position, onlyNewer, realStatus } = this.job;
    const old = operation === 'r' ? this.list.take(member.name) : undefined;
    if (old && onlyNewer && realStatus && member.date <= old.date) return;
    if (old) this.list.replace(old, member, position);
    else this.list.insert(member, operation === 'r' ? position : undefined);
    this.done(old ? 'r' : 'a', shown);
  }

  private done(action: string, name: string): void {
    this.changed = true;
    if (this.job.verbose) this.context.out.line(`${action} - ${name}`);
  }
}

/** `s`, and ranlib. */
export function indexArchive(
  path: string,
  realStatus: boolean | undefined,
  context: Context,
): void {
  const archive = files.openArchive(path);
  files.saveArchive(path, archive, { thin: archive.thin, realStatus }, context);
}
