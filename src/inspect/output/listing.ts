/** Where a listing goes, and how it shows names. */
import { attempt, type ObjkitError } from '../../bytes/error.js';
import { cString } from '../../bytes/names.js';
import { hex } from '../../bytes/numbers.js';
import { escapeControls, type Palette, type Style } from '../../bytes/palette.js';
import type { Printer } from '../../bytes/printer.js';
import { demangleSymbol, printDemangledSymbol } from '../../demangle/demangle.js';
import type { DemangleOptions, DemangleSymbolOptions } from '../../demangle/options.js';
import type { ObjectFile } from '../../model/object-file.js';
import { showUnicode, type UnicodeStyle } from './unicode.js';

/** How names are shown. */
export interface NameOptions {
  /** Show source names. Off if absent. */
  readonly demangle?: DemangleOptions;
  /** How to show characters outside ASCII. As they are, if absent. */
  readonly unicode?: UnicodeStyle;
}

/** Takes a listing's text and its complaints. */
export interface ListingHost {
  readonly out: Printer;
  /** Whether a person reads it, so that control characters in names must be escaped. */
  readonly outIsTerminal: boolean;
  /** Something worth saying that is not a failure. */
  report(message: string): void;
  warn(message: string): void;
  /** A file or a table could not be listed. The listing goes on. */
  fail(error: ObjkitError): void;
}

export class Listing {
  readonly out: Printer;
  /** Whether names are printed as they are stored, so that they need not be decoded. */
  readonly isVerbatim: boolean;
  /** Whether text needs neither escapes nor colours. */
  private readonly isUnadorned: boolean;
  private lastComplaint = '';

  constructor(
    readonly host: ListingHost,
    readonly names: NameOptions = {},
    readonly palette?: Palette,
  ) {
    this.out = host.out;
    this.isUnadorned = !(names.unicode || palette || host.outIsTerminal);
    this.isVerbatim = this.isUnadorned && !names.demangle;
  }

  paint(style: Style, text: string): string {
    return this.palette ? this.palette(style, text) : text;
  }

  /** Text from a file, made safe for a terminal if it goes to one. */
  safe(text: string): string {
    const { unicode } = this.names;
    if (unicode) return showUnicode(escapeControls(text), unicode, this.palette);
    return this.host.outIsTerminal ? escapeControls(text) : text;
  }

  /** A symbol's source name if those were asked for; else its name as it is. */
  demangled(name: string, file?: ObjectFile): string {
    const options = this.demangling(file);
    return options ? demangleSymbol(name, options) : name;
  }

  private demangling(file?: ObjectFile): DemangleSymbolOptions | undefined {
    const { demangle } = this.names;
    return demangle && file?.symbolPrefix ? { ...demangle, leadingUnderscore: true } : demangle;
  }

  /** A symbol's name as it is shown, but for colour. */
  name(name: string, file?: ObjectFile): string {
    return this.safe(this.demangled(name, file));
  }

  /** Prints the symbol name that is at `start` in a string table. */
  printName(strings: Uint8Array, start: number, file: ObjectFile): void {
    if (this.isVerbatim) return void this.out.cString(strings, start);
    const name = cString(strings, start);
    const options = this.demangling(file);
    if (options && this.isUnadorned) printDemangledSymbol(this.out, name, options);
    else this.out.text(this.paint('symbol', this.name(name, file)));
  }

  /** Prints an address, given as its halves, at a file's width. */
  printAddress(high: number, low: number, bits: 32 | 64): void {
    const { out, palette } = this;
    if (palette) out.text(palette('address', (bits === 64 ? hex(high, 8) : '') + hex(low, 8)));
    else if (bits === 64) out.hex(high, 8).hex(low, 8);
    else out.hex(low, 8);
  }

  heading(text: string): void {
    this.out.line(this.paint('heading', text));
  }

  /** Lists one table, so that damage to it does not hide the others. */
  attempt(work: () => void): void {
    attempt(work, (error) => this.fail(error));
  }

  /** The same, for a table whose damage is only worth a warning. */
  tolerate(work: () => void): void {
    attempt(work, (error) => this.warn(error));
  }

  fail(error: ObjkitError): void {
    if (this.isNews(`error ${error.message}`)) this.host.fail(error);
  }

  warn({ message }: ObjkitError): void {
    if (this.isNews(message)) this.host.warn(message);
  }

  /** Many views may stumble on one damaged table. */
  private isNews(complaint: string): boolean {
    const isNews = complaint !== this.lastComplaint;
    this.lastComplaint = complaint;
    return isNews;
  }
}

/** An address or a size in hex, as wide as the file's addresses. */
export function formatAddress(value: bigint | number, { machine }: ObjectFile): string {
  return hex(BigInt.asUintN(machine.bits, BigInt(value)), machine.bits / 4);
}
