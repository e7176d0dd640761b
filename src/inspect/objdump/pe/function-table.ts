/** The exception table, as `objdump -p` prints it. GNU finds it by its section's name. */
import { hex } from '../../../bytes/numbers.js';
import type { PeImage } from '../../../formats/pe/image.js';
import type { PeRuntimeFunction } from '../../../formats/pe/native.js';
import { ARM64_RUNTIME_FUNCTION, RUNTIME_FUNCTION } from '../../../formats/pe/records.js';
import { ARM64_PACKED_MASK, readRuntimeFunctions } from '../../../formats/pe/unwind.js';
import type { ASection } from '../../../model/section.js';
import { sectionAt, type PeListing } from './listing.js';
import { printUnwindInfo } from './unwind.js';

const ADDRESS_DIGITS = 16;
const SIGN_BIT = 0x8000_0000;
/** In `unwindData`: the rest of it is the RVA of another entry of the table. */
const INDIRECT = 1;
/** What GNU prints for a table that it does not decode. */
const GENERIC_HEADING = `
The Function Table (interpreted .pdata section contents)
 vma:\t\tBegin    End      EH       EH       PrologEnd  Exception
     \t\tAddress  Address  Handler  Data     Address    Mask`;

export function printFunctionTables(listing: PeListing): void {
  const { out, image } = listing;
  const { sections, machine } = listing.file;
  const whole = sections.find('.pdata');
  if (machine.name === 'x86-64') {
    const parts = whole ? [whole] : [...sections].filter(({ name }) => name.startsWith('.pdata'));
    for (const section of parts) printAmd64Table(listing, section);
  } else if (whole && image && machine.name === 'aarch64') {
    printArm64Table(listing, image, whole);
  } else if (whole) {
    out.line(GENERIC_HEADING);
  }
}

function virtualSizeOf({ native }: ASection): number {
  return native.format === 'coff' ? native.virtualSize : 0;
}

function printAmd64Table(listing: PeListing, section: ASection): void {
  const { out, file, imageBase } = listing;
  const name = listing.show(section.name);
  const size = virtualSizeOf(section);
  if (size % RUNTIME_FUNCTION.size !== 0) {
    out.line(
      `Warning: ${name} section size (${size}) is not a multiple of ${RUNTIME_FUNCTION.size}`,
    );
  }
  if (section.size === 0) {
    if (size > 0) out.line(`Warning: ${name} section size is zero`);
    return;
  }
  if (section.size < size) {
    out.line(
      `Warning: ${name} section size (${section.size}) is smaller than virtual size (${size})`,
    );
  }
  printHeading(listing, section.name);
  // GNU lists none of a bigobj's entries.
  if (file.native.format === 'coff' && file.native.header.bigobj) return;
  const functions = readRuntimeFunctions(section.contents());
  const address = addressFormatter(imageBase);
  const entryAddress = addressFormatter(section.vma);
  let isSound = true;
  for (const [row, entry] of functions.entries()) {
    out.text(` ${entryAddress(row * RUNTIME_FUNCTION.size)}:\t${address(entry.beginAddress)}`);
    out.line(` ${address(entry.endAddress)} ${address(entry.unwindData)}`);
    for (const fault of faultsOf(entry, functions[row - 1])) {
      out.line(`  has ${fault}`);
      isSound = false;
    }
  }
  if (isSound && functions.length > 0) printUnwindSection(listing, section, functions);
}

function addressFormatter(base: bigint): (offset: number) => string {
  return (offset) => hex(base + BigInt(offset), ADDRESS_DIGITS);
}

function faultsOf(entry: PeRuntimeFunction, previous: PeRuntimeFunction | undefined): string[] {
  const faults = [];
  if (previous && entry.beginAddress <= previous.beginAddress) {
    const order = entry.beginAddress < previous.beginAddress ? 'smaller' : 'same';
    faults.push(`${order} begin address as predecessor`);
  }
  if (entry.beginAddress & SIGN_BIT) faults.push('negative begin address');
  if (entry.endAddress & SIGN_BIT) faults.push('negative end address');
  if (entry.unwindData & SIGN_BIT) faults.push('negative unwind address');
  return faults;
}

function printUnwindSection(listing: PeListing, table: ASection, functions: PeRuntimeFunction[]) {
  const { out, imageBase, image } = listing;
  const direct = functions.filter(({ unwindData }) => !(unwindData & INDIRECT));
  const starts = [...new Set(direct.map(({ unwindData }) => unwindData))].sort((a, b) => a - b);
  const section = findUnwindSection(listing, table, starts.find((rva) => rva > 0) ?? 0);
  if (!section) return;
  // Nothing records how long a handler's data is. It is taken to run up to the next entry's.
  const ends = new Map(starts.map((rva, index) => [rva, starts[index + 1] ?? Infinity]));
  const contents = section.contents();
  const base = Number(section.vma - imageBase);
  const address = addressFormatter(imageBase);
  out.line(`\nDump of ${listing.show(section.name)}`);
  for (const [row, entry] of functions.entries()) {
    const { beginAddress, endAddress, unwindData: rva } = entry;
    out.text(` ${address(rva)}`);
    if (functions[row - 1]?.unwindData === rva) {
      out.line(` also used for function at ${address(beginAddress)}`);
      continue;
    }
    out.line(` (rva: ${hex(rva, 8)}): ${address(beginAddress)} - ${address(endAddress)}`);
    if (rva & INDIRECT) {
      const offset = rva - INDIRECT - Number(table.vma - imageBase);
      const shared: PeRuntimeFunction | undefined = functions[offset / RUNTIME_FUNCTION.size];
      const other = shared && `pdata element at 0x${hex(shared.unwindData, ADDRESS_DIGITS)}`;
      out.line(`\t shares information with ${other ?? 'unknown pdata element'}.`);
    } else if (rva !== 0 || !image) {
      const bytes = contents.subarray(rva < base ? Infinity : rva - base);
      printUnwindInfo(out, entry, bytes, (ends.get(rva) ?? Infinity) - rva, address);
    }
  }
}

function findUnwindSection(listing: PeListing, table: ASection, rva: number): ASection | undefined {
  if (listing.image) return sectionAt(listing, rva);
  const { sections } = listing.file;
  return sections.find(table.name.replace('.pdata', '.xdata')) ?? sections.find('.xdata');
}

/** GNU reads these 8-byte entries as 20-byte ones. They are shown as x86-64's are instead. */
function printArm64Table(listing: PeListing, image: PeImage, section: ASection): void {
  const { out, imageBase } = listing;
  const address = addressFormatter(imageBase);
  const entryAddress = addressFormatter(section.vma);
  printHeading(listing, section.name);
  for (const [row, { beginAddress, endAddress, unwindData }] of image.runtimeFunctions.entries()) {
    const unwind =
      unwindData & ARM64_PACKED_MASK ? `packed ${hex(unwindData, 8)}` : address(unwindData);
    out.text(` ${entryAddress(row * ARM64_RUNTIME_FUNCTION.size)}:\t`);
    out.line(`${address(beginAddress)} ${address(endAddress)} ${unwind}`);
  }
}

function printHeading({ out, show }: PeListing, name: string): void {
  out.line(`\nThe Function Table (interpreted ${show(name)} section contents)`);
  out.line('vma:\t\t\tBeginAddress\t EndAddress\t  UnwindData');
}
