/** Archives with an index of what their members define, in whatever format each is. */
import { NO_BYTES } from '../../../bytes/arrays.js';
import type { Environment } from '../../../bytes/environment.js';
import { attempt } from '../../../bytes/error.js';
import type { ByteSink } from '../../../bytes/sink.js';
import { asSource, type ByteSource } from '../../../bytes/source.js';
import type { Warn } from '../../../model/target.js';
import { bitcodeNames, isBitcode } from './bitcode-names.js';
import { writeMembers, type NewMember } from './members.js';
import { definedNames } from './defined-names.js';
import { detectTarget } from '../../registry.js';

/** How to write an archive. */
export interface ArchiveOptions {
  /** Store the members' paths and not their bytes. */
  readonly thin?: boolean;
  /** Whether to write the symbol index that linkers need. The default is true. */
  readonly index?: boolean;
  /** The index's time stamp, in seconds since 1970. The default is 0. */
  readonly indexDate?: number;
  /** Hears of each damaged object. It is stored, but its symbols are not in the index. */
  readonly warn?: Warn;
}

/** Writes an archive, which is the same on every run unless its members are given dates. */
export function writeArchive(
  members: readonly NewMember[],
  sink: ByteSink,
  environment: Environment,
  { thin, index = true, indexDate, warn }: ArchiveOptions = {},
): void {
  const names = (index ? members : []).map((member) =>
    attempt(
      () => namesToIndex(asSource(member.contents, member.name), environment),
      (error) => void warn?.(`${error.message}; its symbols are not indexed`),
    ),
  );
  writeMembers(members, sink, { thin, index: indexOfNames(names), indexDate });
}

/** Nothing if the member is not an object. */
export function namesToIndex(member: ByteSource, environment: Environment): Uint8Array | undefined {
  if (isBitcode(member)) return bitcodeNames(member);
  const file = detectTarget(member)?.read(member, environment);
  return file && definedNames(file);
}

/** As in GNU's archives, there is an index only if some member is an object. */
export function indexOfNames(names: readonly (Uint8Array | undefined)[]): Uint8Array[] | undefined {
  return names.some(Boolean) ? names.map((each) => each ?? NO_BYTES) : undefined;
}
