/** Keeps the data directories of an edited image true. */
import { attempt } from '../../../bytes/error.js';
import type { ByteSink } from '../../../bytes/sink.js';
import { ByteWriter } from '../../../bytes/writer.js';
import type { Draft } from '../../../model/draft/draft.js';
import { Directory } from '../constants.js';
import type { PeImage } from '../image.js';
import type { DataDirectory } from '../native.js';
import { DEBUG_DIRECTORY } from '../records.js';
import { peHintsOf } from './hints.js';
import { covers, type OutputSection } from './sections.js';

export const NO_DIRECTORY: DataDirectory = { rva: 0, size: 0 };

/** A program cannot run without what these point to. */
const VITAL: readonly Directory[] = [
  Directory.Import,
  Directory.Tls,
  Directory.LoadConfig,
  Directory.ImportAddressTable,
  Directory.Clr,
];

/** The name of the original image's section at `rva`, if `sections` no longer has it. */
function removedSectionAt(image: PeImage, sections: readonly OutputSection[], rva: number) {
  if (rva === 0 || sections.some(({ old }) => covers(old, rva))) return undefined;
  const table = image.reader.sections;
  for (let index = 0; index < table.count; index++) {
    if (covers(table.header(index), rva)) return table.name(index);
  }
  return undefined;
}

/** Throws if the edit removes a section that the loader needs. */
export function checkVitalSections(draft: Draft, image: PeImage, sections: OutputSection[]): void {
  const check = (rva: number, what: string) => {
    const name = removedSectionAt(image, sections, rva);
    if (name === undefined) return;
    throw draft.error('unsupported', `cannot remove ${name}: it holds the image's ${what}`);
  };
  check(image.optionalHeader.addressOfEntryPoint, 'entry point');
  for (const index of VITAL)
    check(image.dataDirectories[index].rva, `${Directory[index]} directory`);
}

/** Each entry follows its section, and is cleared if that is gone. The signature always is. */
export function followDirectories(draft: Draft, image: PeImage, sections: OutputSection[]) {
  return image.dataDirectories.map((directory, index): DataDirectory => {
    const { rva, size } = directory;
    const isReplaced = index === Directory.Resource && peHintsOf(draft).resources;
    if (index === Directory.Certificate || isReplaced) return NO_DIRECTORY;
    const section = sections.find(({ old }) => covers(old, rva));
    if (!section?.old) return removedSectionAt(image, sections, rva) ? NO_DIRECTORY : directory;
    const start = rva - section.old.virtualAddress;
    const moved = section.virtualAddress + start;
    if (section.isCopy) return { rva: moved, size };
    if (draft.debugOnly) return NO_DIRECTORY;
    const { size: newSize, origin } = section.draft;
    const wasWhole = start === 0 && size === origin?.size;
    if (wasWhole || start + size <= newSize) return { rva: moved, size: wasWhole ? newSize : size };
    const cut = `${Directory[index]} directory`;
    throw draft.error(
      'unsupported',
      `the new contents of ${section.draft.name} cut off the ${cut}`,
    );
  });
}

/** The debug directory alone holds file offsets. `moveTail` maps those past the sections. */
export function patchDebugDirectory(
  sink: ByteSink,
  image: PeImage,
  sections: readonly OutputSection[],
  moveTail: (offset: number) => number,
): void {
  const { rva } = image.dataDirectories[Directory.Debug];
  const home = sections.find(({ old }) => covers(old, rva));
  if (!home?.old || home.sizeOfRawData === 0) return;
  const offsetIn = (section: OutputSection | undefined, address: number) =>
    section?.old && section.sizeOfRawData > 0
      ? section.pointerToRawData + address - section.old.virtualAddress
      : 0;
  const entries = attempt(
    () => image.debugEntries,
    () => [],
  );
  const field = DEBUG_DIRECTORY.fields.pointerToRawData;
  for (const [index, { addressOfRawData: address, pointerToRawData }] of entries.entries()) {
    const holder = sections.find(({ old }) => covers(old, address));
    const pointer = address === 0 ? moveTail(pointerToRawData) : offsetIn(holder, address);
    const at = offsetIn(home, rva) + index * DEBUG_DIRECTORY.size + field.offset;
    if (at + field.size > home.pointerToRawData + home.sizeOfRawData) return;
    sink.write(at, new ByteWriter().u32(pointer).finish());
  }
}
