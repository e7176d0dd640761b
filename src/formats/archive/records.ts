/** The ar format: a magic string, then members, each after a header of padded ASCII fields. */
import { chars } from 'typed-binary';
import { record } from '../../bytes/record.js';

export const ARCHIVE_MAGIC = '!<arch>\n';
/** A thin archive holds its members' paths and not their bytes. */
export const THIN_MAGIC = '!<thin>\n';
export const HEADER_END = '`\n';
/** Members start at even offsets. */
export const MEMBER_ALIGNMENT = 2;

export const memberHeader = record({
  name: chars(16),
  date: chars(12),
  uid: chars(6),
  gid: chars(6),
  mode: chars(8),
  size: chars(10),
  end: chars(2),
});

/** The names of the members that belong to the archive itself. */
export const SpecialMember = {
  Index: '/',
  Index64: '/SYM64/',
  LongNames: '//',
} as const;

/** BSD's index, in either width and sorted or not. Old Linux tools ended the name with a slash. */
export const BSD_INDEX_NAME = /^__\.SYMDEF(_64)?( SORTED)?\/?$/;

/** BSD keeps a long name at the start of the member, and this and its length in the header. */
export const BSD_NAME_PREFIX = '#1/';
