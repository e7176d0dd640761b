import { compareNames } from '../../bytes/names.js';
import { alignUp } from '../../bytes/numbers.js';
import { DOS_STUB_SIZE, ntHeadersSize } from '../../formats/pe/write/encode-headers.js';
import { SectionFlag } from '../../model/flags.js';
import type { LayoutRules } from '../layout/rules.js';
import type { OutputSection } from '../output-section.js';
import type { SectionId } from '../sections.js';
import type { Link } from '../state.js';
import { isComdat } from './input/comdats.js';
import type { ImageSettings } from './settings.js';
import type { PeLink } from './state.js';

export const PAGE_SIZE = 0x1000;
export const IMPORT_SECTION_PREFIX = '.idata$';

/** Whether a section gets a header. Windows refuses an image that has an empty one. */
export function isInImage({ dropped, size }: OutputSection): boolean {
  return !dropped && size > 0;
}

/** The bytes before the first section's, in the file. */
export function headersSize(
  { machine }: PeLink,
  sectionCount: number,
  fileAlignment: number,
): number {
  return alignUp(DOS_STUB_SIZE + ntHeadersSize(machine.magic, sectionCount), fileAlignment);
}

function commonRules({ machine }: PeLink) {
  const addressBits = machine.pointerSize === 8 ? 64 : 32;
  return {
    endianness: 'little',
    addressBits,
    maxPageSize: PAGE_SIZE,
    commonPageSize: PAGE_SIZE,
  } as const;
}

/** A `$` ends the name of the output section, and what follows it decides the order there. */
export function imageRules(pe: PeLink, { sectionAlignment }: ImageSettings): LayoutRules {
  const { sections } = pe.link;
  return {
    ...commonRules(pe),
    sectionAlignment,
    // As in GNU ld, SIZEOF_HEADERS leaves out the padding.
    headerSize: (outputs) => headersSize(pe, outputs.filter(isInImage).length, 1),
    placeOrphan: (section) => ({
      name: sections.name(section).replace(/(?<=.)\$.*/s, ''),
      family: familyOf(sections.flags[section]),
    }),
    orderMatches(matches, _output, areOrphans) {
      if (areOrphans) sortBy(matches, (section) => sections.name(section));
    },
  };
}

export function objectRules(pe: PeLink): LayoutRules {
  const { link } = pe;
  return {
    ...commonRules(pe),
    headerSize: () => 0,
    placeOrphan: (section) => ({ name: link.sections.name(section) }),
    staysApart: (section) => isComdat(link, section),
    orderMatches(matches, output) {
      // The final link will not know which member each piece of the import tables came from.
      if (output.name.startsWith(IMPORT_SECTION_PREFIX))
        sortBy(matches, (section) => fileName(link, section));
    },
  };
}

function fileName({ sections }: Link, section: SectionId): string {
  return sections.fileOf(section).source.name;
}

function familyOf(flags: number): string | undefined {
  if (!(flags & SectionFlag.Alloc)) return undefined;
  if (!(flags & SectionFlag.HasContents)) return '.bss';
  if (flags & SectionFlag.Code) return '.text';
  return flags & SectionFlag.ReadOnly ? '.rdata' : '.data';
}

function sortBy(sections: SectionId[], keyOf: (section: SectionId) => string): void {
  const keyed = sections.map((section) => ({ section, key: keyOf(section) }));
  keyed
    .sort((a, b) => compareNames(a.key, b.key))
    .forEach(({ section }, at) => (sections[at] = section));
}
