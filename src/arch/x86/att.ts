import { type InstructionWriter, printHex, printMark, Style } from '../decoder.js';
import { Bank, Flag } from './form.js';
import { Displacement, type Instruction, type Operand, OperandKind } from './instruction.js';
import {
  LONE_MASK,
  printBroadcast,
  printSigned,
  printUnsigned,
  roundedOperand,
  ROUNDING,
  type Syntax,
} from './syntax.js';

/** AT&T syntax: the source first, `%` before registers and `$` before immediates. */
export const ATT: Syntax = { arrange, printOperand, registerSigil: '%' };

const PERCENT = 0x25;

function arrange(instruction: Instruction, order: number[]): number {
  const { operands, operandCount, rounding, badRounding } = instruction;
  const rounded = rounding === '' || badRounding ? -1 : roundedOperand(instruction);
  let count = 0;
  if (badRounding) order[count++] = ROUNDING;
  for (let step = 0; step < operandCount; step++) {
    const index = instruction.flags & Flag.Unreversed ? step : operandCount - 1 - step;
    // The rounding mode follows a general register, but precedes a vector one.
    const isGeneral = operands[index].bank === Bank.General;
    if (index === rounded && !isGeneral) order[count++] = ROUNDING;
    if (operands[index].kind !== OperandKind.One) order[count++] = index;
    if (index === rounded && isGeneral) order[count++] = ROUNDING;
  }
  if (operandCount === 0 && instruction.mask !== 0) order[count++] = LONE_MASK;
  return count;
}

function printOperand(out: InstructionWriter, instruction: Instruction, index: number): void {
  const operand = instruction.operands[index];
  if (instruction.flags & Flag.Indirect) printMark(out, '*');
  switch (operand.kind) {
    case OperandKind.Register:
      if (operand.bank !== Bank.Debug) return printRegister(out, operand.register);
      return printRegister(out, `db${operand.number}`);
    case OperandKind.Memory:
      printMemory(out, operand);
      if (instruction.broadcast !== 0) printBroadcast(out, instruction.broadcast);
      return;
    case OperandKind.Immediate:
      return printImmediate(out, operand.high, operand.low);
    case OperandKind.Target:
      return out.address(operand.high, operand.low);
    case OperandKind.FarPointer:
      printImmediate(out, 0, operand.high);
      printMark(out, ',');
      return printImmediate(out, 0, operand.low);
    case OperandKind.Port:
      printMark(out, '(');
      printRegister(out, operand.register);
      printMark(out, ')');
      return;
    case OperandKind.Data:
      return printUnsigned(out, 0, operand.low);
    default:
      out.as(Style.Text).text('(bad)');
  }
}

function printRegister(out: InstructionWriter, name: string): void {
  out.as(Style.Register).byte(PERCENT).text(name);
}

function printImmediate(out: InstructionWriter, high: number, low: number): void {
  printHex(out.as(Style.Number).text('$0x'), high, low);
}

function printMemory(out: InstructionWriter, operand: Operand): void {
  const { segment, base, index, scale } = operand;
  if (segment !== '') {
    printRegister(out, segment);
    printMark(out, ':');
  }
  printDisplacement(out, operand);
  if (base === '' && index === '') return;
  printMark(out, '(');
  if (base !== '') printRegister(out, base);
  if (index !== '') {
    printMark(out, ',');
    printRegister(out, index);
    if (scale !== 0) {
      printMark(out, ',');
      out.as(Style.Number).hex(scale, 1);
    }
  }
  printMark(out, ')');
}

function printDisplacement(out: InstructionWriter, { displacement, high, low }: Operand): void {
  switch (displacement) {
    case Displacement.None:
      return;
    case Displacement.Absolute:
      return printUnsigned(out, high, low);
    case Displacement.Absolute16:
      return printSigned(out, (low << 16) >> 31, (low << 16) >> 16);
    case Displacement.Bad:
      out.as(Style.Text).text('(bad)');
      return;
    default:
      return printSigned(out, high, low);
  }
}
