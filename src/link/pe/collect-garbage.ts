/** The edges of `--gc-sections` in COFF: relocations, and the ties that no relocation shows. */
import { NO_SECTION } from '../../formats/coff/comdats.js';
import { SectionFlag } from '../../model/flags.js';
import { ReferenceGraph, sweep } from '../liveness.js';
import type { SectionId } from '../sections.js';
import type { Link } from '../state.js';
import { LinkFlag, SymbolState } from '../symbols.js';
import type { CoffObject } from './input/object.js';
import { SectionLoader } from './section-loader.js';
import { nameStartsWith } from './input/sections.js';
import { IMPORT_SECTION_PREFIX } from './layout-rules.js';
import { RUNTIME_RELOCATOR } from './resolve.js';
import type { PeLink } from './state.js';
import { LOAD_CONFIG_SYMBOL, TLS_SYMBOL } from './write/directories.js';

export function collectGarbage(pe: PeLink): void {
  const { link, objects } = pe;
  const { sections, symbols } = link;
  for (const name of [TLS_SYMBOL, LOAD_CONFIG_SYMBOL, RUNTIME_RELOCATOR]) {
    const symbol = pe.cSymbol(name);
    symbols.flags[symbol] |= LinkFlag.Root;
  }
  const graph = new ReferenceGraph(link);
  const loader = new SectionLoader(link, 'references');
  for (const object of objects) addObject(link, graph, object, loader);
  const reached = graph.reach();
  // Debug information keeps nothing alive, and stays if anything of its object does.
  for (const { firstSection, sectionCount } of objects) {
    const own = reached.subarray(firstSection, firstSection + sectionCount);
    if (!own.includes(1)) continue;
    own.forEach(
      (_, index) =>
        (own[index] ||= sections.flags[firstSection + index] & SectionFlag.Alloc ? 0 : 1),
    );
  }
  sweep(link, reached);
}

function addObject(
  link: Link,
  graph: ReferenceGraph,
  object: CoffObject,
  loader: SectionLoader,
): void {
  const { sections } = link;
  const { firstSection, sectionCount, parent } = object;
  let importPiece: SectionId | undefined;
  for (let index = 0, section = firstSection; index < sectionCount; index++, section++) {
    if (!sections.isLive(section) || !(sections.flags[section] & SectionFlag.Alloc)) continue;
    if (parent[index] !== NO_SECTION) graph.addEdge(firstSection + parent[index], section);
    addRelocations(link, graph, object, index, loader);
    if (!nameStartsWith(link, section, IMPORT_SECTION_PREFIX)) continue;
    // An object's pieces of the import tables must all be there, or the tables fall out of step.
    importPiece ??= section;
    graph.addEdge(importPiece, section);
    graph.addEdge(section, importPiece);
  }
}

function addRelocations(
  link: Link,
  graph: ReferenceGraph,
  object: CoffObject,
  index: number,
  loader: SectionLoader,
): void {
  const { sections, symbols } = link;
  const section = object.firstSection + index;
  const { count, symbol: rows } = loader.relocations(object, index);
  // Nothing refers to unwind information: it is kept by the code that it describes.
  const isUnwind =
    nameStartsWith(link, section, '.pdata') || nameStartsWith(link, section, '.eh_frame');
  if (isUnwind && count === 0) sections.keep[section] = 1;
  for (let at = 0; at < count; at++) {
    const symbol = object.symbols[rows[at]];
    const target = symbols.section[symbol];
    if (symbols.state[symbol] !== SymbolState.Defined || target < 0) continue;
    graph.addEdge(section, target);
    const isOwnCode =
      sections.file[target] === object.id && sections.flags[target] & SectionFlag.Code;
    if (isUnwind && isOwnCode && object.parent[index] === NO_SECTION)
      graph.addEdge(target, section);
  }
}
