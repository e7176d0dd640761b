/** What VEX and EVEX add to an instruction besides its operands. */
import { type Encoding, LENGTH_512, MOD_REGISTER, Scheme } from './encoding.js';
import { Bank, Flag, type Form, Indexing, Size } from './form.js';
import { type Instruction, type Operand, OperandKind } from './instruction.js';
import { Rex } from './prefixes.js';

const ROUNDING = ['{rn-sae}', '{rd-sae}', '{ru-sae}', '{rz-sae}'];
const BAD_ROUNDING = ['{rn-bad}', '{rd-bad}', '{ru-bad}', '{rz-bad}'];

/** Sets the mask and the rounding mode. */
export function addMaskAndRounding(encoding: Encoding, instruction: Instruction): void {
  const { flags, roundingMode } = encoding;
  instruction.mask = encoding.mask;
  instruction.zeroing = encoding.zeroing;
  if (!encoding.evexB || encoding.mod !== MOD_REGISTER) return;
  instruction.badRounding = (flags & (Flag.Rounding | Flag.SuppressExceptions)) === 0;
  if (instruction.badRounding) instruction.rounding = BAD_ROUNDING[roundingMode];
  else instruction.rounding = flags & Flag.Rounding ? ROUNDING[roundingMode] : '{sae}';
}

/** Whether a register of `form` has a size that only this vector length would give it. */
export function showsVectorLength({ vectorLength }: Encoding, form: Form): boolean {
  return form.operands.some(
    ({ bank, size, memorySize }) =>
      bank === Bank.Vector &&
      memorySize !== size &&
      (size === Size.Vector || (size === Size.HalfVector && vectorLength === LENGTH_512)),
  );
}

/** The word that tells an assembler to choose this encoding over its usual one; '' for none. */
export function encodingTag(encoding: Encoding): string {
  if (encoding.flags & Flag.TagVex) return '{vex}';
  const needsEvex =
    encoding.mask !== 0 ||
    encoding.evexB ||
    encoding.vectorLength >= LENGTH_512 ||
    encoding.regHigh + encoding.vvvvHigh !== 0 ||
    (encoding.mod === MOD_REGISTER && (encoding.rex & Rex.X) !== 0);
  return encoding.flags & Flag.TagEvex && !needsEvex ? '{evex}' : '';
}

/** Marks the operands at fault, in an instruction whose registers must differ. */
export function markClashes(encoding: Encoding, form: Form, instruction: Instruction): void {
  const operands = instruction.operands.slice(0, instruction.operandCount);
  const numbers = operands.map(registerNumber);
  const isShared = (at: number) =>
    numbers.some((each, other) => other !== at && each === numbers[at]);
  if (encoding.scheme !== Scheme.Evex) {
    operands.forEach((operand, at) => (operand.clashes = isShared(at)));
  } else if (form.operands.every(({ indexing }) => indexing === Indexing.Plain)) {
    // A complex product: only the destination must differ from the others.
    if (isShared(0)) operands[0].kind = OperandKind.Bad;
  } else {
    // A gather or scatter, which also needs a mask that merges.
    operands[0].clashes = encoding.mask === 0 || encoding.zeroing;
    operands[1].clashes =
      operands[1].kind === OperandKind.Memory && isShared(1) && !encoding.options.intel;
  }
}

/** The number of a register or of a vector index; NaN, which equals nothing, if there is neither. */
function registerNumber({ kind, index, number }: Operand): number {
  const isNumbered =
    kind === OperandKind.Memory ? index.includes('mm') : kind === OperandKind.Register;
  return isNumbered ? number : NaN;
}
