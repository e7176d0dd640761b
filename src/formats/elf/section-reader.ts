/** ELF's section header table as native columns. */
import { viewOf } from '../../bytes/arrays.js';
import { ColumnBlock } from '../../bytes/column-block.js';
import { TWO_TO_32 } from '../../bytes/numbers.js';
import type { ByteSource } from '../../bytes/source.js';
import type { ElfSections } from './reader.js';
import type { ElfRecords } from './records.js';

/** The widths of the columns, in bytes. */
const ROW_SIZE = 6 * 4 + 4 * 8;

/** Zeroed columns. */
export function allocateElfSections(count: number, strings: Uint8Array, source?: ByteSource) {
  const block = new ColumnBlock(count, ROW_SIZE, source);
  return {
    count,
    strings,
    name: block.uint32s(),
    type: block.uint32s(),
    flags: block.uint32s(),
    address: block.wide(),
    offset: block.numbers(),
    size: block.numbers(),
    link: block.uint32s(),
    info: block.uint32s(),
    alignment: block.numbers(),
    entrySize: block.uint32s(),
  };
}

/** Fills `into` in one pass: C++ objects have nearly as many sections as symbols. */
export function decodeSectionHeaders(
  records: ElfRecords,
  bytes: Uint8Array,
  into: ElfSections,
): void {
  const { count, name, type, flags, address, offset, size, link, info, alignment, entrySize } =
    into;
  const { fields, size: stride } = records.section;
  const view = viewOf(bytes);
  const { little, isWide, low, high } = records.layout;
  for (let row = 0, at = 0; row < count; row++, at += stride) {
    name[row] = view.getUint32(at + fields.name.offset, little);
    type[row] = view.getUint32(at + fields.type.offset, little);
    flags[row] = view.getUint32(at + fields.flags.offset + low, little);
    address.low[row] = view.getUint32(at + fields.address.offset + low, little);
    offset[row] = view.getUint32(at + fields.offset.offset + low, little);
    size[row] = view.getUint32(at + fields.size.offset + low, little);
    link[row] = view.getUint32(at + fields.link.offset, little);
    info[row] = view.getUint32(at + fields.info.offset, little);
    alignment[row] = view.getUint32(at + fields.alignment.offset + low, little);
    entrySize[row] = view.getUint32(at + fields.entrySize.offset + low, little);
    if (!isWide) continue;
    address.high[row] = view.getUint32(at + fields.address.offset + high, little);
    offset[row] += view.getUint32(at + fields.offset.offset + high, little) * TWO_TO_32;
    size[row] += view.getUint32(at + fields.size.offset + high, little) * TWO_TO_32;
    alignment[row] += view.getUint32(at + fields.alignment.offset + high, little) * TWO_TO_32;
  }
}
