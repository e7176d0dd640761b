/** Writes the file header and the section header table of a plan whose sections are placed. */
import { TWO_TO_32 } from '../../../bytes/numbers.js';
import type { ByteSink } from '../../../bytes/sink.js';
import type { ElfHeader } from '../native.js';
import { writeFileHeaders } from './encode-headers.js';
import type { ElfPlan } from './plan.js';

export function sectionTableSize({ sections, records }: ElfPlan): number {
  return (sections.length + 1) * records.section.size;
}

/** `header.phnum` is the true count, however large. */
export function writeHeaders(plan: ElfPlan, header: ElfHeader, sink: ByteSink): void {
  const { records, sections, names } = plan;
  if (records.bits === 32) checkFits32(plan, header);
  const headers = sections.map(
    ({
      nameOffset: name,
      type,
      flags,
      address,
      offset,
      size,
      link,
      info,
      alignment,
      entrySize,
    }) => ({ name, type, flags, address, offset, size, link, info, alignment, entrySize }),
  );
  writeFileHeaders(records, { ...header, shstrndx: names.index }, headers, sink);
}

function checkFits32({ draft, sections }: ElfPlan, { shoff }: ElfHeader): void {
  const fits = (address: bigint) => [0n, -1n].includes(BigInt.asIntN(32, address >> 32n));
  const large = sections.find(({ address, size }) => size >= TWO_TO_32 || !fits(address));
  if (large) throw draft.error('limit', `section ${large.name} does not fit in 32-bit ELF`);
  if (shoff >= TWO_TO_32) throw draft.error('limit', 'the file is too large for 32-bit ELF');
}
