/** The bytes that an object's section is written with. */
import { concatBytes, viewOf } from '../../../bytes/arrays.js';
import { mapUlebList } from '../../../bytes/leb128.js';
import { encodeName } from '../../../bytes/names.js';
import { alignmentPower } from '../../../bytes/numbers.js';
import { MemorySource, type ByteSource } from '../../../bytes/source.js';
import { ByteWriter } from '../../../bytes/writer.js';
import type { Draft } from '../../../model/draft/draft.js';
import { DraftSection } from '../../../model/draft/section.js';
import { contentsWithAddends } from '../../../model/draft/writing.js';
import { SectionFlag } from '../../../model/flags.js';
import { zdebugSize } from '../../compression/zdebug.js';
import type { SymbolTableWriter } from './symbol-table.js';

/** Safe exception handlers and Control Flow Guard's targets: 32-bit record indices. */
const INDEX_LIST = /^\.(sxdata|(gfids|giats|gljmp|gehcont)\$y)$/;
const INDEX_SIZE = 4;
/** Two record indices and a 64-bit count. */
const CALL_GRAPH_ENTRY_SIZE = 16;
const DIRECTIVES = '.drectve';

/** COFF has no field for a common symbol's alignment: GNU ld and lld read it from a directive. */
export function alignmentDirectives({ symbols }: Draft): Uint8Array {
  const directives = symbols
    .filter(({ section, alignment }) => section === 'common' && alignment > 1)
    .map(({ name, alignment }) => ` -aligncomm:"${name}",${alignmentPower(alignment)}`);
  return encodeName(directives.join(''));
}

/** The draft's sections, and one for `directives` if it has none to add them to. */
export function sectionsToWrite(draft: Draft, directives: Uint8Array): DraftSection[] {
  if (directives.length === 0 || draft.findSection(DIRECTIVES)) return draft.sections;
  return [...draft.sections, new DraftSection(draft, DIRECTIVES, { kind: 'metadata' })];
}

/** An empty section from GNU as has no `HasContents`, but may have been given bytes since. */
export function isStored({ debugOnly }: Draft, section: DraftSection): boolean {
  if (debugOnly && section.has(SectionFlag.Alloc)) return false;
  if (section.has(SectionFlag.HasContents)) return true;
  return section.has(SectionFlag.Load) && section.contents.size > 0;
}

/** A compressed section has its addends inside the stream already. */
export function relocatedContents(draft: Draft, section: DraftSection): ByteSource {
  const isCompressed = zdebugSize(section.name, section.contents) !== undefined;
  return isCompressed ? section.contents : contentsWithAddends(draft, section);
}

/** Nothing if the draft's own bytes and size stand. */
export function rewrittenContents(
  section: DraftSection,
  symbols: SymbolTableWriter,
  directives: Uint8Array,
): ByteSource | undefined {
  const { name, contents } = section;
  const rewrite = (change: (bytes: Uint8Array) => Uint8Array) =>
    new MemorySource(change(contents.read(0, contents.size)), name);
  if (name === DIRECTIVES && directives.length > 0) {
    return rewrite((bytes) => concatBytes([bytes.filter((byte) => byte !== 0), directives]));
  }
  if (!section.isUnchanged || section.origin?.native.format !== 'coff') return undefined;
  if (name === '.llvm_addrsig') {
    return rewrite((bytes) => mapUlebList(bytes, (index) => symbols.renumber(index)));
  }
  if (name === '.llvm.call-graph-profile') {
    return rewrite((bytes) => renumberEntries(bytes, CALL_GRAPH_ENTRY_SIZE, 2, symbols));
  }
  if (!INDEX_LIST.test(name)) return undefined;
  return rewrite((bytes) => renumberEntries(bytes, INDEX_SIZE, 1, symbols));
}

/** Each entry starts with `count` record indices, and goes if one of their symbols has gone. */
function renumberEntries(
  list: Uint8Array,
  size: number,
  count: number,
  symbols: SymbolTableWriter,
) {
  const out = new ByteWriter();
  const view = viewOf(list);
  for (let at = 0; at + size <= list.length; at += size) {
    const indices = Array.from({ length: count }, (_, field) =>
      symbols.renumber(view.getUint32(at + field * INDEX_SIZE, true)),
    ).filter((index) => index !== undefined);
    if (indices.length < count) continue;
    for (const index of indices) out.u32(index);
    out.bytes(list.subarray(at + count * INDEX_SIZE, at + size));
  }
  return out.finish();
}
