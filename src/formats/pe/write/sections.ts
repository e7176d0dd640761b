/** The sections of an edited image, before they are laid out. */
import { NO_BYTES } from '../../../bytes/arrays.js';
import { hex, TWO_TO_32 } from '../../../bytes/numbers.js';
import { MemorySource, type ByteSource } from '../../../bytes/source.js';
import type { Draft } from '../../../model/draft/draft.js';
import type { DraftSection } from '../../../model/draft/section.js';
import { SectionFlag } from '../../../model/flags.js';
import { SectionCharacteristic } from '../../coff/constants.js';
import type { CoffSectionHeader } from '../../coff/native.js';
import { isDebugSectionName } from '../../coff/section-flags.js';
import { characteristicsOf } from '../../coff/write/characteristics.js';
import { Directory } from '../constants.js';
import type { PeImage } from '../image.js';

/**
 * Whether a section's address may change. Code refers to a `fixed` one; only a directory refers to
 * a `reluctant` one, which moves if it must; nothing refers to a `free` one.
 */
export type Mobility = 'fixed' | 'reluctant' | 'free';

export interface OutputSection {
  readonly draft: DraftSection;
  /** Its header in the original image. */
  readonly old: CoffSectionHeader | undefined;
  /** Whether `contents` are its original bytes, padding included. */
  isCopy: boolean;
  contents: ByteSource;
  mobility: Mobility;
  characteristics: number;
  virtualAddress: number;
  virtualSize: number;
  pointerToRawData: number;
  sizeOfRawData: number;
}

const C = SectionCharacteristic;

/** Whether `rva` was in the section of the original image that had this header. */
export function covers(header: CoffSectionHeader | undefined, rva: number): boolean {
  if (!header) return false;
  const size = header.virtualSize || header.sizeOfRawData;
  return rva >= header.virtualAddress && rva < header.virtualAddress + size;
}

/** Whether a section starts with this directory, and holds nothing else that the loader uses. */
export function isDedicatedTo(image: PeImage, old: CoffSectionHeader | undefined, to: Directory) {
  if (!old || old.characteristics & C.Execute) return false;
  return image.dataDirectories.every(({ rva }, index) =>
    index === to
      ? rva === old.virtualAddress
      : index === Directory.Certificate || !covers(old, rva),
  );
}

export function planSection(draft: Draft, image: PeImage, section: DraftSection): OutputSection {
  if (section.relocations.length > 0) {
    throw draft.error('unsupported', `cannot add relocations to ${section.name} in a linked image`);
  }
  const old = section.origin && image.reader.sections.header(section.origin.index);
  const isOmitted = draft.debugOnly && !isForDebuggers(image, section, old);
  const isStored = section.has(SectionFlag.HasContents) && !isOmitted;
  const isCopy = section.isUnchanged && isStored === section.origin?.has(SectionFlag.HasContents);
  const planned: OutputSection = {
    draft: section,
    old,
    isCopy,
    contents: isStored ? section.contents : new MemorySource(NO_BYTES),
    mobility: mobilityOf(image, section, old),
    characteristics: characteristicsOf(section),
    virtualAddress: addressOf(draft, image, section),
    virtualSize: newVirtualSize(section, old),
    pointerToRawData: 0,
    sizeOfRawData: isStored ? section.size : 0,
  };
  if (old && isCopy && isStored) copyRawData(planned, old, image);
  return planned;
}

/** The zeros that followed the old contents in memory are variables, and must stay. */
function newVirtualSize(section: DraftSection, old: CoffSectionHeader | undefined): number {
  if (!old) return section.size;
  if (section.isUnchanged) return old.virtualSize || section.size;
  return old.virtualSize > old.sizeOfRawData
    ? Math.max(old.virtualSize, section.size)
    : section.size;
}

/** Some linkers leave out the padding of the last section. */
function copyRawData(planned: OutputSection, old: CoffSectionHeader, image: PeImage): void {
  const { source } = image.reader;
  const needed = Math.max(0, old.sizeOfRawData - image.optionalHeader.fileAlignment);
  source.checkRange(old.pointerToRawData, needed, `section ${planned.draft.name}`);
  const present = Math.min(old.sizeOfRawData, source.size - old.pointerToRawData);
  if (present > planned.contents.size)
    planned.contents = source.slice(old.pointerToRawData, present);
  planned.sizeOfRawData = old.sizeOfRawData;
}

function mobilityOf(image: PeImage, section: DraftSection, old?: CoffSectionHeader): Mobility {
  const { origin, vma } = section;
  if (!origin) return vma === 0n ? 'free' : 'fixed';
  if (vma !== origin.vma) return 'fixed';
  if (isDebugSectionName(origin.name) && !origin.has(SectionFlag.Alloc)) return 'free';
  return isDedicatedTo(image, old, Directory.BaseRelocation) ? 'reluctant' : 'fixed';
}

function addressOf(draft: Draft, image: PeImage, section: DraftSection): number {
  const { origin, vma, name } = section;
  if (origin && vma === origin.vma) return image.reader.sections.virtualAddress[origin.index];
  if (origin?.has(SectionFlag.Alloc)) {
    throw draft.error('unsupported', `cannot move ${name}: the image is linked for its address`);
  }
  if (!origin && vma === 0n) return 0;
  const { imageBase } = image.optionalHeader;
  const rva = vma - imageBase;
  if (rva > 0 && rva < TWO_TO_32) return Number(rva);
  const reason = `${name} at 0x${hex(vma)} is outside the image, which starts at 0x${hex(imageBase)}`;
  throw draft.error('usage', reason);
}

/** A debugger finds a separate debug file by its build id, which the debug directory holds. */
function isForDebuggers(image: PeImage, section: DraftSection, old?: CoffSectionHeader): boolean {
  const isBuildId =
    section.name === '.buildid' && covers(old, image.dataDirectories[Directory.Debug].rva);
  return isBuildId || !section.has(SectionFlag.Alloc);
}
