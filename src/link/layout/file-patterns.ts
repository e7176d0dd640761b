/** How a rule's file names are matched. */
import { compileGlob, isGlob } from '../../bytes/glob.js';
import type { InputFile } from '../input-file.js';
import { ARCHIVE_SEPARATOR } from '../script/syntax.js';

export type FileTest = (file: InputFile) => boolean;

/** A member goes by its name in the archive; any other file by its path as it was given. */
export const ownName = (file: InputFile): string => file.member?.name ?? file.source.name;

/** Tests for the files that a rule names and does not exclude; nothing if that is all of them. */
export function compileFileTest(
  pattern: string,
  excluded: readonly string[],
): FileTest | undefined {
  if (pattern === '*' && excluded.length === 0) return undefined;
  // A plain name stands for all of an archive too. A wildcard does so only in EXCLUDE_FILE.
  const isNamed = compilePattern(pattern, !isGlob(pattern));
  const exclusions = excluded.map((each) => compilePattern(each, true));
  return (file) => isNamed(file) && !exclusions.some((isExcluded) => isExcluded(file));
}

function compilePattern(pattern: string, coversMembers: boolean): FileTest {
  const colon = pattern.search(ARCHIVE_SEPARATOR);
  if (colon >= 0) return compileMemberPattern(pattern.slice(0, colon), pattern.slice(colon + 1));
  const matches = compileName(pattern);
  return (file) =>
    matches(ownName(file)) || (coversMembers && !!file.member && matches(file.member.archive));
}

/** `archive:member`, `archive:` for every member, or `:file` for a file that is in no archive. */
function compileMemberPattern(archive: string, member: string): FileTest {
  const [isArchive, isMember] = [compileName(archive), compileName(member || '*')];
  return (file) =>
    (file.member ? isArchive(file.member.archive) : archive === '') && isMember(ownName(file));
}

function compileName(pattern: string): (name: string) => boolean {
  return isGlob(pattern) ? compileGlob(pattern) : (name) => name === pattern;
}
