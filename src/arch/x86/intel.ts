import { type InstructionWriter, printMark, Style } from '../decoder.js';
import {
  BAD_BROADCAST,
  Displacement,
  type Instruction,
  type Operand,
  OperandKind,
} from './instruction.js';
import {
  LONE_MASK,
  printBroadcast,
  printSigned,
  printUnsigned,
  roundedOperand,
  ROUNDING,
  type Syntax,
} from './syntax.js';

/** Intel syntax: the destination first, and sizes on the memory operands. */
export const INTEL: Syntax = { arrange, printOperand, registerSigil: '' };

const SIZE_NAMES: Readonly<Record<number, string>> = {
  1: 'BYTE',
  2: 'WORD',
  4: 'DWORD',
  6: 'FWORD',
  8: 'QWORD',
  10: 'TBYTE',
  16: 'XMMWORD',
  32: 'YMMWORD',
  64: 'ZMMWORD',
};

function arrange({ operandCount, mask, badRounding }: Instruction, order: number[]): number {
  let count = 0;
  for (; count < operandCount; count++) order[count] = count;
  if (count === 0 && mask !== 0) order[count++] = LONE_MASK;
  if (badRounding) order[count++] = ROUNDING;
  return count;
}

function printOperand(out: InstructionWriter, instruction: Instruction, index: number): void {
  printValue(out, instruction, instruction.operands[index]);
  const { rounding, badRounding } = instruction;
  if (rounding !== '' && !badRounding && index === roundedOperand(instruction)) {
    out.as(Style.Text).text(rounding);
  }
}

function printValue(out: InstructionWriter, instruction: Instruction, operand: Operand): void {
  switch (operand.kind) {
    case OperandKind.Register:
    case OperandKind.Port:
      out.as(Style.Register).text(operand.register);
      return;
    case OperandKind.Memory:
      return printMemory(out, instruction, operand);
    case OperandKind.Immediate:
    case OperandKind.Data:
      return printUnsigned(out, operand.high, operand.low);
    case OperandKind.Target:
      return out.address(operand.high, operand.low);
    case OperandKind.FarPointer:
      printUnsigned(out, 0, operand.high);
      printMark(out, ':');
      return printUnsigned(out, 0, operand.low);
    default:
      out.as(Style.Text).text(operand.kind === OperandKind.One ? '1' : '(bad)');
  }
}

function printMemory(out: InstructionWriter, instruction: Instruction, operand: Operand): void {
  const { broadcast } = instruction;
  const { size, displacement } = operand;
  if (size !== 0) {
    const name = operand.isOctaword ? 'OWORD' : SIZE_NAMES[size];
    out
      .as(Style.Text)
      .text(name)
      .text(broadcast > 0 ? ' BCST ' : ' PTR ');
  }
  const isAbsolute =
    displacement === Displacement.Absolute || displacement === Displacement.Absolute16;
  if (operand.segment !== '' || isAbsolute) {
    out.as(Style.Register).text(operand.segment || 'ds');
    printMark(out, ':');
  }
  if (isAbsolute) printUnsigned(out, operand.high, operand.low);
  else if (displacement === Displacement.Bad) out.as(Style.Text).text('(bad)');
  else printSum(out, operand);
  if (broadcast === BAD_BROADCAST || (broadcast > 0 && !instruction.showsVectorLength)) {
    printBroadcast(out, broadcast);
  }
}

function printSum(out: InstructionWriter, operand: Operand): void {
  const { base, index, scale, displacement, high, low } = operand;
  printMark(out, '[');
  if (base !== '') out.as(Style.Register).text(base);
  if (index !== '') {
    if (base !== '') printMark(out, '+');
    out.as(Style.Register).text(index);
    if (scale !== 0) {
      printMark(out, '*');
      out.as(Style.Number).hex(scale, 1);
    }
  }
  if (displacement === Displacement.Signed && high < 0) {
    printSigned(out, high, low);
  } else if (displacement !== Displacement.None) {
    printMark(out, '+');
    printUnsigned(out, high, low);
  }
  printMark(out, ']');
}
