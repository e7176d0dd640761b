/** Instructions that go through the GOT, rewritten to reach a near symbol directly. */
import { signed32 } from '../../relocation/fields.js';
import { Base, Operand, rule, type Rule, type Site, type Store } from '../machine.js';
import {
  INDIRECT_CALL,
  INDIRECT_JUMP,
  isArithmeticLoad,
  isBareDisplacement,
  loadToImmediate,
  Opcode,
  putCode,
  regField,
} from '../x86/code.js';

/** The addend of a displacement that ends its instruction. */
export const END_OF_FIELD = -4;

const REX_R = 0x04;
const REX_B = 0x01;

/** Makes a 64-bit load from memory an operation on an immediate, whose register is in `rm`. */
export const storeAsImmediate: Store = (view, at, value) => {
  const rex = view.getUint8(at - 3);
  view.setUint8(at - 3, (rex & ~(REX_R | REX_B)) | (rex & REX_R ? REX_B : 0));
  loadToImmediate(view, at);
  return signed32(view, at, value - END_OF_FIELD);
};

/** mov x@GOTPCREL(%rip), %reg  →  lea x(%rip), %reg */
const LEA = rule(Operand.Symbol, Base.Place, 4, (view, at, value) => {
  view.setUint8(at - 2, Opcode.Lea);
  return signed32(view, at, value);
});

/** call *x@GOTPCREL(%rip)  →  addr32 call x */
const CALL = rule(Operand.Symbol, Base.Place, 4, (view, at, value) => {
  putCode(view, at - 2, [Opcode.AddressSize, Opcode.Call]);
  return signed32(view, at, value);
});

/** jmp *x@GOTPCREL(%rip)  →  jmp x; nop */
const JUMP = rule(Operand.Symbol, Base.Place, 4, (view, at, value) => {
  view.setUint8(at - 2, Opcode.Jump);
  view.setUint8(at + 3, Opcode.Nop);
  return signed32(view, at - 1, value + 1);
});

/** cmp x@GOTPCREL(%rip), %reg  →  cmp $x, %reg; and likewise test and the other arithmetic. */
const IMMEDIATE = rule(Operand.Symbol, Base.Zero, 4, storeAsImmediate);

function relax(site: Site, hasRex: boolean): Rule | undefined {
  const opcode = site.byte(-2);
  const modRm = site.byte(-1);
  // Another addend reads half of the GOT entry.
  if (!site.isNear || site.addend !== END_OF_FIELD || !isBareDisplacement(modRm)) return undefined;
  if (opcode === Opcode.MoveLoad) return LEA;
  if (hasRex) {
    const takesImmediate = opcode === Opcode.Test || isArithmeticLoad(opcode);
    return takesImmediate && !site.isPic && site.byte(-3) >= 0 ? IMMEDIATE : undefined;
  }
  if (opcode !== Opcode.Indirect) return undefined;
  return regField(modRm) === INDIRECT_CALL
    ? CALL
    : regField(modRm) === INDIRECT_JUMP
      ? JUMP
      : undefined;
}

export function relaxableGotLoad(hasRex: boolean): Rule {
  return rule(Operand.GotEntry, Base.Place, 4, signed32, { refine: (site) => relax(site, hasRex) });
}
