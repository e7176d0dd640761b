/** Regenerates a relocatable object: the header, each section in its turn, the section table. */
import { alignUp } from '../../../bytes/numbers.js';
import { copyToSink, type ByteSink } from '../../../bytes/sink.js';
import type { Draft } from '../../../model/draft/draft.js';
import type { Warn } from '../../../model/target.js';
import { ELFOSABI } from '../constants.js';
import { sectionTableSize, writeHeaders } from './headers.js';
import { originOf } from './load.js';
import { appendPayload } from './payload.js';
import { ElfPlan } from './plan.js';
import { headerOf } from './variants.js';

/** Nothing maps an object, so padding the file for a larger alignment would only waste it. */
export const LARGEST_FILE_ALIGNMENT = 4096;

export function writeRelocatable(draft: Draft, sink: ByteSink, warn: Warn): void {
  const plan = new ElfPlan(draft);
  const { records } = plan;
  let end = records.header.size;
  for (const section of plan.sections) {
    section.offset = alignUp(end, Math.min(section.alignment, LARGEST_FILE_ALIGNMENT));
    end = section.offset + section.fileSize;
  }
  const shoff = alignUp(end, records.address.size);
  const header = { ...headerOf(draft), phoff: 0, phnum: 0, phentsize: 0, shoff };
  const origin = originOf(draft);
  // Indirect functions and unique symbols are GNU's extensions, and gas marks a file that has any.
  if (!origin && header.osAbi === ELFOSABI.NONE && usesGnuSymbols(draft))
    header.osAbi = ELFOSABI.GNU;
  writeHeaders(plan, header, sink);
  for (const section of plan.sections)
    if (section.fileSize > 0) copyToSink(section.contents, sink, section.offset);
  if (origin && !draft.debugOnly)
    appendPayload(origin.reader, sink, shoff + sectionTableSize(plan), warn);
}

function usesGnuSymbols({ symbols }: Draft): boolean {
  return symbols.some(({ type, binding }) => type === 'ifunc' || binding === 'unique');
}
