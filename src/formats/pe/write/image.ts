/** Writes a PE image as an edit of the one that was read. No loaded byte changes its address. */
import { alignUp, hex, TWO_TO_32 } from '../../../bytes/numbers.js';
import { copyToSink, type ByteSink } from '../../../bytes/sink.js';
import type { Draft } from '../../../model/draft/draft.js';
import { SectionFlag } from '../../../model/flags.js';
import type { Warn } from '../../../model/target.js';
import { SECTION_HEADER } from '../../coff/records.js';
import type { DataDirectory, PeOptionalHeader } from '../native.js';
import { writeChecksum } from './checksum.js';
import { Directory } from '../constants.js';
import type { FileRange, PeImage } from '../image.js';
import { encodeNtHeaders } from './encode-headers.js';
import { assignAddresses, isEfi } from './addresses.js';
import { changesNothing } from './changes.js';
import { checkVitalSections, followDirectories, patchDebugDirectory } from './directories.js';
import { makeRoomForTable, requestedHeader, strippedFlags, withNewSizes } from './headers.js';
import { peHintsOf } from './hints.js';
import { planResources } from './resources.js';
import { planSection, type OutputSection } from './sections.js';
import { payloadOf, planNameTables, type NameTables } from './tail.js';

/** Under this section alignment the file is mapped as it is, so offsets must equal addresses. */
const PAGE_SIZE = 4096;

/** All that is decided before a byte is written. */
interface Plan {
  readonly sections: OutputSection[];
  readonly directories: DataDirectory[];
  readonly header: PeOptionalHeader;
  readonly names: NameTables;
  /** How much of the original file keeps its place. */
  readonly keptSize: number;
  readonly pointerToSymbolTable: number;
  readonly payload: readonly (FileRange & { readonly to: number })[];
  readonly fileSize: number;
}

export function writePeImage(draft: Draft, image: PeImage, sink: ByteSink, warn: Warn): void {
  const { source } = image.reader;
  if (changesNothing(draft, image)) return copyToSink(source, sink, 0);
  source.checkRange(0, image.optionalHeader.sizeOfHeaders, 'the headers');
  const plan = planImage(draft, image);
  sink.resize(plan.fileSize);
  copyToSink(source.slice(0, plan.keptSize), sink, 0);
  for (const { contents, pointerToRawData } of plan.sections) {
    if (pointerToRawData >= plan.keptSize) copyToSink(contents, sink, pointerToRawData);
  }
  if (plan.names.bytes) copyToSink(plan.names.bytes, sink, plan.pointerToSymbolTable);
  for (const { offset, size, to } of plan.payload) copyToSink(source.slice(offset, size), sink, to);
  writeHeaders(draft, image, plan, sink);
  patchDebugDirectory(sink, image, plan.sections, (old) => movedOffset(plan, old));
  writeChecksum(sink, image.signatureOffset);
  if (!draft.debugOnly) reportSideEffects(image, plan, warn);
}

function planImage(draft: Draft, image: PeImage): Plan {
  const requested = requestedHeader(draft, image);
  const unplaced = draft.sections.map((section) => planSection(draft, image, section));
  if (!draft.debugOnly) checkVitalSections(draft, image, unplaced);
  const { resources } = peHintsOf(draft);
  const finishResources = resources && planResources(draft, image, unplaced, resources);
  const firstRva = image.reader.sections.virtualAddress.at(0);
  const afterHeaders = alignUp(requested.sizeOfHeaders, requested.sectionAlignment);
  const sections = assignAddresses(draft, unplaced, requested, firstRva ?? afterHeaders);
  const directories = followDirectories(draft, image, sections);
  if (finishResources) directories[Directory.Resource] = finishResources();
  const sizeOfHeaders = makeRoomForTable(draft, image, sections, directories, requested);
  const header = { ...requested, sizeOfHeaders };
  const { keptSize, end } = assignOffsets(image, sections, header);
  const names = planNameTables(draft, image, sections);
  const tail = placeTail(draft, image, sections, names, end, header.fileAlignment);
  const sized = withNewSizes(draft, image, header, sections);
  if (Math.max(tail.pointerToSymbolTable, sized.sizeOfImage) >= TWO_TO_32) {
    throw draft.error('limit', "the image is past PE's limit of 4 GB");
  }
  return { sections, directories, header: sized, names, keptSize, ...tail };
}

/** Sections stay where they are in the file up to the first change, and are packed from there. */
function assignOffsets(image: PeImage, sections: OutputSection[], header: PeOptionalHeader) {
  const old = image.optionalHeader;
  let end = header.sizeOfHeaders;
  let keptSize = Math.min(old.sizeOfHeaders, header.sizeOfHeaders);
  let isAsBefore = end === old.sizeOfHeaders && header.fileAlignment === old.fileAlignment;
  for (const [index, section] of sections.entries()) {
    isAsBefore &&= section.isCopy && section.draft.origin?.index === index;
    if (section.sizeOfRawData === 0) continue;
    const oldOffset = section.old?.pointerToRawData ?? 0;
    isAsBefore &&= oldOffset >= end;
    if (isAsBefore) {
      section.pointerToRawData = oldOffset;
      keptSize = oldOffset + section.contents.size;
    } else {
      const isFlat = header.sectionAlignment < PAGE_SIZE && !isEfi(header);
      section.pointerToRawData = Math.max(
        alignUp(end, header.fileAlignment),
        isFlat ? section.virtualAddress : 0,
      );
      section.sizeOfRawData = alignUp(section.sizeOfRawData, header.fileAlignment);
    }
    end = section.pointerToRawData + section.sizeOfRawData;
  }
  return { keptSize, end };
}

function placeTail(
  draft: Draft,
  image: PeImage,
  sections: readonly OutputSection[],
  names: NameTables,
  sectionsEnd: number,
  fileAlignment: number,
) {
  const pieces = draft.debugOnly ? [] : payloadOf(image);
  let end = sectionsEnd + (names.bytes?.size ?? 0);
  // A payload is found from the end of the file, or from the end of the last section. A new symbol
  // table goes between the two, so it is made part of that section's padding.
  const last = sections.findLast(({ sizeOfRawData }) => sizeOfRawData > 0);
  if (last && names.bytes && pieces.at(0)?.offset === image.sectionsEnd) {
    end = alignUp(end, fileAlignment);
    last.sizeOfRawData = end - last.pointerToRawData;
  }
  const payload = [];
  for (const piece of pieces) {
    payload.push({ ...piece, to: end });
    end += piece.size;
  }
  return { pointerToSymbolTable: names.bytes ? sectionsEnd : 0, payload, fileSize: end };
}

/** Where a byte of the original that is in no section went; 0 if it is gone. */
function movedOffset({ payload, keptSize }: Plan, old: number): number {
  const piece = payload.find(({ offset, size }) => old >= offset && old < offset + size);
  if (piece) return piece.to + old - piece.offset;
  return old < keptSize ? old : 0;
}

function writeHeaders(draft: Draft, image: PeImage, plan: Plan, sink: ByteSink): void {
  const { header, directories, names, pointerToSymbolTable } = plan;
  const { numberOfSymbols } = names;
  const {
    timeDateStamp = image.header.timeDateStamp,
    characteristics = image.header.characteristics,
  } = peHintsOf(draft);
  const stripped = strippedFlags(draft, image, numberOfSymbols, directories);

  const { sectionTableOffset, numberOfSections, machine } = image.header;
  const oldTableSize = Math.min(
    numberOfSections * SECTION_HEADER.size,
    header.sizeOfHeaders - sectionTableOffset,
  );
  sink.write(sectionTableOffset, new Uint8Array(oldTableSize));
  const bytes = encodeNtHeaders({
    header: {
      machine,
      timeDateStamp,
      pointerToSymbolTable,
      numberOfSymbols,
      characteristics: characteristics | stripped.file,
    },
    optionalHeader: {
      ...header,
      dllCharacteristics: header.dllCharacteristics & ~stripped.clearedDll,
    },
    dataDirectories: directories,
    sections: plan.sections.map((section, index) => ({
      ...section,
      name: names.sectionNames[index],
      // A debug file gives the size of each section that it leaves out.
      sizeOfRawData:
        section.sizeOfRawData ||
        (section.draft.has(SectionFlag.HasContents) ? section.draft.size : 0),
    })),
  });
  sink.write(image.signatureOffset, bytes);
}

function reportSideEffects(image: PeImage, { payload }: Plan, warn: Warn): void {
  if (image.dataDirectories[Directory.Certificate].size > 0) {
    warn('the edit breaks the Authenticode signature, so it was removed; sign the file again');
  }
  const moved = image.overlay && payload.findLast(({ offset, to }) => offset !== to);
  if (moved) {
    const { size, offset, to } = moved;
    warn(
      `the ${size} bytes appended to the image moved from offset 0x${hex(offset)} to 0x${hex(to)}`,
    );
  }
}
