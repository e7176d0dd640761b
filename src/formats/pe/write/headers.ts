/** The headers of an edited image. */
import { alignUp, hex, TWO_TO_32 } from '../../../bytes/numbers.js';
import type { Draft } from '../../../model/draft/draft.js';
import { FileCharacteristic } from '../../coff/constants.js';
import type { CoffSectionHeader } from '../../coff/native.js';
import { SECTION_HEADER } from '../../coff/records.js';
import { isDebugSectionName } from '../../coff/section-flags.js';
import { Directory, DllCharacteristic } from '../constants.js';
import { optionalHeaderRecord } from '../headers.js';
import type { PeImage } from '../image.js';
import type { DataDirectory, PeOptionalHeader } from '../native.js';
import { measureImage } from './encode-headers.js';
import { NO_DIRECTORY } from './directories.js';
import { peHintsOf } from './hints.js';
import type { OutputSection } from './sections.js';

const MOST_SECTIONS = 0xffff;

/** The optional header with what the draft asks for, before its sizes are brought up to date. */
export function requestedHeader(draft: Draft, image: PeImage): PeOptionalHeader {
  const old = image.optionalHeader;
  const { fields } = optionalHeaderRecord(old.magic);
  const asked = Object.entries(peHintsOf(draft)).filter(
    ([name, value]) => name in fields && value !== undefined,
  );
  for (const [name, value] of asked) {
    const bits = 8 * fields[name as keyof typeof fields].size;
    if (value < 0 || value >= 2 ** bits)
      throw draft.error('usage', `${name} must fit in ${bits} bits`);
  }
  const header: PeOptionalHeader = { ...old, ...Object.fromEntries(asked) };
  if (header.imageBase !== old.imageBase) {
    throw draft.error('unsupported', 'cannot change the image base: the image is linked for it');
  }
  const { fileAlignment, sectionAlignment } = header;
  if (
    ![fileAlignment, sectionAlignment].every((size) => Number.isInteger(Math.log2(size))) ||
    fileAlignment > sectionAlignment
  ) {
    const given = `0x${hex(fileAlignment)} and 0x${hex(sectionAlignment)}`;
    throw draft.error(
      'usage',
      `the file and section alignments must be ascending powers of two, not ${given}`,
    );
  }
  return { ...header, addressOfEntryPoint: entryPointOf(draft, old) };
}

function entryPointOf(draft: Draft, old: PeOptionalHeader): number {
  if (draft.startAddress === draft.origin?.startAddress) return old.addressOfEntryPoint;
  if (draft.startAddress === 0n) return 0;
  const rva = draft.startAddress - old.imageBase;
  if (rva >= 0 && rva < TWO_TO_32) return Number(rva);
  throw draft.error('usage', `the start address 0x${hex(draft.startAddress)} is outside the image`);
}

/**
 * The size of the headers with `sections` in the table. Bound imports, which lie after the table
 * and only speed up loading, are cleared from `directories` if it grows over them.
 */
export function makeRoomForTable(
  draft: Draft,
  image: PeImage,
  sections: readonly OutputSection[],
  directories: DataDirectory[],
  { sizeOfHeaders, fileAlignment, sectionAlignment }: PeOptionalHeader,
): number {
  const end = image.header.sectionTableOffset + sections.length * SECTION_HEADER.size;
  const isCovered = ({ rva }: DataDirectory) => rva >= image.header.sectionTableOffset && rva < end;
  if (isCovered(directories[Directory.BoundImport]))
    directories[Directory.BoundImport] = NO_DIRECTORY;
  const firstRva = sections.at(0)?.virtualAddress ?? Infinity;
  if (end > firstRva || sections.length > MOST_SECTIONS || directories.some(isCovered)) {
    throw draft.error('unsupported', `the headers have no room for ${sections.length} sections`);
  }
  const least = alignUp(end, fileAlignment);
  const leavesNoGap = alignUp(least, sectionAlignment) >= firstRva;
  if (sections.length < image.header.numberOfSections && leavesNoGap && endsInPadding(image))
    return least;
  const keepsSize = end <= sizeOfHeaders && fileAlignment === image.optionalHeader.fileAlignment;
  return keepsSize ? sizeOfHeaders : alignUp(Math.max(end, sizeOfHeaders), fileAlignment);
}

/** Whether the original's headers hold nothing after the section table. */
function endsInPadding({ header, optionalHeader, reader }: PeImage): boolean {
  const end = header.sectionTableOffset + header.numberOfSections * SECTION_HEADER.size;
  return reader.source
    .head(optionalHeader.sizeOfHeaders)
    .subarray(end)
    .every((byte) => byte === 0);
}

/** Linkers total the sections in different ways, so each total changes only by the difference. */
export function withNewSizes(
  draft: Draft,
  image: PeImage,
  header: PeOptionalHeader,
  output: OutputSection[],
) {
  const table = image.reader.sections;
  const oldSections: CoffSectionHeader[] = [];
  for (let index = 0; index < table.count; index++) {
    if (!isDebugSectionName(table.name(index))) oldSections.push(table.header(index));
  }
  const before = measureImage(oldSections, image.optionalHeader);
  const after = measureImage(
    output.filter((section) => !isDebugSectionName(section.draft.name)),
    header,
  );
  const sized = { ...header, sizeOfImage: measureImage(output, header).sizeOfImage };
  if (draft.debugOnly) return sized;
  for (const name of ['sizeOfCode', 'sizeOfInitializedData', 'sizeOfUninitializedData'] as const) {
    sized[name] = Math.max(0, header[name] + after[name] - before[name]);
  }
  return sized;
}

/** The flags that say what an image has been stripped of. */
export function strippedFlags(
  draft: Draft,
  image: PeImage,
  numberOfSymbols: number,
  directories: readonly DataDirectory[],
) {
  const F = FileCharacteristic;
  const hasDebug = (sections: Iterable<{ name: string }>) =>
    [...sections].some(({ name }) => /^\.z?debug/.test(name));
  const index = Directory.BaseRelocation;
  const isPinned =
    image.dataDirectories[index].rva > 0 && directories[index].rva === 0 && !draft.debugOnly;
  let file = isPinned ? F.RelocsStripped : 0;
  if (image.header.numberOfSymbols > 0 && numberOfSymbols === 0)
    file |= F.LocalSymsStripped | F.LineNumsStripped;
  if (hasDebug(draft.origin?.sections ?? []) && !hasDebug(draft.sections)) file |= F.DebugStripped;
  // An image without base relocations must not ask to be moved.
  const clearedDll = isPinned ? DllCharacteristic.DynamicBase | DllCharacteristic.HighEntropyVa : 0;
  return { file, clearedDll };
}
