/**
 * Node 20's V8 has no tier between its baseline and its slow optimizing compiler. It compiles a deep
 * tree of calls as a whole, which is then ready only when a job is nearly over. Flags differ between
 * versions, so only the one that they were measured with is tuned.
 */
const TUNED_V8 = '11.';

/** Little survives a record or a line, so a larger nursery would only touch fresh memory. */
const SMALL_NURSERY = '--semi-space-growth-factor=1';

const FLAGS = {
  disassembly: ['--max-inlined-bytecode-size=100', SMALL_NURSERY],
  link: ['--max-inlined-bytecode-size=60', '--no-turbo-loop-peeling', SMALL_NURSERY],
  symbols: ['--max-inlined-bytecode-size-cumulative=200', SMALL_NURSERY],
  // The time goes to hundreds of functions, and inlining them costs more than it ever gives back.
  archiveEdits: ['--no-turbo-inlining'],
};

/** It takes some milliseconds, which the smallest jobs do not win back. */
export function tuneEngineFor(job: keyof typeof FLAGS): void {
  if (!process.versions.v8?.startsWith(TUNED_V8)) return;
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  for (const flag of FLAGS[job]) setFlagsFromString(flag);
}
