/** Moves a draft to another target, by way of what the model says in neutral terms. */
import type { Codecs } from '../../bytes/environment.js';
import { STACK_NOTE } from '../../formats/elf/write/plan.js';
import { isRawFormat } from '../../formats/raw/target.js';
import type { Draft } from '../../model/draft/draft.js';
import type { DraftRelocation, DraftSection } from '../../model/draft/section.js';
import { contentsWithFields, relocationError } from '../../model/draft/writing.js';
import { SectionFlag } from '../../model/flags.js';
import type { RelocationKind } from '../../model/howto.js';
import type { TargetVariant } from '../../model/target.js';
import { decompress } from './contents.js';

/** These mean something only in the format that they were made for. */
const PRIVATE_SECTIONS = [STACK_NOTE, '.llvm_addrsig'];
const X86_CALL = 0xe8;
const X86_JUMP = 0xe9;

/** Throws, naming the relocation or the symbol, if the target has no way to say what it does. */
export function convert(draft: Draft, target: TargetVariant, codecs: Codecs): void {
  const source = draft.target;
  const changesFormat = source.format !== target.format;
  const changesMachine = source.machine.name !== target.machine.name;
  // `elf64-little` and the like say nothing of the machine.
  const translates = changesFormat || (changesMachine && target.machine.name !== 'unknown');
  if (!isRawFormat(source.format) && !isRawFormat(target.format)) {
    checkConvertible(draft, target);
    // A compression header has the width of its file's addresses.
    if (translates || source.machine.bits !== target.machine.bits)
      for (const section of draft.sections) decompress(draft, section, codecs);
    if (changesFormat) changeFormat(draft, target);
    if (translates)
      for (const section of draft.sections) convertRelocations(draft, section, target);
  }
  if (translates) draft.native = undefined;
  draft.retarget(target);
}

function checkConvertible(draft: Draft, target: TargetVariant): void {
  const { format, machine, name } = draft.target;
  const refuse = (why: string) =>
    draft.error('unsupported', `cannot convert ${name} to ${target.name}: ${why}`);
  if (machine.endianness !== target.machine.endianness) throw refuse('the byte orders differ');
  if (format !== target.format && draft.kind !== 'relocatable')
    throw refuse('it is a linked image');
}

function changeFormat(draft: Draft, target: TargetVariant): void {
  draft.removeSections(({ name }) => PRIVATE_SECTIONS.includes(name));
  for (const section of draft.sections) section.associate = undefined;
  if (target.format === 'elf') {
    resolveFallbacks(draft);
    draft.addSection(STACK_NOTE, { kind: 'metadata' });
  } else {
    // A PE linker would put such a section at address 0, where it keeps the image from loading.
    for (const section of draft.sections)
      if (!(section.flags & (SectionFlag.Alloc | SectionFlag.Debugging)))
        section.flags |= SectionFlag.Exclude;
    const symbol = draft.symbols.find(({ type }) => type === 'ifunc' || type === 'tls');
    const reason = `the ${symbol?.type} symbol ${symbol?.name} has no counterpart in ${target.name}`;
    if (symbol) throw draft.error('unsupported', reason);
  }
}

/** COFF spells a weak definition as a reference that falls back on another symbol. */
function resolveFallbacks(draft: Draft): void {
  const helpers = new Set<unknown>();
  for (const symbol of draft.symbols) {
    const { fallback } = symbol;
    if (!fallback) continue;
    if (typeof fallback.section === 'object' || fallback.value !== 0n)
      Object.assign(symbol, { section: fallback.section, value: fallback.value });
    if (fallback.name.startsWith('.weak.')) helpers.add(fallback);
    symbol.fallback = undefined;
  }
  for (const { relocations } of draft.sections)
    for (const { symbol } of relocations) helpers.delete(symbol);
  draft.symbols = draft.symbols.filter((symbol) => symbol.type !== 'debug' && !helpers.has(symbol));
}

function convertRelocations(draft: Draft, section: DraftSection, target: TargetVariant): void {
  if (section.relocations.length === 0) return;
  // The writer puts the addends back if its format keeps them in the fields.
  section.contents = contentsWithFields(draft, section, () => 0n);
  for (const relocation of section.relocations) {
    const kind = kindIn(target, section, relocation);
    const howto = kind && target.howtos.find(kind);
    if (!howto)
      throw relocationError(draft, section, relocation, `has no counterpart in ${target.name}`);
    relocation.howto = howto;
  }
}

function kindIn(
  target: TargetVariant,
  section: DraftSection,
  { howto: { kind }, symbol, offset }: DraftRelocation,
): RelocationKind | undefined {
  const home = symbol?.section;
  // DWARF refers to its own sections by offset, which in ELF is their address too.
  if (typeof home === 'object' && home.has(SectionFlag.Debugging)) {
    if (kind === 'abs32' || kind === 'secrel32')
      return target.format === 'elf' ? 'abs32' : 'secrel32';
  }
  // COFF does not mark calls, and a position-independent ELF file must make them through its PLT.
  const mayBeCall = kind === 'pc32' && home === 'undefined' && section.has(SectionFlag.Code);
  if (mayBeCall && offset > 0 && target.machine.name === 'x86-64') {
    const [opcode] = section.contents.read(offset - 1, 1);
    if (opcode === X86_CALL || opcode === X86_JUMP) return 'call32';
  }
  return kind;
}
