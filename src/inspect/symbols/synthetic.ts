/** Symbols that are in no table, worked out from the code: `name@plt` above all. */
import { buildSymbolTable } from '../../model/builders.js';
import type { ObjectFile } from '../../model/object-file.js';
import type { SymbolTable } from '../../model/symbol.js';
import {
  aarch64Stubs,
  armStubs,
  mipsStubs,
  riscvStubs,
  s390Stubs,
  sparcStubs,
} from './plt/risc.js';
import { powerpc64Symbols, powerpcStubs } from './plt/powerpc.js';
import type { StubFinder } from './plt/stubs.js';
import { x86Stubs } from './plt/x86.js';

const FINDERS: Partial<Record<string, StubFinder>> = {
  'x86-64': x86Stubs,
  i386: x86Stubs,
  aarch64: aarch64Stubs,
  arm: armStubs,
  mips: mipsStubs,
  powerpc: powerpcStubs,
  powerpc64: powerpc64Symbols,
  riscv: riscvStubs,
  s390: s390Stubs,
  sparc: sparcStubs,
};

/** `listed` are the symbols that these are to be shown beside, and need not repeat. */
export function syntheticSymbols(file: ObjectFile, listed?: SymbolTable): SymbolTable {
  const find = file.format === 'elf' ? FINDERS[file.machine.name] : undefined;
  return buildSymbolTable(find?.(file, listed) ?? [], file.sections);
}
