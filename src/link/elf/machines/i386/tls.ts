/** Thread-local storage, in the GNU dialect. The models and their rewriting are as on x86-64. */
import { R_386 as R } from '../../../../arch/i386/elf-howtos.js';
import { nop } from '../../../../arch/x86/nops.js';
import { word32 } from '../../relocation/fields.js';
import { Base, INVALID, Operand, rule, type Rule, type Site, type Store } from '../machine.js';
import { hasCode, Opcode, putCode } from '../x86/code.js';
import { DESCRIPTOR_CALL, moduleOffset } from '../x86/tls.js';
import { storeAsImmediate } from './got.js';

/** mov %gs:0, %eax */
const LOAD_THREAD_POINTER = [0x65, 0xa1, 0, 0, 0, 0];
/** add $imm32, %eax */
const ADD_OFFSET = [0x81, 0xc0];
/** lea disp32(,%ebx,1), %eax: a byte longer than it need be, to make room for its replacement. */
const INDEXED_ARGUMENT = [0x8d, 0x04, 0x1d];
/** lea 0(%esi,%eiz), %esi */
const FOUR_BYTE_NOP = [0x8d, 0x74, 0x26, 0x00];
/** mov moffs32, %eax  and  mov $imm32, %eax */
const LOAD_EAX = 0xa1;
const SET_EAX = 0xb8;
const EBX = 3;
/** A ModRM byte's mode for a base register and a 32-bit displacement. */
const BASE_AND_DISPLACEMENT = 0x80;
const GENERAL_DYNAMIC_LENGTH = 12;

/** `start` is where the sequence begins, from the field. */
function generalDynamicRules(start: number, gotRegister: (modRm: number) => number) {
  const replace =
    (add: (modRm: number) => number[]): Store =>
    (view, at, value) => {
      const code = [...LOAD_THREAD_POINTER, ...add(view.getUint8(at - 1))];
      putCode(view, at + start, code);
      return word32(view, at + start + code.length, value);
    };
  const addGotEntry = (modRm: number) => [
    Opcode.AddLoad,
    BASE_AND_DISPLACEMENT | gotRegister(modRm),
  ];
  return {
    last: start + GENERAL_DYNAMIC_LENGTH - 1,
    localExec: rule(
      Operand.ThreadOffset,
      Base.Zero,
      4,
      replace(() => ADD_OFFSET),
      { consumesNext: true },
    ),
    initialExec: rule(Operand.InitialExec, Base.Got, 4, replace(addGotEntry), {
      consumesNext: true,
    }),
  };
}

const INDEXED_RULES = generalDynamicRules(-3, () => EBX);
const BASED_RULES = generalDynamicRules(-2, (modRm) => modRm & 7);

function relaxGeneralDynamic(site: Site): Rule | undefined {
  if (!site.isExecutable) return undefined;
  const isIndexed = hasCode(site, -3, INDEXED_ARGUMENT);
  const { last, localExec, initialExec } = isIndexed ? INDEXED_RULES : BASED_RULES;
  if ((!isIndexed && site.byte(-2) !== Opcode.Lea) || site.byte(last) < 0) return INVALID;
  return site.isPreemptible ? initialExec : localExec;
}

/** For a direct call of ___tls_get_addr, which is five bytes, and an indirect one, which is six. */
const [DIRECT_TO_LOCAL_EXEC, INDIRECT_TO_LOCAL_EXEC] = [1, 2].map((padding) => {
  const store: Store = (view, at) => {
    putCode(view, at - 2, [...LOAD_THREAD_POINTER, ...nop(padding), ...FOUR_BYTE_NOP]);
    return true;
  };
  return rule(Operand.None, Base.Zero, 4, store, { consumesNext: true });
});

function relaxLocalDynamic(site: Site): Rule | undefined {
  if (!site.isExecutable) return undefined;
  const isDirect = site.byte(4) === Opcode.Call;
  if (site.byte(-2) !== Opcode.Lea || site.byte(isDirect ? 8 : 9) < 0) return INVALID;
  return isDirect ? DIRECT_TO_LOCAL_EXEC : INDIRECT_TO_LOCAL_EXEC;
}

/** mov or add from the GOT entry, or lea of the descriptor  →  the same with $x@ntpoff */
const IMMEDIATE_OFFSET = rule(Operand.ThreadOffset, Base.Zero, 4, storeAsImmediate);

const IMMEDIATE_OFFSET_IN_EAX = rule(Operand.ThreadOffset, Base.Zero, 4, (view, at, value) => {
  view.setUint8(at - 1, SET_EAX);
  return word32(view, at, value);
});

function relaxInitialExec(site: Site, isAbsolute: boolean): Rule | undefined {
  if (!site.isExecutable || site.isPreemptible) return undefined;
  if (isAbsolute && site.byte(-1) === LOAD_EAX) return IMMEDIATE_OFFSET_IN_EAX;
  const opcode = site.byte(-2);
  return opcode === Opcode.MoveLoad || opcode === Opcode.AddLoad ? IMMEDIATE_OFFSET : undefined;
}

/** lea x@tlsdesc(%base), %reg  →  mov x@gotntpoff(%base), %reg */
const DESCRIPTOR_TO_INITIAL_EXEC = rule(Operand.InitialExec, Base.Got, 4, (view, at, value) => {
  view.setUint8(at - 2, Opcode.MoveLoad);
  return word32(view, at, value);
});

function relaxDescriptor(site: Site): Rule | undefined {
  if (!site.isExecutable) return undefined;
  if (site.byte(-2) !== Opcode.Lea) return INVALID;
  return site.isPreemptible ? DESCRIPTOR_TO_INITIAL_EXEC : IMMEDIATE_OFFSET;
}

const viaGot = (operand: Operand, refine: Rule['refine']) =>
  rule(operand, Base.Got, 4, word32, { refine });

export const TLS_RULES: Partial<Record<R, Rule>> = {
  [R.TLS_GD]: viaGot(Operand.GeneralDynamic, relaxGeneralDynamic),
  [R.TLS_LDM]: viaGot(Operand.LocalDynamic, relaxLocalDynamic),
  [R.TLS_GOTIE]: viaGot(Operand.InitialExec, (site) => relaxInitialExec(site, false)),
  [R.TLS_IE]: rule(Operand.InitialExec, Base.Zero, 4, word32, {
    refine: (site) => relaxInitialExec(site, true),
  }),
  [R.TLS_GOTDESC]: viaGot(Operand.Descriptor, relaxDescriptor),
  [R.TLS_DESC_CALL]: DESCRIPTOR_CALL,
  [R.TLS_LE]: rule(Operand.ThreadOffset, Base.Zero, 4, word32),
  [R.TLS_LE_32]: rule(Operand.ThreadOffset, Base.Zero, 4, (view, at, value) =>
    word32(view, at, -value),
  ),
  [R.TLS_LDO_32]: moduleOffset(4, word32),
};
