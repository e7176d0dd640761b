import type { ByteSink } from '../../../bytes/sink.js';
import { PN_XNUM, SHN } from '../constants.js';
import type { ElfHeader, ElfSectionHeader } from '../native.js';
import type { ElfRecords } from '../records.js';
import { setWide } from './wide-field.js';

/**
 * Writes the file header and the section header table. `sections` leaves out the null one.
 * `header.phnum` and `header.shstrndx` are the true numbers, however large.
 */
export function writeFileHeaders(
  records: ElfRecords,
  header: Omit<ElfHeader, 'shnum' | 'shentsize'>,
  sections: readonly ElfSectionHeader[],
  sink: ByteSink,
): void {
  const { phnum, shstrndx } = header;
  const count = sections.length + 1;
  const table = records.section.allocate(count);
  const { fields } = table.type;
  sections.forEach((section, at) => {
    const row = at + 1;
    table.set(row, fields.name, section.name);
    table.set(row, fields.type, section.type);
    table.set(row, fields.flags, section.flags);
    setWide(table, row, fields.address, section.address);
    table.set(row, fields.offset, section.offset);
    table.set(row, fields.size, section.size);
    table.set(row, fields.link, section.link);
    table.set(row, fields.info, section.info);
    table.set(row, fields.alignment, section.alignment);
    table.set(row, fields.entrySize, section.entrySize);
  });
  // A number that is too large for the file header goes into section 0.
  if (count >= SHN.LORESERVE) table.set(0, fields.size, count);
  if (shstrndx >= SHN.LORESERVE) table.set(0, fields.link, shstrndx);
  if (phnum >= PN_XNUM) table.set(0, fields.info, phnum);
  sink.write(header.shoff, table.bytes);
  const counts = {
    phnum: Math.min(phnum, PN_XNUM),
    shentsize: records.section.size,
    shnum: count >= SHN.LORESERVE ? 0 : count,
    shstrndx: shstrndx >= SHN.LORESERVE ? SHN.XINDEX : shstrndx,
  };
  sink.write(0, records.header.encode({ ...header, ...counts }));
}
