/** Runs the commands of an `ar -M` script. As in GNU's ar, new members go to the front. */
import { ObjkitError } from '../../bytes/error.js';
import { encodeName } from '../../bytes/names.js';
import { baseName } from '../../bytes/paths.js';
import { describeMember } from '../../inspect/output/member-line.js';
import type { Member } from '../../edit/archive/member-list.js';
import { parseMriScript, type MriCommand } from '../../edit/archive/mri-script.js';
import { replaceFileWith } from '../../host/replace-file.js';
import type { Context } from '../context.js';
import { STANDARD_INPUT } from '../input-lines.js';
import * as files from './archive-files.js';

export function runMriScript(
  text: string,
  realStatus: boolean | undefined,
  context: Context,
): void {
  const session = new Session(realStatus, context);
  for (const command of parseMriScript(text, STANDARD_INPUT)) session.run(command);
}

class Session {
  /** The archive that SAVE will write. */
  private path: string | undefined;
  private members: Member[] = [];
  private verbose = false;
  private line = 0;

  constructor(
    private readonly realStatus: boolean | undefined,
    private readonly context: Context,
  ) {}

  run(command: MriCommand): void {
    const { verb, names, line } = command;
    this.line = line;
    if (verb === 'CREATE' || verb === 'OPEN') {
      this.members = verb === 'OPEN' ? membersOf(command) : [];
      this.path = names[0];
    } else if (verb === 'VERBOSE') {
      this.verbose = !this.verbose;
    } else if (verb === 'DIRECTORY') {
      const text = listing(membersOf(command), this.verbose);
      if (names.length > 1) replaceFileWith(names[1], encodeName(text));
      else this.context.out.text(text);
    } else if (this.path === undefined) {
      throw this.error(`${verb} needs an archive: CREATE or OPEN one first`);
    } else {
      this.runOnArchive(this.path, command);
    }
  }

  private runOnArchive(path: string, command: MriCommand): void {
    const { verb, names, modules } = command;
    const { context, realStatus } = this;
    switch (verb) {
      case 'ADDLIB': {
        const added = membersOf(command);
        this.members = (modules ? added : added.reverse()).concat(this.members);
        break;
      }
      case 'CLEAR':
        this.members = [];
        break;
      case 'LIST':
        context.out.line(`Current open archive is ${path}`).text(listing(this.members, true));
        break;
      case 'SAVE':
        files.saveArchive(path, this.members, { realStatus }, context);
        this.path = undefined;
        break;
      default:
        for (const name of names.toReversed()) this.runOnMember(verb, name);
    }
  }

  private runOnMember(verb: MriCommand['verb'], path: string): void {
    const { members } = this;
    const name = baseName(path);
    const file = () => files.memberFromFile(path, name, this.realStatus);
    if (verb === 'ADDMOD') return void members.unshift(file());
    const at = members.findIndex((member) => member.name === name);
    if (verb === 'REPLACE') members[at < 0 ? members.length : at] = file();
    else if (at < 0) throw this.error(`no entry ${path} in archive`);
    else if (verb === 'EXTRACT') files.extractMember(members[at], {}, this.context);
    else this.members = members.filter((member) => member.name !== name);
  }

  private error(reason: string): ObjkitError {
    return new ObjkitError('syntax', reason, { file: STANDARD_INPUT, line: this.line });
  }
}

/** The members of the library that a command names: all of them, or those in its parentheses. */
function membersOf({ names: [path], modules }: MriCommand): Member[] {
  const archive = files.openArchive(path);
  const all = Array.from(archive, (member) => ({ ...member, name: baseName(member.name) }));
  return (
    modules?.flatMap((module) => {
      const found = all.filter(({ name }) => name === module);
      if (found.length === 0)
        throw archive.source.error('unsupported', `no entry ${module} in archive`);
      return found;
    }) ?? all
  );
}

function listing(members: readonly Member[], verbose: boolean): string {
  const lead = (member: Member) => (verbose ? `${describeMember(member)} ` : '');
  return members.map((member) => `${lead(member)}${member.name}\n`).join('');
}
