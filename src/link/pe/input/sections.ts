/** Enters an object's sections in the link's table. */
import { getOrCreate } from '../../../bytes/maps.js';
import { cString, cStringEquals, decodeName, hasPrefix } from '../../../bytes/names.js';
import { MemorySource } from '../../../bytes/source.js';
import { zdebugSize, plainContents, ZDEBUG_PREFIX } from '../../../formats/compression/zdebug.js';
import { alignmentPowerOf, SectionCharacteristic } from '../../../formats/coff/constants.js';
import { SHORT_NAME_SIZE } from '../../../formats/coff/records.js';
import { isDebugSectionName } from '../../../formats/coff/section-flags.js';
import { DIRECTIVES_SECTION } from '../../../formats/def/directives.js';
import { SectionFlag } from '../../../model/flags.js';
import type { SectionShape } from '../../internal-file.js';
import { SectionState, type SectionId } from '../../sections.js';
import type { Link } from '../../state.js';
import type { CoffObject } from './object.js';

const C = SectionCharacteristic;
/** What the PE specification gives a section that states no alignment. */
const DEFAULT_ALIGNMENT_POWER = 4;
const DEBUG_FLAGS = SectionFlag.HasContents | SectionFlag.ReadOnly | SectionFlag.Debugging;
/** CodeView records, and the tables for Control Flow Guard: only Microsoft's linker uses them. */
const MICROSOFT_ONLY = /^\.(debug|gfids|giats|gljmp|gehcont)\$/;

export const READ_ONLY_DATA = C.InitializedData | C.Read;

/** What an object holds that the linker reads for itself. */
export interface Consumed {
  /** The indices of its `.drectve` sections. */
  readonly directives: number[];
  hasResources: boolean;
}

/**
 * The flags of a section that is loaded. That is any but debug information: dlltool's sections
 * claim to be neither code nor data.
 */
function loadedFlags(characteristics: number): number {
  const isCode = characteristics & (C.Code | C.Execute);
  const isZeros = characteristics & C.UninitializedData && !(characteristics & C.InitializedData);
  let flags = SectionFlag.Alloc;
  if (isCode || !isZeros) {
    flags |=
      SectionFlag.Load | SectionFlag.HasContents | (isCode ? SectionFlag.Code : SectionFlag.Data);
  }
  return characteristics & C.Write ? flags : flags | SectionFlag.ReadOnly;
}

/** The shape of a section that the linker makes. */
export function loadedShape(
  name: string,
  characteristics: number,
  alignment = 1,
  size = 0,
): SectionShape {
  return {
    name,
    flags: loadedFlags(characteristics),
    nativeFlags: characteristics >>> 0,
    alignment,
    size,
  };
}

/** Whether an input section's name starts with `prefix`. */
export function nameStartsWith({ sections }: Link, section: SectionId, prefix: string): boolean {
  return hasPrefix(sections.fileOf(section).sectionNames, sections.nameOffset[section], prefix);
}

export function addSections(link: Link, object: CoffObject): Consumed {
  const { sections } = link;
  const { count, nameOffset, characteristics, pointerToRawData, sizeOfRawData } =
    object.reader.sections;
  const consumed: Consumed = { directives: [], hasResources: false };
  for (let index = 0, section = object.firstSection; index < count; index++, section++) {
    sections.nameOffset[section] = nameOffset[index];
    sections.nativeFlags[section] = characteristics[index];
    sections.size[section] = sizeOfRawData[index];
    sections.alignmentPower[section] =
      alignmentPowerOf(characteristics[index]) ?? DEFAULT_ALIGNMENT_POWER;
    // Sizes are trusted from here on, so one that the file cannot back must not reach an allocation.
    if (
      pointerToRawData[index] !== 0 &&
      !object.source.contains(pointerToRawData[index], sizeOfRawData[index])
    ) {
      object.source.checkRange(
        pointerToRawData[index],
        sizeOfRawData[index],
        `the contents of ${sections.name(section)}`,
      );
    }
    sections.flags[section] = loadedFlags(characteristics[index]);
    const isRemoved = characteristics[index] & (C.LinkRemove | C.LinkInfo);
    sections.state[section] = isRemoved ? SectionState.Ignored : SectionState.Live;
    if (!hasOrdinaryName(object.sectionNames, nameOffset[index]))
      classifyByName(link, object, index, consumed);
  }
  return consumed;
}

/** Nearly every section is one of these, and their long names are not worth decoding. */
function hasOrdinaryName(names: Uint8Array, start: number): boolean {
  return (
    hasPrefix(names, start, '.text') ||
    hasPrefix(names, start + 2, 'data') ||
    hasPrefix(names, start, '.data') ||
    hasPrefix(names, start, '.eh_frame') ||
    cStringEquals(names, start, '.bss')
  );
}

function classifyByName(link: Link, object: CoffObject, index: number, consumed: Consumed): void {
  const { sections, options } = link;
  const section = object.firstSection + index;
  const name = cString(object.sectionNames, sections.nameOffset[section]);
  if (name === DIRECTIVES_SECTION) {
    consumed.directives.push(index);
    sections.state[section] =
      options.kind === 'relocatable' ? SectionState.Live : SectionState.Ignored;
  } else if (name === '.rsrc' || name.startsWith('.rsrc$')) {
    consumed.hasResources = true;
    sections.state[section] = SectionState.Ignored;
  } else if (MICROSOFT_ONLY.test(name)) {
    sections.state[section] = SectionState.Ignored;
  } else if (isDebugSectionName(name)) {
    sections.flags[section] = DEBUG_FLAGS;
    sections.alignmentPower[section] = alignmentPowerOf(sections.nativeFlags[section]) ?? 0;
    if (options.strip) sections.state[section] = SectionState.Discarded;
    else if (name.startsWith(ZDEBUG_PREFIX)) inflate(link, object, index);
  }
}

/** Makes a `.zdebug` section the `.debug` one that it stands for. */
function inflate({ sections, host }: Link, object: CoffObject, index: number): void {
  const section = object.firstSection + index;
  const { reader, source } = object;
  const name = reader.sections.name(index);
  const stored = new MemorySource(reader.rawData(index), source.name);
  if (zdebugSize(name, stored) === undefined)
    throw source.error('malformed', `section ${name} has damaged compressed data`);
  const contents = plainContents(name, stored, host.codecs);
  (object.inflated ??= new Map()).set(index, contents);
  sections.size[section] = contents.length;
  // The names are the reader's own copy. The dot moves over the z.
  const start = sections.nameOffset[section]++;
  object.sectionNames[start + 1] = object.sectionNames[start];
}

/** The live sections that have short names and are not empty, by name and in link order. */
export function sectionsByShortName({ sections, files }: Link): Map<string, SectionId[]> {
  const { count, state, size, file, nameOffset } = sections;
  const found = new Map<string, SectionId[]>();
  for (let section = 0; section < count; section++) {
    if (state[section] !== SectionState.Live || size[section] === 0) continue;
    const names = files[file[section]].sectionNames;
    const start = nameOffset[section];
    let end = start;
    while (names[end] !== 0 && end - start <= SHORT_NAME_SIZE) end++;
    if (end - start <= SHORT_NAME_SIZE)
      getOrCreate(found, decodeName(names, start, end), () => []).push(section);
  }
  return found;
}
