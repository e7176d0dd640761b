/** `objdump -t` for COFF and PE, which shows the records themselves. */
import { hex } from '../../../bytes/numbers.js';
import type { Printer } from '../../../bytes/printer.js';
import type { Field } from '../../../bytes/record.js';
import { hasEndIndex, isFunctionType, StorageClass } from '../../../formats/coff/constants.js';
import type { CoffReader } from '../../../formats/coff/reader.js';
import { AUX_BLOCK, AUX_FUNCTION, AUX_SECTION } from '../../../formats/coff/records.js';
import type { CoffSymbols } from '../../../formats/coff/symbol-reader.js';
import { SymbolFlag } from '../../../model/flags.js';
import type { ObjectFile } from '../../../model/object-file.js';
import { pad } from './listing.js';

/** Prints one symbol and its auxiliary records. `name` is as the caller wants it shown. */
export function printCoffSymbol(out: Printer, file: ObjectFile, row: number, name: string): void {
  const { native, machine } = file;
  if (native.format !== 'coff' && native.format !== 'pe') {
    return printImportSymbol(out, file, row, name);
  }
  const { symbols } = native.reader;
  const isSection = symbols.storageClass[row] === StorageClass.Section;
  const { section, value } = file.symbols.columns;
  out.text(
    describe(symbols.recordIndex[row], {
      section: isSection && section[row] >= 0 ? section[row] + 1 : symbols.sectionNumber[row],
      type: symbols.type[row],
      storageClass: isSection ? StorageClass.Static : symbols.storageClass[row],
      auxCount: symbols.auxCount[row],
    }),
  );
  if (machine.bits === 64) out.hex(0, 8);
  out.hex(value.low[row], 8).text(' ').line(name);
  for (let aux = 0; aux < symbols.auxCount[row]; aux++) out.line(describeAux(symbols, row, aux));
  printLineNumbers(out, file, native.reader, row);
}

function describe(
  index: number,
  fields: Record<'section' | 'type' | 'storageClass' | 'auxCount', number>,
) {
  const { section, type, storageClass, auxCount } = fields;
  return (
    `[${pad(index, 3)}](sec ${pad(section, 2)})(fl 0x00)(ty ${pad(hex(type), 4)})` +
    `(scl ${pad(storageClass, 3)}) (nx ${auxCount}) 0x`
  );
}

/** A short import member has no records: these are those of the object that it stands for. */
function printImportSymbol(out: Printer, file: ObjectFile, row: number, name: string): void {
  const symbol = file.symbols.get(row);
  const isOwn = symbol.has(SymbolFlag.Section);
  const fields = {
    section: symbol.section.index + 1,
    type: 0,
    storageClass: isOwn ? StorageClass.Static : StorageClass.External,
    auxCount: 0,
  };
  out.line(`${describe(row, fields)}${hex(0, file.machine.bits / 4)} ${name}`);
}

function describeAux(symbols: CoffSymbols, row: number, aux: number): string {
  const storageClass = symbols.storageClass[row];
  const type = symbols.type[row];
  if (storageClass === StorageClass.File) return 'File ';
  if (symbols.definesSection(row)) return describeSectionAux(symbols, row, aux);
  // Of a bigobj's other records, GNU reads only the first field.
  const read = (field: Field) =>
    symbols.bigobj && field.offset > 0 ? 0 : symbols.auxField(row, field, aux);
  const field = (name: keyof typeof AUX_FUNCTION.fields) => read(AUX_FUNCTION.fields[name]);
  const isDefinition =
    storageClass === StorageClass.External || storageClass === StorageClass.Static;
  if (isDefinition && isFunctionType(type)) {
    return (
      `AUX tagndx ${field('tagIndex')} ttlsiz 0x${hex(field('totalSize'))} ` +
      `lnnos ${field('pointerToLinenumber')} next ${field('pointerToNextFunction')}`
    );
  }
  const line = read(AUX_BLOCK.fields.line);
  const size = read(AUX_BLOCK.fields.size);
  const end = hasEndIndex(storageClass, type) ? field('pointerToNextFunction') : 0;
  const hasEnd = end > 0 && end < symbols.rowOfRecord.length;
  return `AUX lnno ${line} size 0x${hex(size)} tagndx ${field('tagIndex')}${hasEnd ? ` endndx ${end}` : ''}`;
}

function describeSectionAux(symbols: CoffSymbols, row: number, aux: number): string {
  const field = (name: keyof typeof AUX_SECTION.fields) =>
    symbols.auxField(row, AUX_SECTION.fields[name], aux);
  const sizes =
    `AUX scnlen 0x${hex(field('length'))} nreloc ${field('numberOfRelocations')} ` +
    `nlnno ${field('numberOfLinenumbers')}`;
  const [checkSum, selection] = [field('checkSum'), field('selection')];
  const number = symbols.associatedSectionNumber(row);
  if (checkSum === 0 && number === 0 && selection === 0) return sizes;
  return `${sizes} checksum 0x${hex(checkSum)} assoc ${number} comdat ${selection}`;
}

/** A function's old-style line numbers, which count from its first line. */
function printLineNumbers(out: Printer, file: ObjectFile, reader: CoffReader, row: number): void {
  const lines = reader.functionLines.get(row);
  if (!lines) return;
  const { name, section } = file.symbols.get(row);
  out.line(`${name} :`);
  const base = reader.sections.virtualAddress[section.index] ?? 0;
  for (const { line, address } of lines) {
    const shown = section.vma + BigInt(address - base);
    out.line(`${pad(line, 4)} : ${hex(shown, file.machine.bits / 4)}`);
  }
}
