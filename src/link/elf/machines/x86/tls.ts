/** The TLS rules that i386 and x86-64 share. */
import { nop } from '../../../../arch/x86/nops.js';
import { Base, IGNORE, INVALID, Operand, rule, type Rule, type Store } from '../machine.js';
import { hasCode, putCode } from './code.js';

/** call *(%eax), or call *(%rax) */
const CALL_DESCRIPTOR = [0xff, 0x10];

const DROP_CALL = rule(Operand.None, Base.Zero, 0, (view, at) => {
  putCode(view, at, nop(CALL_DESCRIPTOR.length));
  return true;
});

/** In a program, the instruction before this call was rewritten to give the call's result. */
export const DESCRIPTOR_CALL = rule(Operand.None, Base.Zero, 0, IGNORE.store, {
  refine: (site) =>
    !site.isExecutable ? undefined : hasCode(site, 0, CALL_DESCRIPTOR) ? DROP_CALL : INVALID,
});

/** In a program, the module's base that this is added to was replaced by the thread pointer. */
export function moduleOffset(size: number, store: Store): Rule {
  const fromThreadPointer = rule(Operand.ThreadOffset, Base.Zero, size, store);
  return rule(Operand.ModuleOffset, Base.Zero, size, store, {
    refine: (site) => (site.isExecutable ? fromThreadPointer : undefined),
  });
}
