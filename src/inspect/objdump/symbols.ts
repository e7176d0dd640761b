/** objdump -t and -T. */
import { cString } from '../../bytes/names.js';
import { hex } from '../../bytes/numbers.js';
import { SHT, STV } from '../../formats/elf/constants.js';
import type { ElfReader } from '../../formats/elf/reader.js';
import { readSymbols } from '../../formats/elf/symbol-reader.js';
import { SymbolFlag } from '../../model/flags.js';
import type { ObjectFile } from '../../model/object-file.js';
import { SpecialSection } from '../../model/section.js';
import type { SymbolTable, SymbolVersion } from '../../model/symbol.js';
import type { Listing } from '../output/listing.js';
import { symbolAddresses } from '../nm/select.js';
import { printCoffSymbol } from './pe/symbols.js';
import { sectionNameOf } from '../symbols/native-text.js';
import { isVersioned } from '../symbols/versions.js';
import { isCoff, type Dump } from './dump.js';

/** Prints one row of a symbol table, or a part of one. */
type RowPrinter = (row: number) => void;

/** The letters of each set of flags that has been met. */
const LETTERS: Record<number, string> = {};
const VERSION_WIDTH = 13;
const VISIBILITY: Record<number, string> = {
  [STV.DEFAULT]: '',
  [STV.INTERNAL]: ' .internal',
  [STV.HIDDEN]: ' .hidden',
  [STV.PROTECTED]: ' .protected',
};

export function printSymbolTable(dump: Dump, dynamic: boolean): void {
  const { listing } = dump;
  listing.heading(dynamic ? 'DYNAMIC SYMBOL TABLE:' : 'SYMBOL TABLE:');
  let count = 0;
  listing.attempt(() => (count = printRows(dump, dynamic)));
  if (count === 0) listing.out.line('no symbols');
  listing.out.text('\n\n');
}

/** Returns how many symbols the table has, shown or not. */
function printRows({ file, listing, options, filter }: Dump, dynamic: boolean): number {
  const table = dynamic ? file.dynamicSymbols : file.symbols;
  if (table.length === 0) return 0;
  const { flags, section } = table.columns;
  const printRow = rowPrinter(listing, file, table, dynamic);
  for (let row = 0; row < table.length; row++) {
    if (!filter.selects(table.sections.resolve(section[row]).name)) continue;
    if (flags[row] & SymbolFlag.Special && !options.specialSymbols) continue;
    printRow(row);
  }
  return table.length;
}

function rowPrinter(
  listing: Listing,
  file: ObjectFile,
  table: SymbolTable,
  dynamic: boolean,
): RowPrinter {
  const { native } = file;
  const { strings, nameOffset, flags } = table.columns;
  if (isCoff(file)) {
    const name = (row: number) => listing.name(cString(strings, nameOffset[row]), file);
    return (row) => printCoffSymbol(listing.out, file, row, listing.paint('symbol', name(row)));
  }
  const addresses = symbolAddresses(table);
  const printDetails =
    native.format === 'elf'
      ? elfDetails(listing, file, dynamic ? native.dynamicReader() : native.reader, dynamic)
      : undefined;
  return (row) => {
    listing.printAddress(addresses.high[row], addresses.low[row], file.machine.bits);
    listing.out.text(` ${listing.paint('keyword', flagLetters(flags[row]))} `);
    const name = sectionNameOf(table, row);
    listing.out.text(listing.paint('section', listing.safe(printDetails ? name : name.padEnd(5))));
    printDetails?.(row);
    listing.out.text(' ');
    listing.printName(strings, nameOffset[row], file);
    listing.out.line();
  };
}

/** The size, version and visibility that ELF adds between a symbol's section and its name. */
function elfDetails(
  listing: Listing,
  file: ObjectFile,
  reader: ElfReader,
  dynamic: boolean,
): RowPrinter {
  const { columns } = dynamic ? file.dynamicSymbols : file.symbols;
  const native = readSymbols(reader, reader.findSection(dynamic ? SHT.DYNSYM : SHT.SYMTAB), {
    first: 1,
  });
  const versioned = isVersioned(file);
  const { out } = listing;
  return (row) => {
    // A common symbol's value is its size, so this column has its alignment.
    const extent = columns.section[row] === SpecialSection.Common ? native.value : native.size;
    out.text('\t');
    if (file.machine.bits === 64) out.hex(extent.high[row], 8);
    out.hex(extent.low[row], 8);
    if (versioned) out.text(listing.safe(versionColumn(columns.version?.(row, true))));
    out.text(VISIBILITY[native.other[row]] ?? ` 0x${hex(native.other[row], 2)}`);
  };
}

function versionColumn(version: SymbolVersion | undefined): string {
  const text = !version ? '' : version.isDefault ? `  ${version.name}` : ` (${version.name})`;
  return text.padEnd(VERSION_WIDTH);
}

/** The seven columns of letters. The third and fourth are for kinds that only a.out has. */
function flagLetters(flags: number): string {
  const first = (...choices: [SymbolFlag, string][]) =>
    choices.find(([flag]) => flags & flag)?.[1] ?? ' ';
  return (LETTERS[flags] ??= [
    first([SymbolFlag.Local, 'l'], [SymbolFlag.Global, 'g'], [SymbolFlag.Unique, 'u']),
    first([SymbolFlag.Weak, 'w']),
    '  ',
    first([SymbolFlag.IndirectFunction, 'i']),
    first([SymbolFlag.Debugging, 'd'], [SymbolFlag.Dynamic, 'D']),
    first([SymbolFlag.Function, 'F'], [SymbolFlag.File, 'f'], [SymbolFlag.Object, 'O']),
  ].join(''));
}
