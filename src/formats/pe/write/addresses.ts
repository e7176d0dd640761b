/** Gives the sections of an edited image their addresses. Those that code refers to keep theirs. */
import { alignUp, hex } from '../../../bytes/numbers.js';
import type { Draft } from '../../../model/draft/draft.js';
import { Subsystem } from '../constants.js';
import type { PeOptionalHeader } from '../native.js';
import type { OutputSection } from './sections.js';

/** A section takes at least a page, even if it is empty. */
function endOf({ virtualAddress, virtualSize, sizeOfRawData }: OutputSection): number {
  return virtualAddress + (virtualSize || sizeOfRawData || 1);
}

/** Returns the sections in the order of their addresses, which is the order that loaders need. */
export function assignAddresses(
  draft: Draft,
  sections: readonly OutputSection[],
  header: PeOptionalHeader,
  firstRva: number,
): OutputSection[] {
  const placed: OutputSection[] = [];
  const displaced: OutputSection[] = [];
  const nextRva = () => {
    const last = placed.at(-1);
    return last ? alignUp(endOf(last), header.sectionAlignment) : firstRva;
  };
  const addressed = sections.filter(({ virtualAddress }) => virtualAddress > 0);
  const queue = addressed.toSorted((left, right) => left.virtualAddress - right.virtualAddress);
  // The fixed sections still to come, the nearest last. A movable one must end before that.
  const fixed = queue.filter(({ mobility }) => mobility === 'fixed').reverse();
  for (const section of queue) {
    if (section.mobility === 'fixed') {
      checkFixed(draft, section, placed.at(-1), header);
      fixed.pop();
    } else {
      const earliest = section.mobility === 'free' ? 0 : section.virtualAddress;
      section.virtualAddress = Math.max(earliest, nextRva());
    }
    const fits =
      section.mobility === 'fixed' || endOf(section) <= (fixed.at(-1)?.virtualAddress ?? Infinity);
    (fits ? placed : displaced).push(section);
  }
  for (const section of [...displaced, ...sections.filter((one) => one.virtualAddress === 0)]) {
    section.virtualAddress = nextRva();
    placed.push(section);
  }
  if (!isEfi(header)) closeGaps(draft, placed, header, firstRva);
  return placed;
}

function checkFixed(
  draft: Draft,
  section: OutputSection,
  previous: OutputSection | undefined,
  header: PeOptionalHeader,
): void {
  const { virtualAddress } = section;
  const { name } = section.draft;
  if (previous && endOf(previous) > virtualAddress && previous.virtualSize > 0) {
    const room = virtualAddress - previous.virtualAddress;
    const sizes = `0x${hex(previous.virtualSize)} bytes, and there are 0x${hex(room)}`;
    throw draft.error('unsupported', `${previous.draft.name} needs ${sizes} before ${name}`);
  }
  if (virtualAddress % header.sectionAlignment !== 0 && !isEfi(header)) {
    const alignment = `the section alignment, 0x${hex(header.sectionAlignment)}`;
    throw draft.error('unsupported', `the address of ${name} is not a multiple of ${alignment}`);
  }
}

/** Firmware allows gaps, and boot stubs read a section's size as that of the file inside it. */
export function isEfi({ subsystem }: PeOptionalHeader): boolean {
  return subsystem >= Subsystem.EfiApplication && subsystem <= Subsystem.EfiRom;
}

/** Windows refuses an image with a gap in it, so the section before one grows to fill it. */
function closeGaps(
  draft: Draft,
  sections: readonly OutputSection[],
  { sectionAlignment }: PeOptionalHeader,
  firstRva: number,
): void {
  if (sections.length > 0 && sections[0].virtualAddress > firstRva && !draft.debugOnly) {
    throw draft.error('unsupported', 'cannot remove the first section: Windows allows no gap');
  }
  for (const [index, section] of sections.entries()) {
    const next = sections.at(index + 1)?.virtualAddress;
    const isEmpty = section.virtualSize === 0 && section.sizeOfRawData === 0;
    if (next !== undefined && (isEmpty || alignUp(endOf(section), sectionAlignment) < next)) {
      section.virtualSize = next - section.virtualAddress;
    }
  }
}
