/** `__start_NAME` and `__stop_NAME`, by which C code finds a section whose name is an identifier. */
import { getOrCreate } from '../../../bytes/maps.js';
import { STV } from '../../../formats/elf/constants.js';
import type { OutputSection } from '../../output-section.js';
import { NO_OUTPUT, type SectionId } from '../../sections.js';
import type { Link } from '../../state.js';
import { LinkFlag, NO_SYMBOL, SymbolState, type SymbolId } from '../../symbols.js';
import type { ElfLink } from '../state.js';

const IDENTIFIER = /^\w+$/;
const START = '__start_';
const STOP = '__stop_';

/** Whether something refers to a symbol that the objects leave for the linker to define. */
export function isRequested({ symbols }: Link, symbol: SymbolId): boolean {
  if (
    symbol === NO_SYMBOL ||
    !symbols.has(symbol, LinkFlag.Referenced | LinkFlag.ReferencedByShared)
  )
    return false;
  return (
    symbols.state[symbol] === SymbolState.Undefined || symbols.state[symbol] === SymbolState.Shared
  );
}

/** The live sections that each requested boundary symbol stands for. */
export function boundaryReferences({ link, objects }: ElfLink): Map<SymbolId, SectionId[]> {
  const { sections, symbols } = link;
  const byName = new Map<string, SectionId[]>();
  for (const section of objects.flatMap(({ first, undotted }) =>
    undotted.map((index) => first + index),
  )) {
    if (sections.isLive(section))
      getOrCreate(byName, sections.name(section), () => []).push(section);
  }
  const references = new Map<SymbolId, SectionId[]>();
  for (const [name, named] of byName) {
    if (!IDENTIFIER.test(name)) continue;
    for (const symbol of [symbols.find(START + name), symbols.find(STOP + name)]) {
      if (isRequested(link, symbol)) references.set(symbol, named);
    }
  }
  return references;
}

/** Defines the boundary symbols. The result moves them with their sections, and says if any moved. */
export function defineBoundarySymbols(elf: ElfLink): () => boolean {
  const { link } = elf;
  const { symbols, sections, outputs } = link;
  const boundaries: { symbol: SymbolId; output: OutputSection; isEnd: boolean }[] = [];
  for (const [symbol, [section]] of elf.isRelocatable ? [] : boundaryReferences(elf)) {
    const output =
      sections.output[section] === NO_OUTPUT ? undefined : outputs[sections.output[section]];
    if (output?.name !== sections.name(section)) continue;
    boundaries.push({ symbol, output, isEnd: symbols.text(symbol).startsWith(STOP) });
    elf.restrictVisibility(symbol, STV.PROTECTED);
  }
  const update = () => {
    let moved = false;
    for (const { symbol, output, isEnd } of boundaries) {
      const address = output.address + BigInt(isEnd ? output.size : 0);
      moved ||= symbols.placements.get(symbol)?.address !== address;
      symbols.place(symbol, { address, output });
    }
    return moved;
  };
  update();
  return update;
}
