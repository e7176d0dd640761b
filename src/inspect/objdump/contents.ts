/** objdump -s. */
import { Scratch } from '../../bytes/arrays.js';
import { hex } from '../../bytes/numbers.js';
import type { Printer } from '../../bytes/printer.js';
import { WideColumn } from '../../bytes/wide-column.js';
import { SectionFlag } from '../../model/flags.js';
import type { ASection } from '../../model/section.js';
import { sanitized, type Dump } from './dump.js';
import type { DumpOptions } from './options.js';

const BYTES_A_LINE = 16;
const BYTES_A_GROUP = 4;
const NARROWEST_ADDRESS = 4;
/** Sections are read in pieces of this size, so that a huge one needs no more memory. */
const CHUNK_SIZE = 1 << 18;
const [SPACE, DOT, TILDE, NEWLINE] = [0x20, 0x2e, 0x7e, 0x0a];

const scratch = new Scratch();

export function printContents(dump: Dump): void {
  for (const section of dump.file.sections) {
    if (!dump.filter.selects(section.name) || !section.has(SectionFlag.HasContents)) continue;
    dump.listing.attempt(() => printSection(dump, section));
  }
}

/** The offsets in a section between the start and stop addresses. */
export function selectedRange({ vma, size }: ASection, { startAddress, stopAddress }: DumpOptions) {
  const offsetOf = (address: bigint) => Math.min(size, Math.max(0, Number(address - vma)));
  return {
    start: startAddress === undefined ? 0 : offsetOf(startAddress),
    end: stopAddress === undefined ? size : offsetOf(stopAddress),
  };
}

function printSection({ file, listing, options }: Dump, section: ASection): void {
  const { start, end } = selectedRange(section, options);
  if (start >= end) return;
  const place = options.fileOffsets
    ? `  (Starting at file offset: 0x${hex(section.fileOffset + start)})`
    : '';
  listing.heading(`Contents of section ${sanitized(listing, section.name)}:${place}`);
  const addressOf = (offset: number) =>
    BigInt.asUintN(file.machine.bits, section.vma + BigInt(offset));
  const width = Math.max(
    NARROWEST_ADDRESS,
    hex(addressOf(start)).length,
    hex(addressOf(end - 1)).length,
  );
  const address = new WideColumn(1);
  address.set(0, addressOf(start));
  const { stored } = section;
  const { out } = listing;
  for (let chunk = start; chunk < end; chunk += CHUNK_SIZE) {
    const bytes = stored.borrow(
      chunk,
      Math.min(CHUNK_SIZE, end - chunk),
      scratch,
      `section ${section.name}`,
    );
    for (let at = 0; at < bytes.length; at += BYTES_A_LINE) {
      out.byte(SPACE);
      if (width > 8) out.hex(address.high[0], width - 8);
      out.hex(address.low[0], Math.min(width, 8));
      printLine(out, bytes, at, start % BYTES_A_GROUP);
      address.add(0, 0, BYTES_A_LINE);
    }
  }
}

/** Groups are aligned in the section, so with a `phase` the first one is short. */
function printLine(out: Printer, bytes: Uint8Array, start: number, phase: number): void {
  const end = start + BYTES_A_LINE;
  out.byte(SPACE);
  for (let at = start; at < end; at++) {
    if (at < bytes.length) out.hex(bytes[at], 2);
    else out.byte(SPACE).byte(SPACE);
    if ((at + phase + 1) % BYTES_A_GROUP === 0) out.byte(SPACE);
  }
  out.byte(SPACE);
  for (let at = start; at < end; at++) {
    out.byte(at < bytes.length ? asCharacter(bytes[at]) : SPACE);
  }
  out.byte(NEWLINE);
}

/** What stands for a byte in the column of characters. */
export function asCharacter(byte: number): number {
  return byte >= SPACE && byte <= TILDE ? byte : DOT;
}
