/** Node 20's V8, which has no tier between its baseline and its slow optimizing compiler. */
const TUNED_V8 = '11.';

/** Flags differ between versions, so only the one that they were measured with is tuned. */
function setFlags(...flags: string[]): void {
  if (!process.versions.v8?.startsWith(TUNED_V8)) return;
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  for (const flag of flags) setFlagsFromString(flag);
}

export function tuneForDisassembly(): void {
  setFlags(
    // A decoder is one deep tree of calls. Compiled as a whole, it is ready only late in a listing.
    '--max-inlined-bytecode-size=100',
    // Little survives a line, so a larger nursery would only touch fresh memory.
    '--semi-space-growth-factor=1',
  );
}

/** The time goes to hundreds of functions, and inlining them costs more than it ever gives back. */
export function tuneForArchiveEdits(): void {
  setFlags('--no-turbo-inlining');
}
