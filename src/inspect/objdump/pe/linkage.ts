/** The import and export tables, as `objdump -p` prints them. */
import { hex } from '../../../bytes/numbers.js';
import { Directory } from '../../../formats/pe/constants.js';
import type { PeExports } from '../../../formats/pe/exports.js';
import type { PeImport, PeImportedSymbol } from '../../../formats/pe/imports.js';
import type { ImageMemory } from '../../../formats/pe/memory.js';
import type { DataDirectory } from '../../../formats/pe/native.js';
import { IMPORT_DESCRIPTOR } from '../../../formats/pe/records.js';
import { announce, pad, type PeListing } from './listing.js';

export function printImports(listing: PeListing): void {
  const { out, image, show } = listing;
  const section = announce(listing, Directory.Import, 'an import table');
  if (!image || section === undefined) return;
  out.line(`\nThe Import Tables (interpreted ${section} section contents)`);
  out.line(' vma:            Hint    Time      Forward  DLL       First');
  out.line('                 Table   Stamp     Chain    Name      Thunk');
  const { memory } = image;
  let { rva } = image.dataDirectories[Directory.Import];
  for (const { dll, descriptor, symbols } of image.imports) {
    out.line(describeDescriptor(rva, descriptor));
    out.line(`\n\tDLL Name: ${show(dll)}\n\tvma:  Hint/Ord Member-Name Bound-To`);
    const isBound = descriptor.timeDateStamp !== 0 && descriptor.originalFirstThunk !== 0;
    for (const symbol of symbols) {
      out.text(describeImport(symbol, memory, show));
      if (isBound)
        out.text(`\t${hex(BigInt.asUintN(32, memory.word(symbol.slotRva, 'an import')), 4)}`);
      out.line();
    }
    out.line();
    rva += IMPORT_DESCRIPTOR.size;
  }
  out.line(describeDescriptor(rva, memory.record(IMPORT_DESCRIPTOR, rva, 'the import directory')));
}

function describeDescriptor(rva: number, descriptor: PeImport['descriptor']): string {
  const fields = Object.values(descriptor).map((field) => hex(field, 8));
  return ` ${hex(rva, 8)}\t${fields.join(' ')}`;
}

function describeImport(
  symbol: PeImportedSymbol,
  { wordSize }: ImageMemory,
  show: PeListing['show'],
) {
  const { thunk, name, hint = 0, ordinal = 0 } = symbol;
  if (name !== undefined) return `\t${hex(thunk, 4)}\t ${pad(hint, 4)}  ${show(name)}`;
  const number = wordSize === 8 ? `   0${hex(ordinal, 8)}` : pad(ordinal, 4);
  return `\t${hex(thunk)}\t ${number}  <none>`;
}

export function printExports(listing: PeListing): void {
  const { out, image } = listing;
  const section = announce(listing, Directory.Export, 'an export table');
  const exports = section === undefined ? undefined : image?.exports;
  if (!image || !exports) return;
  const range = image.dataDirectories[Directory.Export];
  out.line(`\nThe Export Tables (interpreted ${section} section contents)\n`);
  printExportDirectory(listing, exports);
  printExportAddresses(listing, exports, range);
  printExportNames(listing, exports, range);
}

function printExportDirectory({ out, file, show }: PeListing, { directory, dllName }: PeExports) {
  const address = (rva: number) => hex(rva, file.machine.bits / 4);
  out.line(`Export Flags \t\t\t${hex(directory.characteristics)}`);
  out.line(`Time/Date stamp \t\t${hex(directory.timeDateStamp)}`);
  out.line(`Major/Minor \t\t\t${directory.majorVersion}/${directory.minorVersion}`);
  const name = dllName === '' ? '(outside .edata section)' : ` ${show(dllName)}`;
  out.line(`Name \t\t\t\t${address(directory.name)}${name}`);
  out.line(`Ordinal Base \t\t\t${directory.ordinalBase}`);
  out.line('Number in:');
  out.line(`\tExport Address Table \t\t${hex(directory.numberOfFunctions, 8)}`);
  out.line(`\t[Name Pointer/Ordinal] Table\t${hex(directory.numberOfNames, 8)}`);
  out.line('Table Addresses');
  out.line(`\tExport Address Table \t\t${address(directory.addressOfFunctions)}`);
  out.line(`\tName Pointer Table \t\t${address(directory.addressOfNames)}`);
  out.line(`\tOrdinal Table \t\t\t${address(directory.addressOfNameOrdinals)}`);
}

/** GNU calls an empty table invalid unless its address is inside the directory. */
function noteEmptyTable({ out }: PeListing, title: string, rva: number, range: DataDirectory) {
  if (rva >= range.rva && rva < range.rva + range.size) return;
  out.line(`\tInvalid ${title} rva (0x${hex(rva)}) or entry count (0x0)`);
}

function printExportAddresses(listing: PeListing, exports: PeExports, range: DataDirectory): void {
  const { out, show } = listing;
  const { ordinalBase, numberOfFunctions, addressOfFunctions } = exports.directory;
  out.line(`\nExport Address Table -- Ordinal Base ${ordinalBase}`);
  if (numberOfFunctions === 0) {
    noteEmptyTable(listing, 'Export Address Table', addressOfFunctions, range);
  }
  for (const [row, { ordinal, rva, forwarder }] of exports.symbols.entries()) {
    if (rva === 0 || exports.symbols[row - 1]?.ordinal === ordinal) continue;
    const kind = forwarder === undefined ? 'Export RVA' : `Forwarder RVA -- ${show(forwarder)}`;
    out.line(
      `\t[${pad(ordinal - ordinalBase, 4)}] +base[${pad(ordinal, 4)}] ${hex(rva, 4)} ${kind}`,
    );
  }
}

function printExportNames(listing: PeListing, exports: PeExports, range: DataDirectory): void {
  const { out, show } = listing;
  const { ordinalBase, numberOfNames, addressOfNames } = exports.directory;
  out.line('\n[Ordinal/Name Pointer] Table');
  if (numberOfNames === 0) noteEmptyTable(listing, 'Name Pointer Table', addressOfNames, range);
  const byHint = exports.symbols.toSorted((left, right) => (left.hint ?? 0) - (right.hint ?? 0));
  for (const { ordinal, name } of byHint) {
    if (name !== undefined) out.line(`\t[${pad(ordinal - ordinalBase, 4)}] ${show(name)}`);
  }
}
