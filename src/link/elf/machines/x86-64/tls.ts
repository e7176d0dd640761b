/**
 * Thread-local storage. A program's own variables are at a fixed offset from the thread pointer
 * (local exec), and those of its libraries at one that the loader puts in the GOT (initial exec).
 * So in a program the general sequences are rewritten to one of these two.
 */
import { R_X86_64 as R } from '../../../../arch/x86-64/elf-howtos.js';
import { nop } from '../../../../arch/x86/nops.js';
import { signed32, word64 } from '../../relocation/fields.js';
import { Base, INVALID, Operand, rule, type Rule, type Site, type Store } from '../machine.js';
import { hasCode, isBareDisplacement, Opcode, putCode } from '../x86/code.js';
import { DESCRIPTOR_CALL, moduleOffset } from '../x86/tls.js';
import { END_OF_FIELD, storeAsImmediate } from './got.js';

/** mov %fs:0, %rax */
const LOAD_THREAD_POINTER = [0x64, 0x48, 0x8b, 0x04, 0x25, 0, 0, 0, 0];
/** lea disp32(%rax), %rax */
const ADD_OFFSET = [0x48, 0x8d, 0x80];
/** add disp32(%rip), %rax */
const ADD_GOT_ENTRY = [0x48, 0x03, 0x05];
/** lea disp32(%rip), %rdi */
const LOAD_ARGUMENT = [0x48, 0x8d, 0x3d];
/** movabs $__tls_get_addr@PLTOFF, %rax: how the large code model starts its call. */
const LARGE_CALL = [0x48, 0xb8];

/** A call of __tls_get_addr with its argument: where it starts from the field, and its length. */
interface Sequence {
  readonly start: number;
  readonly length: number;
}

/** Padded with prefixes to make room for its replacement. */
const GENERAL: Sequence = { start: -4, length: 16 };
const LARGE: Sequence = { start: -3, length: 22 };
const LOCAL: Sequence = { start: -3, length: 12 };
/** With `call *__tls_get_addr@GOTPCREL(%rip)`. */
const LOCAL_INDIRECT: Sequence = { start: -3, length: 13 };

function isAt(site: Site, { start, length }: Sequence): boolean {
  return (
    hasCode(site, -3, LOAD_ARGUMENT) && site.byte(start) >= 0 && site.byte(start + length - 1) >= 0
  );
}

/** Replaces a sequence by `code`, then `fieldSize` bytes, then a no-op; returns where the field is. */
function replace(
  view: DataView,
  at: number,
  { start, length }: Sequence,
  code: number[],
  fieldSize: number,
): number {
  const field = at + start + code.length;
  const rest = length - code.length - fieldSize;
  putCode(view, at + start, code);
  if (rest > 0)
    putCode(view, field + fieldSize, rest > 10 ? [...nop(rest - 10), ...nop(10)] : nop(rest));
  return field;
}

function generalDynamicRules(sequence: Sequence) {
  const toLocalExec: Store = (view, at, value) =>
    signed32(
      view,
      replace(view, at, sequence, [...LOAD_THREAD_POINTER, ...ADD_OFFSET], 4),
      value - END_OF_FIELD,
    );
  const toInitialExec: Store = (view, at, value) => {
    const field = replace(view, at, sequence, [...LOAD_THREAD_POINTER, ...ADD_GOT_ENTRY], 4);
    return signed32(view, field, value - (field - at));
  };
  return {
    sequence,
    localExec: rule(Operand.ThreadOffset, Base.Zero, 4, toLocalExec, { consumesNext: true }),
    initialExec: rule(Operand.InitialExec, Base.Place, 4, toInitialExec, { consumesNext: true }),
  };
}

const GENERAL_RULES = generalDynamicRules(GENERAL);
const LARGE_RULES = generalDynamicRules(LARGE);

function relaxGeneralDynamic(site: Site): Rule | undefined {
  if (!site.isExecutable) return undefined;
  const { sequence, localExec, initialExec } = hasCode(site, 4, LARGE_CALL)
    ? LARGE_RULES
    : GENERAL_RULES;
  if (!isAt(site, sequence)) return INVALID;
  return site.isPreemptible ? initialExec : localExec;
}

const LOCAL_DYNAMIC_RULES = new Map(
  [LOCAL, LOCAL_INDIRECT, LARGE].map((sequence) => {
    const store: Store = (view, at) => replace(view, at, sequence, LOAD_THREAD_POINTER, 0) > 0;
    return [sequence, rule(Operand.None, Base.Zero, 4, store, { consumesNext: true })];
  }),
);

function relaxLocalDynamic(site: Site): Rule | undefined {
  if (!site.isExecutable) return undefined;
  const sequence =
    site.byte(4) === Opcode.Call ? LOCAL : hasCode(site, 4, LARGE_CALL) ? LARGE : LOCAL_INDIRECT;
  return isAt(site, sequence) ? LOCAL_DYNAMIC_RULES.get(sequence) : INVALID;
}

/** mov or add x@gottpoff(%rip), %reg; or lea x@tlsdesc(%rip), %reg  →  the same with $x@tpoff */
const IMMEDIATE_OFFSET = rule(Operand.ThreadOffset, Base.Zero, 4, storeAsImmediate);

const isWideLoad = (site: Site) =>
  (site.byte(-3) & 0xf8) === 0x48 && isBareDisplacement(site.byte(-1));

function relaxInitialExec(site: Site): Rule | undefined {
  const opcode = site.byte(-2);
  const isKnown = isWideLoad(site) && (opcode === Opcode.MoveLoad || opcode === Opcode.AddLoad);
  return site.isExecutable && !site.isPreemptible && isKnown ? IMMEDIATE_OFFSET : undefined;
}

/** lea x@tlsdesc(%rip), %reg  →  mov x@gottpoff(%rip), %reg */
const DESCRIPTOR_TO_INITIAL_EXEC = rule(Operand.InitialExec, Base.Place, 4, (view, at, value) => {
  view.setUint8(at - 2, Opcode.MoveLoad);
  return signed32(view, at, value);
});

function relaxDescriptor(site: Site): Rule | undefined {
  if (!site.isExecutable) return undefined;
  if (!isWideLoad(site) || site.byte(-2) !== Opcode.Lea) return INVALID;
  return site.isPreemptible ? DESCRIPTOR_TO_INITIAL_EXEC : IMMEDIATE_OFFSET;
}

const viaGot = (operand: Operand, refine: Rule['refine']) =>
  rule(operand, Base.Place, 4, signed32, { refine });

export const TLS_RULES: Partial<Record<R, Rule>> = {
  [R.TLSGD]: viaGot(Operand.GeneralDynamic, relaxGeneralDynamic),
  [R.TLSLD]: viaGot(Operand.LocalDynamic, relaxLocalDynamic),
  [R.GOTTPOFF]: viaGot(Operand.InitialExec, relaxInitialExec),
  [R.GOTPC32_TLSDESC]: viaGot(Operand.Descriptor, relaxDescriptor),
  [R.TLSDESC_CALL]: DESCRIPTOR_CALL,
  [R.TPOFF32]: rule(Operand.ThreadOffset, Base.Zero, 4, signed32),
  [R.TPOFF64]: rule(Operand.ThreadOffset, Base.Zero, 8, word64),
  [R.DTPOFF32]: moduleOffset(4, signed32),
  [R.DTPOFF64]: moduleOffset(8, word64),
};
