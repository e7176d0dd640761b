/** objdump -r and -R. */
import type { LineFinder } from '../../debug/line-finder.js';
import { SectionFlag } from '../../model/flags.js';
import type { ObjectFile } from '../../model/object-file.js';
import { NO_SYMBOL, RelocationTable } from '../../model/relocation.js';
import type { ASection } from '../../model/section.js';
import { createLineFinder } from '../lines/find-lines.js';
import { formatAddress, type Listing } from '../output/listing.js';
import { coffDisplayAddend } from './pe/relocations.js';
import { fullVersionSuffix } from '../symbols/versions.js';
import { sanitized, type Dump } from './dump.js';
import type { DumpOptions } from './options.js';

const TYPE_WIDTH = 16;

/** GNU's objdump spaces every heading of a run as it did the first. */
const headingOfRun = new WeakMap<Listing, string>();

export function printRelocations(dump: Dump): void {
  const { file, listing, filter, options, environment } = dump;
  const lines = options.lineNumbers ? createLineFinder(file, environment) : undefined;
  for (const section of file.sections) {
    if (!filter.selects(section.name) || !section.has(SectionFlag.Reloc)) continue;
    const title = `RELOCATION RECORDS FOR [${sanitized(listing, section.name)}]:`;
    listing.attempt(() => printTable(dump, title, section.relocations, section, lines));
  }
}

export function printDynamicRelocations(dump: Dump): void {
  printTable(dump, 'DYNAMIC RELOCATION RECORDS', listedDynamicRelocations(dump.file));
}

/** The dynamic relocations that objdump shows. As in GNU's, the packed ones are left out. */
export function listedDynamicRelocations({ dynamicRelocations }: ObjectFile): RelocationTable {
  const { columns } = dynamicRelocations;
  return new RelocationTable({ ...columns, count: columns.firstPacked ?? columns.count });
}

function printTable(
  { file, listing, options }: Dump,
  title: string,
  table: RelocationTable,
  section?: ASection,
  lines?: LineFinder,
): void {
  const { out } = listing;
  const { bits } = file.machine;
  if (table.length === 0) {
    out.line(`${listing.paint('heading', title)} (none)`).line();
    return;
  }
  listing.heading(title);
  const heading =
    headingOfRun.get(listing) ?? `${'OFFSET'.padEnd(bits / 4)} TYPE              VALUE`;
  headingOfRun.set(listing, heading);
  out.line(heading);
  const { offset, type, howtos } = table.columns;
  const printPlace = section && lines && placePrinter(listing, section, lines);
  for (let row = 0; row < table.length; row++) {
    if (!isInRange(table, row, options)) continue;
    printPlace?.(offset.get(row));
    listing.printAddress(offset.high[row], offset.low[row], bits);
    out.text(` ${listing.paint('keyword', howtos.get(type[row]).name.padEnd(TYPE_WIDTH))}  `);
    out.text(listing.paint('symbol', relocationTarget(listing, file, table, row)));
    out.line(addendText(file, shownAddend(file, table, row, section)));
  }
  out.text('\n\n');
}

/** Unlike contents, relocations at the stop address are shown. */
export function isInRange(
  { columns }: RelocationTable,
  row: number,
  options: DumpOptions,
): boolean {
  const { startAddress, stopAddress } = options;
  if (startAddress !== undefined && columns.offset.get(row) < startAddress) return false;
  return stopAddress === undefined || columns.offset.get(row) <= stopAddress;
}

/** The name of a relocation's symbol, with its version. */
export function relocationTarget(
  listing: Listing,
  file: ObjectFile,
  { columns: { symbols, symbol } }: RelocationTable,
  row: number,
): string {
  if (!symbols || symbol[row] === NO_SYMBOL) return '*ABS*';
  const name = listing.demangled(symbols.get(symbol[row]).name, file);
  return sanitized(listing, name + fullVersionSuffix(symbols, symbol[row]));
}

/** The addend as objdump shows it. `section` is the one relocated, unless the table is dynamic. */
export function shownAddend(
  file: ObjectFile,
  table: RelocationTable,
  row: number,
  section?: ASection,
): bigint {
  if (file.format === 'coff' && section) return coffDisplayAddend(table.get(row), section);
  return BigInt.asIntN(64, table.columns.addend.get(row));
}

function addendText(file: ObjectFile, addend: bigint): string {
  if (addend === 0n) return '';
  return addend < 0n ? `-0x${formatAddress(-addend, file)}` : `+0x${formatAddress(addend, file)}`;
}

/** Prints the function and the line of each offset, where they differ from the last one's. */
function placePrinter(listing: Listing, section: ASection, lines: LineFinder) {
  let [lastFunction, lastLine] = ['', ''];
  return (offset: bigint): void => {
    const place = lines.nearestLine(section, offset);
    if (place?.functionName && place.functionName !== lastFunction) {
      lastFunction = place.functionName;
      listing.out.line(`${sanitized(listing, lastFunction)}():`);
    }
    if (!place?.line) return;
    // GNU 2.40 mentions the discriminator only where there is none.
    const discriminator = place.discriminator ? '' : ' (discriminator 0)';
    const line = `${place.file ?? '???'}:${place.line}${discriminator}`;
    if (line !== lastLine) listing.out.line(sanitized(listing, line));
    lastLine = line;
  };
}
