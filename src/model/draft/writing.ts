/** What the writers of all formats need from a draft. */
import { hex } from '../../bytes/numbers.js';
import { MemorySource, type ByteSource } from '../../bytes/source.js';
import { writeField } from '../howto.js';
import type { Draft } from './draft.js';
import type { DraftRelocation, DraftSection } from './section.js';
import type { DraftSymbol } from './symbol.js';

/** A section's contents for a format that keeps each addend, plus any `pcBias`, in its field. */
export function contentsWithAddends(draft: Draft, section: DraftSection): ByteSource {
  return contentsWithFields(draft, section, (relocation) => {
    const { howto, addend } = relocation;
    const value = addend + BigInt(howto.pcBias ?? 0);
    const bits = howto.size * 8;
    if (BigInt.asIntN(bits, value) === value || BigInt.asUintN(bits, value) === value) return value;
    throw relocationError(draft, section, relocation, `cannot hold the addend ${addend}`);
  });
}

/** A section's contents with a value of the caller's choice in each relocation's field. */
export function contentsWithFields(
  draft: Draft,
  section: DraftSection,
  valueOf: (relocation: DraftRelocation) => bigint,
): ByteSource {
  const { contents, relocations, size } = section;
  if (relocations.length === 0) return contents;
  const stored = contents.read(0, contents.size);
  const bytes = new Uint8Array(Math.max(size, stored.length));
  bytes.set(stored);
  for (const relocation of relocations) {
    const { offset, howto } = relocation;
    checkRelocation(draft, section, relocation);
    writeField(bytes, offset, howto, draft.target.machine.endianness, valueOf(relocation));
  }
  return new MemorySource(bytes, section.name);
}

/** Throws unless a section's alignment is a power of two. */
export function checkAlignment(draft: Draft, { name, alignment }: DraftSection): void {
  if (alignment >= 1 && Number.isInteger(Math.log2(alignment))) return;
  throw draft.error('unsupported', `the alignment of section ${name} is not a power of two`);
}

/** Throws unless a relocation's field is inside its section. */
export function checkRelocation(
  draft: Draft,
  section: DraftSection,
  relocation: DraftRelocation,
): void {
  const { offset, howto } = relocation;
  if (offset >= 0 && offset + howto.size <= section.size) return;
  throw relocationError(draft, section, relocation, 'is outside the section');
}

/** An error for the caller to throw. `fault` continues "relocation TYPE at PLACE". */
export function relocationError(
  draft: Draft,
  section: DraftSection,
  { offset, howto }: DraftRelocation,
  fault: string,
) {
  const place = `${section.name}+0x${hex(offset)}`;
  return draft.error('unsupported', `relocation ${howto.name} at ${place} ${fault}`);
}

/** The error for a symbol that `user` refers to, and that is not among the draft's. */
export function missingSymbolError(draft: Draft, symbol: DraftSymbol, user: DraftSection) {
  const reason = `symbol \`${symbol.name}' required but not present: ${user.name} refers to it`;
  return draft.error('unsupported', reason);
}
