import {
  joinHalves,
  printHex,
  printMark,
  Style,
  type InstructionWriter,
} from '../../arch/decoder.js';
import { hex } from '../../bytes/numbers.js';
import { type Palette, type Style as Role } from '../../bytes/palette.js';
import type { Printer } from '../../bytes/printer.js';
import { FileFlag } from '../../model/flags.js';
import { SpecialSection } from '../../model/section.js';
import type { CodeSection } from './code-section.js';
import type { Disassembler } from './disassembler.js';
import type { Label, Located } from './labels.js';

const ROLES: Readonly<Record<Style, Role | undefined>> = {
  [Style.Text]: undefined,
  [Style.Mnemonic]: 'keyword',
  [Style.Register]: 'register',
  [Style.Number]: 'number',
  [Style.Symbol]: 'address',
  [Style.Comment]: 'comment',
};

/** The escape sequences that open and close each style. */
function escapesOf(palette: Palette): string[][] {
  return Object.values(ROLES).map((role) => (role ? palette(role, '\0').split('\0') : ['', '']));
}

export interface WriterOptions {
  readonly noAddresses?: boolean;
  /** Pad every address with zeros. */
  readonly prefixAddresses?: boolean;
  readonly fileOffsets?: boolean;
  readonly palette?: Palette;
}

/** Prints the instructions of one section: colours their parts, and names the addresses in them. */
export class SectionWriter implements InstructionWriter {
  private readonly escapes: string[][] | undefined;
  private readonly sectionName: string;
  private style = Style.Text;

  constructor(
    private readonly out: Printer,
    private readonly disassembler: Disassembler,
    private readonly code: CodeSection,
    private readonly options: WriterOptions = {},
  ) {
    this.sectionName = disassembler.host.sanitized(code.section.name);
    this.escapes = options.palette && escapesOf(options.palette);
  }

  as(style: Style): Printer {
    if (this.escapes !== undefined && this.style !== Style.Comment) this.switchTo(style);
    return this.out;
  }

  /** Ends any colour, a comment's too. */
  plain(): Printer {
    this.switchTo(Style.Text);
    return this.out;
  }

  private switchTo(style: Style): void {
    if (this.escapes === undefined || style === this.style) return;
    this.out.text(this.escapes[this.style][1]).text(this.escapes[style][0]);
    this.style = style;
  }

  address(signedHigh: number, signedLow: number): void {
    const high = this.disassembler.bits === 64 ? signedHigh >>> 0 : 0;
    const low = signedLow >>> 0;
    if (this.disassembler.labels.isEmpty) return this.bareAddress(high, low);
    this.namedAddress(high, low, this.disassembler.labelFor(this.code, high, low));
  }

  /** Prints the address of an offset at full width, then its name. */
  heading(offset: number, label: Label | undefined): void {
    this.namedAddress(this.code.highAt(offset), this.code.lowAt(offset), label, true);
  }

  /** Prints what `--prefix-addresses` starts a line with. */
  linePrefix(offset: number): void {
    const { code, disassembler } = this;
    const [high, low] = [code.highAt(offset), code.lowAt(offset)];
    if (disassembler.labels.isEmpty) this.bareAddress(high, low);
    else this.namedAddress(high, low, disassembler.labelIn(code, high, low));
  }

  /** An address in a file that has no symbols at all. */
  private bareAddress(high: number, low: number): void {
    if (!this.options.noAddresses) {
      this.as(Style.Number).text('0x');
      this.digits(high, low, false);
    }
    this.fileOffset(high, low);
  }

  private namedAddress(
    high: number,
    low: number,
    label: Label | undefined,
    isPadded = false,
  ): void {
    if (!this.options.noAddresses) {
      this.digits(high, low, isPadded);
      printMark(this, ' ');
    }
    this.name(label, high, low);
  }

  private digits(high: number, low: number, isPadded: boolean): void {
    const out = this.as(Style.Number);
    if (!isPadded && !this.options.prefixAddresses) printHex(out, high, low);
    else if (this.disassembler.bits === 64) out.hex(high, 8).hex(low, 8);
    else out.hex(low, 8);
  }

  /** Prints `<name+0x10>`. With no label, the section is the name. */
  private name(label: Label | undefined, high: number, low: number): void {
    printMark(this, '<');
    if (label) this.disassembler.names.print(this.as(Style.Symbol), label);
    else this.as(Style.Symbol).text(this.sectionName);
    const isLinked = this.disassembler.fileFlags & (FileFlag.Executable | FileFlag.Dynamic);
    // An import has no address to be at a distance from.
    if (!(isLinked && label?.section === SpecialSection.Undefined)) {
      this.distance(label ?? this.code, high, low);
    }
    printMark(this, '>');
    this.fileOffset(high, low);
  }

  private distance(from: Located, high: number, low: number): void {
    const order = high - from.high || low - from.low;
    if (order === 0) return;
    const lowPart = order > 0 ? low - from.low : from.low - low;
    const highPart = Math.abs(high - from.high) - (lowPart < 0 ? 1 : 0);
    const out = this.as(Style.Number).text(order > 0 ? '+0x' : '-0x');
    printHex(out, this.disassembler.bits === 64 ? highPart | 0 : 0, lowPart | 0);
  }

  private fileOffset(high: number, low: number): void {
    if (!this.options.fileOffsets) return;
    const { vma, fileOffset } = this.code.section;
    const offset = BigInt.asUintN(64, BigInt(fileOffset) + joinHalves(high, low) - vma);
    this.as(Style.Text).text(` (File Offset: 0x${hex(offset)})`);
  }
}

/** Prints an instruction up to the address that it refers to, and keeps that for later. */
export class DeferringWriter implements InstructionWriter {
  hasAddress = false;
  high = 0;
  low = 0;

  constructor(private readonly writer: SectionWriter) {}

  as(style: Style): Printer {
    return this.writer.as(style);
  }

  address(high: number, low: number): void {
    this.hasAddress = true;
    this.high = high;
    this.low = low;
  }

  /** Prints the rest of the instruction. */
  finish(): void {
    if (this.hasAddress) this.writer.address(this.high, this.low);
    this.hasAddress = false;
    this.writer.plain();
  }
}
