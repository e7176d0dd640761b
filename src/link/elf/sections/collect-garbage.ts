/** `--gc-sections` for ELF: what the roots are, and what keeps what alive. */
import { SHF, SHT } from '../../../formats/elf/constants.js';
import { ReferenceGraph, sweep } from '../../liveness.js';
import type { InputSections } from '../../sections.js';
import { SectionState, type SectionId } from '../../sections.js';
import { LinkFlag, SymbolState, type SymbolId } from '../../symbols.js';
import type { ElfObject } from '../input/object.js';
import type { ElfLink } from '../state.js';
import { boundaryReferences } from '../symbols/boundaries.js';
import { isConfined, isExported } from '../symbols/exports.js';
import type { EhFrames } from '../unwind/eh-frame.js';
import type { SectionLoader } from './loader.js';

const RUN_BY_LOADER = [SHT.INIT_ARRAY, SHT.FINI_ARRAY, SHT.PREINIT_ARRAY];

export function collectGarbage(elf: ElfLink, loader: SectionLoader, ehFrames: EhFrames): void {
  const { link } = elf;
  if (!link.options.gcSections) return;
  const graph = new ReferenceGraph(link);
  const bounded = elf.options.startStopGc
    ? new Map<SymbolId, SectionId[]>()
    : boundaryReferences(elf);
  const addReference = (from: SectionId, symbol: SymbolId) => {
    const home = link.symbols.section[symbol];
    if (home >= 0) graph.addEdge(from, home);
    else if (bounded.size > 0)
      for (const section of bounded.get(symbol) ?? []) graph.addEdge(from, section);
  };
  for (const object of elf.objects) {
    const isLoaded = (index: number) =>
      (link.sections.nativeFlags[object.first + index] & SHF.ALLOC) !== 0;
    // An unwind entry lives by its function, and does not keep it.
    const hasEdges = (index: number) =>
      object.relocations[index] !== 0 && isLoaded(index) && !ehFrames.has(object.first + index);
    loader.forEach(object, hasEdges, ({ id, relocations: { count, symbol } }) => {
      for (let row = 0; row < count; row++) addReference(id, object.symbols[symbol[row]]);
    });
    addStructure(elf, graph, object);
  }
  ehFrames.forEachReference(addReference);
  markRoots(elf);
  const reached = graph.reach();
  for (const object of elf.objects) keepDescriptions(link.sections, object, ehFrames, reached);
  sweep(link, reached);
}

/** A group's members live and die together, and a section that describes another follows it. */
function addStructure(
  { link: { sections } }: ElfLink,
  graph: ReferenceGraph,
  object: ElfObject,
): void {
  const { first } = object;
  const { type, flags, count } = nativeColumns(sections, object);
  object.subjects?.forEach((subject, index) => graph.addEdge(first + subject, first + index));
  for (let index = 1; index < count; index++) {
    if (type[index] === SHT.GROUP) {
      const members = object.membersOf(index).filter((member) => sections.isLive(first + member));
      members.forEach((member, at) =>
        graph.addEdge(first + member, first + members[(at + 1) % members.length]),
      );
    } else if (!object.subjects?.has(index) && isAlwaysKept(type[index], flags[index])) {
      sections.keep[first + index] = 1;
    }
  }
}

function isAlwaysKept(type: SHT, flags: number): boolean {
  if (flags & SHF.GNU_RETAIN || RUN_BY_LOADER.includes(type)) return true;
  return type === SHT.NOTE && !(flags & SHF.GROUP);
}

/** An object's rows of the link's columns, by native index. */
function nativeColumns(
  { nativeType, nativeFlags }: InputSections,
  { first, sectionCount: count }: ElfObject,
) {
  return { count, type: nativeType.subarray(first), flags: nativeFlags.subarray(first) };
}

function markRoots(elf: ElfLink): void {
  const { symbols } = elf.link;
  const { init, fini, gcKeepExported } = elf.options;
  for (const name of [init, fini]) symbols.flags[symbols.internText(name)] |= LinkFlag.Root;
  for (const symbol of symbols.globals()) {
    if (symbols.state[symbol] !== SymbolState.Defined) continue;
    if (isExported(elf, symbol) || (gcKeepExported && !isConfined(elf, symbol)))
      symbols.flags[symbol] |= LinkFlag.Root;
  }
}

/** Keeps an object's unwind and debug information and the like, if any of its code or data is kept. */
function keepDescriptions(
  sections: InputSections,
  object: ElfObject,
  ehFrames: EhFrames,
  reached: Uint8Array,
): void {
  const { first } = object;
  const { type, flags, count } = nativeColumns(sections, object);
  const isLoaded = (index: number) => (flags[index] & SHF.ALLOC) !== 0;
  let isUsed = false;
  for (let index = 1; index < count; index++) {
    if (ehFrames.has(first + index)) reached[first + index] = 1;
    else isUsed ||= reached[first + index] !== 0 && isLoaded(index) && type[index] !== SHT.NOTE;
  }
  if (!isUsed) return;
  for (let index = 1; index < count; index++) {
    if (type[index] === SHT.GROUP) {
      const members = object.membersOf(index);
      if (!members.some(isLoaded)) for (const member of members) reached[first + member] = 1;
    } else if (!(flags[index] & (SHF.ALLOC | SHF.GROUP | SHF.LINK_ORDER))) {
      reached[first + index] = 1;
    }
  }
}

/** Drops each SHF_LINK_ORDER section whose subject is gone, with or without garbage collection. */
export function dropOrphanedDescriptions({ link: { sections }, objects }: ElfLink): void {
  for (const { subjects = [], first } of objects) {
    for (const [index, subject] of subjects) {
      if (sections.isLive(first + index) && !sections.isLive(first + subject))
        sections.state[first + index] = SectionState.Discarded;
    }
  }
}
