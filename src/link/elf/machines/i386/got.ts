/** Instructions that go through the GOT, and their rewriting to reach a near symbol directly. */
import { word32 } from '../../relocation/fields.js';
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

/** Without a base register, the same type means the entry's address and not its offset. */
const ENTRY_ADDRESS = rule(Operand.GotEntry, Base.Zero, 4, word32);

/** mov x@GOT(%base), %reg  →  lea x@GOTOFF(%base), %reg */
const LEA = rule(Operand.Symbol, Base.Got, 4, (view, at, value) => {
  view.setUint8(at - 2, Opcode.Lea);
  return word32(view, at, value);
});

export const storeAsImmediate: Store = (view, at, value) => {
  loadToImmediate(view, at);
  return word32(view, at, value);
};

/** mov x@GOT(%base), %reg  →  mov $x, %reg; and likewise test and arithmetic. */
const IMMEDIATE = rule(Operand.Symbol, Base.Zero, 4, storeAsImmediate);

/** call *x@GOT(%base)  →  addr32 call x */
const CALL = rule(Operand.Symbol, Base.Place, 4, (view, at, value) => {
  putCode(view, at - 2, [Opcode.AddressSize, Opcode.Call]);
  return word32(view, at, value - 4);
});

/** jmp *x@GOT(%base)  →  jmp x; nop */
const JUMP = rule(Operand.Symbol, Base.Place, 4, (view, at, value) => {
  view.setUint8(at - 2, Opcode.Jump);
  view.setUint8(at + 3, Opcode.Nop);
  return word32(view, at - 1, value - 3);
});

function chooseBase(site: Site): Rule | undefined {
  return isBareDisplacement(site.byte(-1)) ? ENTRY_ADDRESS : undefined;
}

function relax(site: Site): Rule | undefined {
  if (!site.isNear || site.addend !== 0) return undefined;
  const opcode = site.byte(-2);
  const modRm = site.byte(-1);
  if (opcode === Opcode.Indirect) {
    return regField(modRm) === INDIRECT_CALL
      ? CALL
      : regField(modRm) === INDIRECT_JUMP
        ? JUMP
        : undefined;
  }
  if (site.isPic) return opcode === Opcode.MoveLoad && !isBareDisplacement(modRm) ? LEA : undefined;
  return opcode === Opcode.MoveLoad || opcode === Opcode.Test || isArithmeticLoad(opcode)
    ? IMMEDIATE
    : undefined;
}

export const GOT_LOAD = rule(Operand.GotEntry, Base.Got, 4, word32, { refine: chooseBase });

export const RELAXABLE_GOT_LOAD = rule(Operand.GotEntry, Base.Got, 4, word32, {
  refine: (site) => relax(site) ?? chooseBase(site),
});
