/** A section as it will be written: one of the draft's, or a table that is made from the draft. */
import { NO_BYTES } from '../../../bytes/arrays.js';
import { MemorySource, type ByteSource } from '../../../bytes/source.js';
import type { DraftSection } from '../../../model/draft/section.js';
import { SectionFlag } from '../../../model/flags.js';
import { SHF, SHT } from '../constants.js';

const EMPTY: ByteSource = new MemorySource(NO_BYTES);

export class OutputSection {
  index = 0;
  flags = 0;
  address = 0n;
  offset = 0;
  size = 0;
  link = 0;
  info = 0;
  alignment = 1;
  entrySize = 0;
  contents = EMPTY;
  /** Its index in the file that the draft was read from; 0 if it is new. */
  from = 0;
  /** Where its name is in the table of section names. */
  nameOffset = 0;

  constructor(
    readonly name: string,
    public type: SHT,
  ) {}

  get fileSize(): number {
    return this.type === SHT.NOBITS ? 0 : this.size;
  }

  fill(bytes: Uint8Array): void {
    this.contents = new MemorySource(bytes);
    this.size = bytes.length;
  }
}

const NATIVE_FLAGS: readonly (readonly [SectionFlag, SHF])[] = [
  [SectionFlag.Alloc, SHF.ALLOC],
  [SectionFlag.Code, SHF.EXECINSTR],
  [SectionFlag.Merge, SHF.MERGE],
  [SectionFlag.Strings, SHF.STRINGS],
  [SectionFlag.ThreadLocal, SHF.TLS],
  [SectionFlag.Compressed, SHF.COMPRESSED],
  [SectionFlag.Exclude, SHF.EXCLUDE],
];

const NOTE_NAME = /^\.note(?!\.GNU-(split-)?stack$)/;
const ARRAYS_BY_NAME: readonly (readonly [RegExp, SHT])[] = [
  [/^\.init_array($|\.)/, SHT.INIT_ARRAY],
  [/^\.fini_array($|\.)/, SHT.FINI_ARRAY],
  [/^\.preinit_array($|\.)/, SHT.PREINIT_ARRAY],
];

/** The header of one of the draft's sections, but for its links. */
export function outputSectionOf(section: DraftSection, debugOnly: boolean): OutputSection {
  const hints = section.native?.format === 'elf' ? section.native : undefined;
  let type = typeOf(section, hints?.type);
  if (debugOnly && section.has(SectionFlag.Alloc) && type !== SHT.NOTE) type = SHT.NOBITS;
  const output = new OutputSection(section.name, type);
  output.flags = flagsOf(section, hints?.flags ?? 0);
  output.address = section.vma;
  output.size = section.size;
  output.info = hints?.info ?? 0;
  output.alignment = section.alignment;
  output.entrySize = section.entrySize;
  output.contents = section.contents;
  return output;
}

function typeOf(section: DraftSection, hinted: SHT | undefined): SHT {
  if (!section.has(SectionFlag.HasContents)) return SHT.NOBITS;
  const { name, origin } = section;
  if (hinted === undefined || hinted === SHT.NOBITS)
    return arrayTypeOf(name) ?? (NOTE_NAME.test(name) ? SHT.NOTE : SHT.PROGBITS);
  // Renaming `.ctors` to `.init_array` makes it one.
  const isRenamed = origin !== undefined && origin.name !== name;
  return (isRenamed && arrayTypeOf(name)) || hinted;
}

function arrayTypeOf(name: string): SHT | undefined {
  return ARRAYS_BY_NAME.find(([pattern]) => pattern.test(name))?.[1];
}

/** The hinted flags count only where the model has no flag of its own. */
function flagsOf(section: DraftSection, hinted: number): number {
  let flags = hinted & ~(SHF.WRITE | SHF.GROUP);
  for (const [neutral, native] of NATIVE_FLAGS)
    flags = section.has(neutral) ? flags | native : flags & ~native;
  if (!section.has(SectionFlag.ReadOnly)) flags |= SHF.WRITE;
  if (section.associate) flags |= SHF.LINK_ORDER;
  return flags >>> 0;
}
