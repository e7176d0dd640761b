/** Building, changing and writing files. */
import type { Environment } from '../bytes/environment.js';
import { portableEnvironment } from '../bytes/portable.js';
import { MemorySink, type ByteSink } from '../bytes/sink.js';
import { asSource, type ByteSource } from '../bytes/source.js';
import type { NewMember } from '../formats/archive/write/members.js';
import * as archives from '../formats/archive/write/archive.js';
import { copyFile, openInput } from './copy/copy.js';
import type { CopyOptions } from './copy/options.js';

export type { NewMember } from '../formats/archive/write/members.js';
export type { ArchiveOptions } from '../formats/archive/write/archive.js';
export {
  createObject,
  editObject,
  encodeObject,
  writeObject,
  type TargetChoice,
} from '../formats/writers.js';
export type { Draft, DraftGroup, GroupSelection } from '../model/draft/draft.js';
export type {
  DraftRelocation,
  DraftSection,
  RelocationOptions,
  SectionKind,
  SectionOptions,
} from '../model/draft/section.js';
export type {
  DraftSymbol,
  SymbolBinding,
  SymbolHome,
  SymbolOptions,
  SymbolType,
  SymbolVisibility,
} from '../model/draft/symbol.js';
export type { TargetVariant, Warn } from '../model/target.js';
export type {
  AddedSymbol,
  AddressChange,
  CopyOptions,
  SectionChange,
  SectionContents,
  StripMode,
} from './copy/options.js';

/** Writes an archive with its symbol index, by ranges. */
export function writeArchive(
  members: readonly NewMember[],
  sink: ByteSink,
  options?: archives.ArchiveOptions,
  environment: Environment = portableEnvironment(),
): void {
  archives.writeArchive(members, sink, environment, options);
}

/** {@link writeArchive} into memory. */
export function encodeArchive(
  members: readonly NewMember[],
  options?: archives.ArchiveOptions,
  environment?: Environment,
): Uint8Array {
  const sink = new MemorySink();
  writeArchive(members, sink, options, environment);
  return sink.bytes;
}

/** Does what objcopy and strip do to an object, an image or an archive, by ranges. */
export function writeCopy(
  input: Uint8Array | ByteSource,
  sink: ByteSink,
  options: CopyOptions = {},
  environment: Environment = portableEnvironment(),
): void {
  copyFile(openInput(asSource(input), options, environment), sink, options, environment);
}

/** {@link writeCopy} into memory. */
export function objcopy(
  input: Uint8Array | ByteSource,
  options?: CopyOptions,
  environment?: Environment,
): Uint8Array {
  const sink = new MemorySink();
  writeCopy(input, sink, options, environment);
  return sink.bytes;
}
