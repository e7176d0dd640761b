/** What the two syntaxes share. */
import { type InstructionWriter, printHex, printMark, Style } from '../decoder.js';
import { BAD_BROADCAST, type Instruction, OperandKind } from './instruction.js';

/** Stands for the rounding mode in a list of operand indices. */
export const ROUNDING = -1;
/** Stands for the mask of an invalid instruction, which has no operand to put it on. */
export const LONE_MASK = -2;

/** One way to write operands. */
export interface Syntax {
  /** Fills `order` with the indices of the operands as they are written, and returns how many. */
  arrange(instruction: Instruction, order: number[]): number;
  printOperand(out: InstructionWriter, instruction: Instruction, index: number): void;
  /** What precedes a register's name. */
  readonly registerSigil: string;
}

const MNEMONIC_WIDTH = 6;
/** The operands, a rounding mode and a mask. */
const MAX_ITEMS = 7;
const SPACE = 0x20;
const order = new Array<number>(MAX_ITEMS).fill(0);

/** Prints a whole instruction. */
export function printInstruction(out: InstructionWriter, instruction: Instruction, syntax: Syntax) {
  const { prefixes, mnemonic, suffix } = instruction;
  const printer = out.as(Style.Mnemonic);
  let width = mnemonic.length + suffix.length;
  for (let at = 0; at < instruction.prefixCount; at++) {
    printer.text(prefixes[at]).byte(SPACE);
    width += prefixes[at].length + 1;
  }
  printer.text(mnemonic).text(suffix);
  const count = syntax.arrange(instruction, order);
  if (count === 0) return;
  const isDirective = instruction.operands[0].kind === OperandKind.Data;
  do printer.byte(SPACE);
  while (++width <= MNEMONIC_WIDTH && !isDirective);
  for (let at = 0; at < count; at++) {
    if (at > 0) printMark(out, ',');
    printItem(out, instruction, syntax, order[at]);
  }
  if (instruction.hasReference) {
    out.as(Style.Comment).text('        # ');
    out.address(instruction.referenceHigh, instruction.referenceLow);
  }
}

/** Prints one of the things that {@link Syntax.arrange} lists. */
export function printItem(
  out: InstructionWriter,
  instruction: Instruction,
  syntax: Syntax,
  index: number,
): void {
  if (index === ROUNDING) {
    out.as(Style.Text).text(instruction.rounding);
    return;
  }
  if (index >= 0) syntax.printOperand(out, instruction, index);
  if (index <= 0 && instruction.mask !== 0) {
    printMark(out, '{');
    out.as(Style.Register).text(syntax.registerSigil).text('k').hex(instruction.mask, 1);
    out.as(Style.Text).text(instruction.zeroing ? '}{z}' : '}');
  }
  if (index >= 0 && instruction.operands[index].clashes) out.as(Style.Text).text('/(bad)');
}

/** The index of the operand that a rounding mode goes with: the last one but for immediates. */
export function roundedOperand(instruction: Instruction): number {
  const last = instruction.operandCount - 1;
  return instruction.operands[last].kind === OperandKind.Immediate ? last - 1 : last;
}

export function printUnsigned(out: InstructionWriter, high: number, low: number): void {
  printHex(out.as(Style.Number).text('0x'), high, low);
}

/** Prints a displacement, with a sign only if it is negative. */
export function printSigned(out: InstructionWriter, high: number, low: number): void {
  if (high < 0) printHex(out.as(Style.Number).text('-0x'), 0, -low | 0);
  else printUnsigned(out, 0, low);
}

export function printBroadcast(out: InstructionWriter, count: number): void {
  out.as(Style.Text).text(count === BAD_BROADCAST ? '{bad}' : `{1to${count}}`);
}
