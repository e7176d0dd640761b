/** The parts of the ABI that i386 and x86-64 share. */
import { alignUp } from '../../../../bytes/numbers.js';
import type { ElfOptions } from '../../options.js';
import type { LinkMachine } from '../machine.js';

/** The property types come in three ranges, each merged its own way. */
const AND_PROPERTIES = 0xc0000002;
const OR_PROPERTIES = 0xc0008000;
const OR_AND_PROPERTIES = 0xc0010000;
const PROPERTIES_END = 0xc0018000;

const FEATURE_1_AND = AND_PROPERTIES;
const FEATURE_IBT = 1;
const FEATURE_SHSTK = 2;

/** Whether indirect branches must land on `endbr`, so that the PLT needs them too. */
export function tracksBranches(
  properties: ReadonlyMap<number, number>,
  options: ElfOptions,
): boolean {
  return options.branchTrackingPlt || ((properties.get(FEATURE_1_AND) ?? 0) & FEATURE_IBT) !== 0;
}

/** The folders of a Debian-style system, and then the traditional ones. */
export function libraryPaths(triple: string, suffix: string): string[] {
  const under = (name: string) => ['/usr/local', '', '/usr'].map((prefix) => `=${prefix}/${name}`);
  return [`lib/${triple}`, `lib${suffix}`, 'lib'].flatMap(under);
}

export const X86_ABI = {
  pageSize: 0x1000,
  // TLS variant II: the block ends at the thread pointer.
  threadPointer: (start, size, alignment) => alignUp(start + size, alignment),
  propertyMerge(type) {
    if (type < AND_PROPERTIES || type >= PROPERTIES_END) return undefined;
    return type < OR_PROPERTIES ? 'and' : type < OR_AND_PROPERTIES ? 'or' : 'or-if-in-all';
  },
  forcedProperties: ({ branchTracking, shadowStack }) => [
    [FEATURE_1_AND, (branchTracking ? FEATURE_IBT : 0) | (shadowStack ? FEATURE_SHSTK : 0)],
  ],
} satisfies Partial<LinkMachine>;
