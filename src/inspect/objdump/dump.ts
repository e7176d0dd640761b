import type { Environment } from '../../bytes/environment.js';
import { escapeControls } from '../../bytes/palette.js';
import { SectionFlag, FileFlag } from '../../model/flags.js';
import type { ObjectFile } from '../../model/object-file.js';
import type { Listing } from '../output/listing.js';
import type { ReadOptions } from '../input/walk.js';
import type { DumpOptions, SectionFilter } from './options.js';

/** What each of objdump's views works from. */
export interface Dump {
  readonly file: ObjectFile;
  readonly listing: Listing;
  readonly options: DumpOptions;
  readonly filter: SectionFilter;
  readonly environment: Environment;
}

export function startDump(
  listing: Listing,
  file: ObjectFile,
  options: DumpOptions & ReadOptions,
  filter: SectionFilter,
): Dump {
  if (options.adjustVma) shiftSections(file, options.adjustVma);
  return { file, listing, options, filter, environment: options.environment };
}

/** It changes the file's columns, which is safe because nothing else has seen them. */
function shiftSections({ sections, flags: fileFlags }: ObjectFile, distance: bigint): void {
  const { count, flags, vma, lma } = sections.columns;
  for (let index = 0; index < count; index++) {
    if (flags[index] & SectionFlag.Debugging) continue;
    vma.set(index, vma.get(index) + distance);
    if (fileFlags & FileFlag.HasRelocations) lma.set(index, lma.get(index) + distance);
  }
}

/** objdump shows ASCII's control characters as `^X` in most names, terminal or not. */
export function sanitized(listing: Listing, text: string): string {
  return listing.safe(text.replace(/[^ -~\P{ASCII}]/gu, escapeControls));
}

/** Whether a file is a COFF object, a PE image or a short import member. */
export function isCoff({ format }: ObjectFile): boolean {
  return format === 'coff' || format === 'pe' || format === 'coff-import';
}
