/** What i386 and x86-64 share in reading and writing machine code. */
import type { Site } from '../machine.js';

export enum Opcode {
  AddLoad = 0x03,
  AddressSize = 0x67,
  ArithmeticImmediate = 0x81,
  Test = 0x85,
  MoveLoad = 0x8b,
  Lea = 0x8d,
  Nop = 0x90,
  MoveImmediate = 0xc7,
  Call = 0xe8,
  Jump = 0xe9,
  TestImmediate = 0xf7,
  Indirect = 0xff,
}

/** The `reg` field of `Opcode.Indirect`. */
export const INDIRECT_CALL = 2;
export const INDIRECT_JUMP = 4;

export const regField = (modRm: number): number => (modRm >> 3) & 7;

/** A ModRM byte whose operand is a bare displacement: absolute on i386, RIP-relative on x86-64. */
export const isBareDisplacement = (modRm: number): boolean => (modRm & 0xc7) === 0x05;

/** The ModRM byte of an immediate form that works on the register that `modRm` loads. */
const onLoadedRegister = (modRm: number, extension = 0): number =>
  0xc0 | (extension << 3) | regField(modRm);

/** `adc`, `add`, `and`, `cmp`, `or`, `sbb`, `sub` or `xor` from memory to a register. */
export const isArithmeticLoad = (opcode: number): boolean => (opcode & 0xc7) === Opcode.AddLoad;

export const int32 = (value: number): number[] =>
  [0, 8, 16, 24].map((shift) => (value >> shift) & 0xff);

export function hasCode(site: Site, delta: number, code: readonly number[]): boolean {
  return code.every((byte, index) => site.byte(delta + index) === byte);
}

export function putCode(view: DataView, at: number, code: readonly number[]): void {
  code.forEach((byte, index) => view.setUint8(at + index, byte));
}

/** Turns the load from memory whose field is at `at` into the same operation on an immediate. */
export function loadToImmediate(view: DataView, at: number): void {
  const [opcode, modRm] = [view.getUint8(at - 2), view.getUint8(at - 1)];
  if (isArithmeticLoad(opcode)) {
    putCode(view, at - 2, [Opcode.ArithmeticImmediate, onLoadedRegister(modRm, regField(opcode))]);
  } else {
    putCode(view, at - 2, [
      opcode === Opcode.Test ? Opcode.TestImmediate : Opcode.MoveImmediate,
      onLoadedRegister(modRm),
    ]);
  }
}
