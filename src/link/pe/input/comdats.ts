/**
 * COMDATs: of the sections that define one key symbol, one is kept. Microsoft's compilers tie a
 * function's unwind sections to it as associative COMDATs. GNU's only name them alike, so that
 * `.pdata$f` goes with `.text$f`.
 */
import { equalBytes, grown } from '../../../bytes/arrays.js';
import { NameTable, NOT_FOUND } from '../../../bytes/name-table.js';
import { cStringEnd, hasPrefix } from '../../../bytes/names.js';
import { NO_SECTION } from '../../../formats/coff/comdats.js';
import {
  ComdatSelection,
  SectionCharacteristic,
  StorageClass,
} from '../../../formats/coff/constants.js';
import { NO_ROW } from '../../../formats/coff/symbol-reader.js';
import { SectionState, type SectionId } from '../../sections.js';
import type { Link } from '../../state.js';
import { Home, LinkFlag, SymbolState, type SymbolId } from '../../symbols.js';
import { reportDuplicate } from '../../symbols/errors.js';
import { CoffObject } from './object.js';
import { internRow, isWeakDefault } from './symbols.js';

const CODE_PREFIX = '.text';
const UNWIND_PREFIXES = ['.pdata', '.xdata', '.eh_frame'];
const DOLLAR = 0x24;

export function isComdat({ sections }: Link, section: SectionId): boolean {
  return section >= 0 && (sections.nativeFlags[section] & SectionCharacteristic.LinkComdat) !== 0;
}

export class ComdatSelector {
  /** What follows `.text` in the names of sections, and the latest section with each. */
  private readonly suffixes = new NameTable();
  private sectionOfSuffix = new Int32Array(0);
  /** The names of the COMDATs that have no symbol, and go by name. */
  private readonly unkeyed = new NameTable();

  constructor(private readonly link: Link) {}

  /** Marks the object's COMDATs that the link has already, before its symbols are added. */
  select(object: CoffObject): void {
    if (
      !object.reader.sections.characteristics.some(
        (each) => each & SectionCharacteristic.LinkComdat,
      )
    )
      return;
    const { selection, key } = object.reader.comdats;
    const leaders = findLeaders(object);
    this.findParents(object);
    for (let index = 0; index < object.sectionCount; index++) {
      if (selection[index] === ComdatSelection.None || object.parent[index] !== NO_SECTION)
        continue;
      if (leaders[index] !== NO_ROW) this.selectByKey(object, index, leaders[index]);
      else if (key[index] === NO_ROW) this.selectByName(object, index);
    }
    dropOrphans(this.link, object);
  }

  private findParents(object: CoffObject): void {
    const { sectionNames: names, sectionCount, firstSection, parent } = object;
    const { nameOffset } = object.reader.sections;
    parent.set(object.reader.comdats.associated);
    for (let index = 0; index < sectionCount; index++) {
      const start = nameOffset[index] + CODE_PREFIX.length;
      if (names[start] !== DOLLAR || !hasPrefix(names, nameOffset[index], CODE_PREFIX)) continue;
      const suffix = this.suffixes.intern(names, start, cStringEnd(names, start));
      this.sectionOfSuffix = grown(this.sectionOfSuffix, suffix + 1);
      this.sectionOfSuffix[suffix] = firstSection + index;
    }
    for (let index = 0; index < sectionCount; index++) {
      const start =
        parent[index] === NO_SECTION ? unwindSuffixStart(names, nameOffset[index]) : NOT_FOUND;
      const suffix =
        start === NOT_FOUND ? start : this.suffixes.find(names, start, cStringEnd(names, start));
      if (suffix !== NOT_FOUND && this.sectionOfSuffix[suffix] >= firstSection) {
        parent[index] = this.sectionOfSuffix[suffix] - firstSection;
      }
    }
  }

  private selectByName({ sectionNames, firstSection }: CoffObject, index: number): void {
    const { sections } = this.link;
    const start = sections.nameOffset[firstSection + index];
    const known = this.unkeyed.count;
    if (this.unkeyed.intern(sectionNames, start, cStringEnd(sectionNames, start)) < known) {
      sections.state[firstSection + index] = SectionState.Duplicate;
    }
  }

  private selectByKey(object: CoffObject, index: number, row: number): void {
    const { link } = this;
    const { symbols, sections } = link;
    const symbol = internRow(link, object, row);
    const kept = symbols.section[symbol];
    if (symbols.state[symbol] !== SymbolState.Defined || symbols.has(symbol, LinkFlag.Weak)) return;
    if (!isComdat(link, kept)) return;
    const section = object.firstSection + index;
    const selection = object.reader.comdats.selection[index];
    if (selection === ComdatSelection.Largest && sections.size[section] > sections.size[kept]) {
      return evict(link, kept);
    }
    sections.state[section] = SectionState.Duplicate;
    if (selection !== ComdatSelection.Any) checkDuplicate(link, symbol, object, index);
  }
}

/** Where the `$` is in a name like `.pdata$f`; `NOT_FOUND` for any other name. */
function unwindSuffixStart(names: Uint8Array, start: number): number {
  for (const prefix of UNWIND_PREFIXES) {
    if (names[start + prefix.length] === DOLLAR && hasPrefix(names, start, prefix))
      return start + prefix.length;
  }
  return NOT_FOUND;
}

/**
 * The row of each section's key. It should be the section's first symbol, but GNU's assembler may
 * put a local one before it. With no global symbol, a COMDAT is its object's own.
 */
function findLeaders({ reader, sectionCount }: CoffObject): Int32Array {
  const { count, sectionNumber, storageClass } = reader.symbols;
  const leaders = new Int32Array(sectionCount).fill(NO_ROW);
  for (let row = count - 1; row >= 0; row--) {
    const isGlobal =
      storageClass[row] === StorageClass.External && !isWeakDefault(reader.symbols, row);
    if (isGlobal && sectionNumber[row] > 0) leaders[sectionNumber[row] - 1] = row;
  }
  return leaders;
}

/** Drops the sections whose parents were dropped, and theirs in turn. */
function dropOrphans({ sections }: Link, { parent, firstSection }: CoffObject): void {
  const isDuplicate = (index: number) =>
    sections.state[firstSection + index] === SectionState.Duplicate;
  for (let changed = true; changed;) {
    changed = false;
    for (let index = 0; index < parent.length; index++) {
      if (parent[index] === NO_SECTION || isDuplicate(index) || !isDuplicate(parent[index]))
        continue;
      sections.state[firstSection + index] = SectionState.Duplicate;
      changed = true;
    }
  }
}

/** Gives up a COMDAT for a larger one that comes later. */
function evict(link: Link, section: SectionId): void {
  const { sections, symbols } = link;
  const owner = sections.fileOf(section);
  sections.state[section] = SectionState.Duplicate;
  if (owner instanceof CoffObject) dropOrphans(link, owner);
  for (const symbol of owner.symbols) {
    if (symbol < 0 || !symbols.isGlobal(symbol)) continue;
    if (sections.state[symbols.section[symbol]] !== SectionState.Duplicate) continue;
    symbols.state[symbol] = SymbolState.Undefined;
    symbols.section[symbol] = Home.Nowhere;
  }
}

/** As in GNU ld, copies that were to be alike and are not get only a warning. */
function checkDuplicate(link: Link, symbol: SymbolId, object: CoffObject, index: number): void {
  const { sections, symbols, diagnostics } = link;
  const [kept, section] = [symbols.section[symbol], object.firstSection + index];
  const owner = sections.fileOf(kept);
  const selection = object.reader.comdats.selection[index];
  const warn = (what: string) =>
    diagnostics.warn(
      `${object.source.name}: duplicate section \`${sections.name(section)}' has different ${what} from the one in ${owner.source.name}`,
    );
  if (selection === ComdatSelection.NoDuplicates) {
    reportDuplicate(link, symbol, { file: object, section, offset: 0 });
  } else if (selection === ComdatSelection.SameSize) {
    // GNU's assembler pads a section to its alignment, and clang does not.
    const slack = 2 ** Math.max(sections.alignmentPower[kept], sections.alignmentPower[section]);
    if (Math.abs(sections.size[kept] - sections.size[section]) >= slack) warn('size');
  } else if (selection === ComdatSelection.ExactMatch && owner instanceof CoffObject) {
    if (!equalBytes(owner.reader.rawData(kept - owner.firstSection), object.reader.rawData(index)))
      warn('contents');
  }
}
