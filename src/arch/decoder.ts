import type { Printer } from '../bytes/printer.js';

/** What a piece of an instruction's text is, for colouring. */
export enum Style {
  Text,
  Mnemonic,
  Register,
  Number,
  Symbol,
  /** Lasts to the end of the instruction, whatever styles are asked for after it. */
  Comment,
}

/** Where a decoder prints an instruction. */
export interface InstructionWriter {
  /** The printer to use for the next piece of text. */
  as(style: Style): Printer;
  /** Prints an address that the instruction refers to, given as 32-bit halves. It comes last. */
  address(high: number, low: number): void;
}

/** One operand, with its `text` as it stands in a listing. */
export type InstructionOperand = { readonly text: string } & OperandValue;

/** What an operand means, whatever the syntax. */
export type OperandValue =
  | { readonly kind: 'register'; readonly register: string }
  | { readonly kind: 'immediate'; readonly value: bigint }
  /** The destination of a direct branch. */
  | { readonly kind: 'address'; readonly address: bigint }
  | {
      readonly kind: 'memory';
      readonly segment?: string;
      readonly base?: string;
      readonly index?: string;
      readonly scale?: number;
      readonly displacement: bigint;
      /** How many bytes are read or written, where the syntax has a name for it. */
      readonly size?: number;
      /** The place referred to, if it is relative to the instruction's own. */
      readonly address?: bigint;
    }
  /** A rounding mode, a far pointer, or an operand that is wrongly encoded. */
  | { readonly kind: 'other' };

/** How an instruction changes the flow of control. */
export type Flow = 'call' | 'jump' | 'conditional-jump' | 'return';

/** An instruction taken apart. */
export interface InstructionParts {
  /** False for bytes that are no instruction. */
  readonly valid: boolean;
  /** The words before the mnemonic, such as `lock`. */
  readonly prefixes: readonly string[];
  readonly mnemonic: string;
  /** In the order of the chosen syntax. */
  readonly operands: readonly InstructionOperand[];
  readonly flow?: Flow;
  /** Where a direct branch leads. */
  readonly target?: bigint;
}

/** Gives the text that `print` writes. */
export type TextCapture = (print: (out: InstructionWriter) => void) => string;

/**
 * One machine's disassembler. It holds the last instruction decoded and nothing else, so that a
 * listing allocates nothing for each line.
 */
export interface Decoder {
  /** How many bytes of code a listing shows on a line. */
  readonly bytesPerLine: number;
  /** How many bytes a listing shows as one little-endian number: 4 for AArch64's words. */
  readonly bytesPerGroup: number;
  /** How many bits a branch's destination has. */
  readonly addressBits: 32 | 64;
  /**
   * Decodes the instruction at `code[offset]`, whose address has the halves `high` and `low`, and
   * returns its length. It reads nothing from `end` on. Any bytes decode to something, of at least
   * one byte.
   */
  decode(code: Uint8Array, offset: number, end: number, high: number, low: number): number;
  /**
   * How many of the last instruction's first bytes decide its text wherever it is, so that a listing
   * may reuse the text; 0 if none do. One or four bytes may follow this stem: a branch's distance
   * from its end, signed and little-endian. They show only in the address that ends the text.
   */
  stemLength(): number;
  /** Prints the last instruction decoded. */
  print(out: InstructionWriter): void;
  /** Takes the last instruction decoded apart. */
  describe(capture: TextCapture): InstructionParts;
}

/** Prints one character of punctuation. Half of the pieces are such, and need no loop. */
export function printMark(out: InstructionWriter, mark: string): void {
  out.as(Style.Text).byte(mark.charCodeAt(0));
}

/** Prints a 64-bit value, given as 32-bit halves, in hex without leading zeros. */
export function printHex(printer: Printer, high: number, low: number): Printer {
  if (high === 0) return printer.hex(low, hexDigits(low));
  return printer.hex(high, hexDigits(high)).hex(low, 8);
}

/** How many hex digits a 32-bit value needs. */
export function hexDigits(value: number): number {
  return 8 - (Math.clz32(value | 1) >> 2);
}

/** A 64-bit value from its 32-bit halves. */
export function joinHalves(high: number, low: number): bigint {
  return (BigInt(high >>> 0) << 32n) | BigInt(low >>> 0);
}
