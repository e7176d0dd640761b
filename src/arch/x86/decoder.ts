import {
  type Decoder,
  type InstructionParts,
  type InstructionWriter,
  joinHalves,
  type OperandValue,
  type TextCapture,
} from '../decoder.js';
import { ATT } from './att.js';
import { InstructionReader } from './decode.js';
import { Displacement, type Instruction, type Operand, OperandKind } from './instruction.js';
import { INTEL } from './intel.js';
import type { X86Options } from './options.js';
import { printInstruction, printItem, type Syntax } from './syntax.js';

/** The disassembler for 16, 32 and 64-bit x86. */
export class X86Decoder implements Decoder {
  readonly bytesPerLine = 7;
  readonly bytesPerGroup = 1;
  readonly addressBits: 32 | 64;
  private readonly reader: InstructionReader;
  private readonly syntax: Syntax;

  constructor(options: X86Options) {
    this.addressBits = options.mode === 8 ? 64 : 32;
    this.reader = new InstructionReader(options);
    this.syntax = options.intel ? INTEL : ATT;
  }

  decode(code: Uint8Array, offset: number, end: number, high: number, low: number): number {
    this.reader.read(code, offset, end, high, low);
    return this.reader.instruction.length;
  }

  stemLength(): number {
    return this.reader.stemLength();
  }

  print(out: InstructionWriter): void {
    printInstruction(out, this.reader.instruction, this.syntax);
  }

  describe(capture: TextCapture): InstructionParts {
    const { instruction } = this.reader;
    const order: number[] = [];
    this.syntax.arrange(instruction, order);
    const operands = order.map((index) => ({
      ...(index < 0 ? OTHER : valueOf(instruction, instruction.operands[index])),
      text: capture((out) => printItem(out, instruction, this.syntax, index)),
    }));
    const target = instruction.find(OperandKind.Target);
    const mnemonic = instruction.mnemonic + instruction.suffix;
    const hasFault = [mnemonic, ...operands.map(({ text }) => text)].some((text) =>
      FAULT.test(text),
    );
    return {
      valid: instruction.valid && !hasFault,
      prefixes: instruction.prefixes.slice(0, instruction.prefixCount),
      mnemonic,
      operands,
      flow: instruction.flow,
      target: target && joinHalves(target.high, target.low),
    };
  }
}

const OTHER = { kind: 'other' } as const;
/** The ways in which a listing marks a part that is wrongly encoded. */
const FAULT = /bad[)}]/;
/** The names of an index that is always zero. */
const NO_INDEX = ['', 'eiz', 'riz'];

function valueOf(instruction: Instruction, operand: Operand): OperandValue {
  switch (operand.kind) {
    case OperandKind.Register:
    case OperandKind.Port:
      return { kind: 'register', register: operand.register };
    case OperandKind.Immediate:
    case OperandKind.Data:
      return { kind: 'immediate', value: joinHalves(operand.high, operand.low) };
    case OperandKind.One:
      return { kind: 'immediate', value: 1n };
    case OperandKind.Target:
      return { kind: 'address', address: joinHalves(operand.high, operand.low) };
    case OperandKind.Memory:
      return operand.displacement === Displacement.Bad ? OTHER : memoryValue(instruction, operand);
    default:
      return OTHER;
  }
}

function memoryValue(instruction: Instruction, operand: Operand): OperandValue {
  const { hasReference, referenceHigh, referenceLow } = instruction;
  const hasIndex = !NO_INDEX.includes(operand.index);
  const displacement = joinHalves(operand.high, operand.low);
  const isAbsolute = operand.displacement === Displacement.Absolute;
  return {
    kind: 'memory',
    segment: operand.segment || undefined,
    base: operand.base || undefined,
    index: hasIndex ? operand.index : undefined,
    scale: hasIndex ? operand.scale || 1 : undefined,
    displacement: isAbsolute ? displacement : BigInt.asIntN(64, displacement),
    size: operand.size || undefined,
    address: hasReference ? joinHalves(referenceHigh, referenceLow) : undefined,
  };
}
