/** Call frame instructions for the PLT. They are the same on both machines, but for sizes and names. */
import type { PltUnwind } from '../machine.js';

const DW_CFA = {
  advanceLoc: 0x40,
  offset: 0x80,
  defCfa: 0x0c,
  defCfaOffset: 0x0e,
  defCfaExpression: 0x0f,
};
const DW_OP = { and: 0x1a, plus: 0x22, shl: 0x24, ge: 0x2a, lit: 0x30, breg: 0x70 };
const ENTRY_SIZE = 16;
const HEADER_PUSH_SIZE = 6;

/** DWARF's numbers for the two registers. */
export interface Registers {
  readonly stack: number;
  readonly instruction: number;
}

/** `pushEnd` is where in a lazy entry its push has been done. */
export function pltUnwind(
  { stack, instruction }: Registers,
  word: number,
  pushEnd: number,
): PltUnwind {
  // sp + word + ((ip % 16 >= pushEnd) * word)
  const frame = [
    [DW_OP.breg + stack, word],
    [DW_OP.breg + instruction, 0, DW_OP.lit + ENTRY_SIZE - 1, DW_OP.and],
    [DW_OP.lit + pushEnd, DW_OP.ge, DW_OP.lit + Math.log2(word), DW_OP.shl, DW_OP.plus],
  ].flat();
  return {
    returnColumn: instruction,
    onEntry: [DW_CFA.defCfa, stack, word, DW_CFA.offset + instruction, 1],
    lazy: [
      [DW_CFA.defCfaOffset, 2 * word, DW_CFA.advanceLoc + HEADER_PUSH_SIZE],
      [DW_CFA.defCfaOffset, 3 * word, DW_CFA.advanceLoc + ENTRY_SIZE - HEADER_PUSH_SIZE],
      [DW_CFA.defCfaExpression, frame.length, ...frame],
    ].flat(),
  };
}
