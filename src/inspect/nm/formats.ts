/** nm's four output formats. */
import { cString, encodeName } from '../../bytes/names.js';
import { TWO_TO_32 } from '../../bytes/numbers.js';
import type { Printer } from '../../bytes/printer.js';
import { SymbolFlag } from '../../model/flags.js';
import type { ObjectFile } from '../../model/object-file.js';
import { SpecialSection } from '../../model/section.js';
import { symbolClass } from '../../model/symbol-class.js';
import type { SymbolColumns } from '../../model/symbol.js';
import type { Listing } from '../output/listing.js';
import { sectionNameOf, symbolTypeName } from '../symbols/native-text.js';
import { versionSuffix } from '../symbols/versions.js';
import type { Origin } from '../input/walk.js';
import type { Selection, SymbolQuery } from './select.js';

export type NmFormat = 'bsd' | 'sysv' | 'posix' | 'just-symbols';

/** How to print symbols. */
export interface SymbolLayout extends SymbolQuery {
  /** Default `bsd`. */
  format?: NmFormat;
  /** Default 16. */
  radix?: 8 | 10 | 16;
  printSize?: boolean;
  /** Start each line with the file's name. */
  printFileName?: boolean;
  /** Head each file's symbols with its name, as when there are several. */
  fileHeadings?: boolean;
  /** Leave out `@version`. */
  noVersions?: boolean;
  /** The letters for a global and a local indirect function, in place of `i`. */
  ifuncLetters?: string;
}

const SPACE = 0x20;
const INDIRECT_CLASS = 'i'.charCodeAt(0);
const SYSV_HEADINGS = {
  32: 'Name                  Value   Class        Type         Size     Line  Section',
  64: 'Name                  Value           Class        Type         Size             Line  Section',
};
const SYSV_NAME_WIDTH = 20;
const SYSV_TYPE_WIDTH = 18;

const bracketed = ({ name, archive }: Origin) => (archive ? `${archive}[${name}]` : name);

/** A 32-bit MIPS address is a 64-bit one, sign-extended. */
export function extendsSign({ machine }: ObjectFile): boolean {
  return machine.bits === 32 && machine.name === 'mips';
}

/** Prints what comes before an object's symbols. */
export function printObjectHeading(
  listing: Listing,
  origin: Origin,
  bits: 32 | 64,
  { format = 'bsd', printFileName, fileHeadings, only }: SymbolLayout,
): void {
  const { out } = listing;
  if (format === 'sysv') {
    const what = only === 'undefined' ? 'Undefined symbols' : 'Symbols';
    out.text('\n\n');
    listing.heading(`${what} from ${listing.safe(bracketed(origin))}:`);
    out.line().line(SYSV_HEADINGS[bits]).line();
  } else if (format !== 'just-symbols' && !printFileName && (origin.archive || fileHeadings)) {
    if (format === 'bsd') out.line();
    listing.heading(`${listing.safe(format === 'bsd' ? origin.name : bracketed(origin))}:`);
  }
}

/** What starts each of an object's lines. */
export function linePrefix(origin: Origin, { format, printFileName }: SymbolLayout): string {
  if (!printFileName || format === 'just-symbols') return '';
  if (format === 'posix') return `${bracketed(origin)}: `;
  return origin.archive ? `${origin.archive}:${origin.name}:` : `${origin.name}:`;
}

/** Prints the symbols of one object, each without its line's end. */
export class SymbolFormatter {
  private readonly out: Printer;
  private readonly columns: SymbolColumns;
  private readonly format: NmFormat;

  /** As wide as a value. */
  private readonly blank: string;
  private readonly isPaddedHex: boolean;

  private readonly extendsSign: boolean;

  constructor(
    private readonly listing: Listing,
    private readonly file: ObjectFile,
    private readonly selection: Selection,
    private readonly bits: 32 | 64,
    private readonly layout: SymbolLayout,
  ) {
    this.out = listing.out;
    this.columns = selection.table.columns;
    this.format = layout.format ?? 'bsd';

    this.blank = ' '.repeat(this.bits / 4);
    this.isPaddedHex = (layout.radix ?? 16) === 16 && this.format !== 'posix';
    this.extendsSign = extendsSign(file);
  }

  print(row: number): void {
    if (this.format === 'bsd') this.printBsd(row);
    else if (this.format === 'sysv') this.printSysv(row);
    else if (this.format === 'posix') this.printPosix(row);
    else this.printName(row);
  }

  private printBsd(row: number): void {
    const { out, layout } = this;
    if (this.isUndefined(row)) {
      out.text(this.blank);
    } else if (layout.sort === 'size' && !layout.printSize) {
      this.printSize(row);
    } else {
      this.printAddress(row);
      if (layout.printSize && this.hasSize(row)) {
        out.byte(SPACE);
        this.printSize(row);
      }
    }
    out.byte(SPACE);
    this.printClass(row);
    out.byte(SPACE);
    this.printName(row);
  }

  private printPosix(row: number): void {
    const { out } = this;
    this.printName(row);
    out.byte(SPACE);
    this.printClass(row);
    out.byte(SPACE);
    if (this.isUndefined(row)) {
      out.text('        ');
      return;
    }
    this.printAddress(row);
    out.byte(SPACE);
    if (this.hasSize(row)) this.printSize(row);
  }

  private printSysv(row: number): void {
    const { out, listing, columns } = this;
    const name = this.shownName(row);
    out.text(listing.paint('symbol', name));
    out.text(`${' '.repeat(Math.max(0, SYSV_NAME_WIDTH - encodeName(name).length))}|`);
    if (this.isUndefined(row)) out.text(this.blank);
    else this.printAddress(row);
    out.text('|   ');
    this.printClass(row);
    const isBare = columns.flags[row] & SymbolFlag.Section;
    const type = isBare ? undefined : symbolTypeName(columns.native(row));
    out.text(`  |${(type ?? '').padStart(SYSV_TYPE_WIDTH)}|`);
    if (this.hasSize(row)) this.printSize(row);
    else out.text(this.blank);
    const section = type === undefined ? '' : sectionNameOf(this.selection.table, row);
    out.text(`|     |${listing.paint('section', listing.safe(section))}`);
  }

  private isUndefined(row: number): boolean {
    return this.columns.section[row] === SpecialSection.Undefined;
  }

  private hasSize(row: number): boolean {
    const { size } = this.selection;
    return size.low[row] !== 0 || size.high[row] !== 0;
  }

  private printClass(row: number): void {
    const { ifuncLetters } = this.layout;
    let letter = symbolClass(this.selection.table, row);
    const flags = this.columns.flags[row];
    if (ifuncLetters && letter === INDIRECT_CLASS && flags & SymbolFlag.IndirectFunction) {
      letter = ifuncLetters.charCodeAt(flags & SymbolFlag.Global ? 0 : 1) || letter;
    }
    const { palette } = this.listing;
    if (palette) this.out.text(palette('keyword', String.fromCharCode(letter)));
    else this.out.byte(letter);
  }

  private printName(row: number): void {
    const { listing, columns, out } = this;
    if (!listing.palette && !this.layout.noVersions) {
      listing.printName(columns.strings, columns.nameOffset[row], this.file);
      if (columns.version) out.text(listing.safe(versionSuffix(this.selection.table, row)));
    } else {
      out.text(listing.paint('symbol', this.shownName(row)));
    }
  }

  private shownName(row: number): string {
    const { listing, columns, file } = this;
    const name = cString(columns.strings, columns.nameOffset[row]);
    if (this.layout.noVersions) return listing.name(name.split('@', 1)[0], file);
    return listing.name(name, file) + listing.safe(versionSuffix(this.selection.table, row));
  }

  private printAddress(row: number): void {
    const { value, section } = this.columns;
    let low = value.low[row];
    let high = value.high[row];
    const home = section[row];
    if (home >= 0) {
      const { vma } = this.selection.table.sections.columns;
      low += vma.low[home];
      high += vma.high[home] + (low >= TWO_TO_32 ? 1 : 0);
    }
    this.printNumber(this.extendsSign ? (low >> 31) >>> 0 : high >>> 0, low >>> 0);
  }

  private printSize(row: number): void {
    const { size } = this.selection;
    this.printNumber(size.high[row], size.low[row]);
  }

  private printNumber(high: number, low: number): void {
    const { listing, bits } = this;
    if (this.isPaddedHex && (bits === 64 || high === 0))
      return listing.printAddress(high, low, bits);
    const { radix = 16 } = this.layout;
    const unsigned = (BigInt(high) << 32n) | BigInt(low);
    const value = radix === 10 ? BigInt.asIntN(64, unsigned) : unsigned;
    const sign = value < 0n ? '-' : '';
    const width = this.format === 'posix' ? 0 : this.blank.length - sign.length;
    const digits = (sign ? -value : value).toString(radix).padStart(width, '0');
    this.out.text(listing.paint('address', sign + digits));
  }
}
