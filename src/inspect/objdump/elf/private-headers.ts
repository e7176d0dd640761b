/** objdump -p for ELF: the segments, the dynamic section, the versions and the machine's flags. */

import { alignmentPower, hex } from '../../../bytes/numbers.js';
import { PF } from '../../../formats/elf/constants.js';
import type { ElfReader } from '../../../formats/elf/reader.js';
import { readVersionDefinitions, readVersionNeeds } from '../../../formats/elf/versions.js';
import { SectionFlag } from '../../../model/flags.js';
import type { ObjectFile } from '../../../model/object-file.js';
import { listDynamicEntries, listSegments } from '../../tables/layout.js';
import { formatAddress, type Listing } from '../../output/listing.js';
import { machineFlagsText } from './machine-flags.js';

export function printElfHeaders(listing: Listing, file: ObjectFile, reader: ElfReader): void {
  listing.tolerate(() => printSegments(listing, file));
  listing.tolerate(() => printDynamic(listing, file));
  listing.tolerate(() => printDefinitions(listing, reader));
  listing.tolerate(() => printNeeds(listing, reader));
  listing.tolerate(() => listing.out.text(machineFlagsText(file, reader)));
}

function startTable(listing: Listing, title: string): void {
  listing.out.line();
  listing.heading(title);
}

function printSegments(listing: Listing, file: ObjectFile): void {
  const segments = listSegments(file);
  if (segments.length > 0) startTable(listing, 'Program Header:');
  const wide = (value: bigint | number) => `0x${formatAddress(value, file)}`;
  for (const {
    type,
    fileOffset,
    vma,
    lma,
    alignment,
    fileSize,
    memorySize,
    access,
    native,
  } of segments) {
    const otherFlags = (native.flags & ~(PF.R | PF.W | PF.X)) >>> 0;
    listing.out
      .text(`${listing.paint('keyword', type.padStart(8))} off    ${wide(fileOffset)}`)
      .line(` vaddr ${wide(vma)} paddr ${wide(lma)} align 2**${alignmentPower(alignment)}`)
      .text(`         filesz ${wide(fileSize)} memsz ${wide(memorySize)} flags ${access}`)
      .line(otherFlags ? ` ${hex(otherFlags)}` : '');
  }
}

function printDynamic(listing: Listing, file: ObjectFile): void {
  // As in GNU's objdump, it is the section that is listed, not the segment.
  const section = file.sections.find('.dynamic');
  if (!section) return;
  const entries = section.has(SectionFlag.HasContents) ? listDynamicEntries(file) : [];
  startTable(listing, 'Dynamic Section:');
  for (const { tag, value, text } of entries) {
    const shown = text === undefined ? `0x${formatAddress(value, file)}` : listing.safe(text);
    listing.out.line(`  ${listing.paint('keyword', tag.padEnd(20))} ${shown}`);
  }
}

function printDefinitions(listing: Listing, reader: ElfReader): void {
  const definitions = readVersionDefinitions(reader);
  if (definitions.length > 0) startTable(listing, 'Version definitions:');
  for (const { index, flags, hash, name, parents } of definitions) {
    listing.out.line(`${index} 0x${hex(flags, 2)} 0x${hex(hash, 8)} ${listing.safe(name)}`);
    if (parents.length > 0) listing.out.line(`\t${listing.safe(parents.join(' '))} `);
  }
}

function printNeeds(listing: Listing, reader: ElfReader): void {
  const needs = readVersionNeeds(reader);
  if (needs.length > 0) startTable(listing, 'Version References:');
  for (const { library, versions } of needs) {
    listing.out.line(`  required from ${listing.safe(library)}:`);
    for (const { hash, flags, index, name } of versions) {
      const number = String(index).padStart(2, '0');
      listing.out.line(`    0x${hex(hash, 8)} 0x${hex(flags, 2)} ${number} ${listing.safe(name)}`);
    }
  }
}
