/** COMDAT groups, and the `.gnu.linkonce` sections that came before them: the first copy is kept. */
import { grown, NO_BYTES, Scratch, viewOf } from '../../../bytes/arrays.js';
import { cStringEnd, hasPrefix } from '../../../bytes/names.js';
import { GRP_COMDAT, SHF, SHT, STT, symbolType } from '../../../formats/elf/constants.js';
import type { ElfSymbols } from '../../../formats/elf/symbol-reader.js';
import { SectionState, type SectionId } from '../../sections.js';
import { NO_SYMBOL, type SymbolId } from '../../symbols.js';
import type { ElfLink } from '../state.js';
import { objectOf, type ElfObject } from './object.js';

const LINK_ONCE_PREFIX = '.gnu.linkonce.';
/** Old i386 objects hold under this prefix the thunks that new ones hold in groups. */
const LINK_ONCE_TEXT_PREFIX = '.gnu.linkonce.t.';
const WORD = 4;

const scratch = new Scratch();

/** The object's global symbols must have their ids already: most signatures are among them. */
export function resolveGroups(
  elf: ElfLink,
  object: ElfObject,
  symbols: ElfSymbols | undefined,
): void {
  const { type, flags, strings, name, count } = object.reader.sections;
  const tables = readGroupTables(object);
  for (let index = 1; index < count; index++) {
    if (type[index] === SHT.GROUP) {
      object.signatures[index] = signatureOf(elf, object, symbols, index);
      if (!readMembers(object, index, tables) || claim(elf, object, index)) continue;
      for (let at = object.nextInGroup[index]; at !== 0; at = object.nextInGroup[at])
        markDuplicate(elf, object.first + at);
    } else if (!(flags[index] & SHF.GROUP) && hasPrefix(strings, name[index], LINK_ONCE_PREFIX)) {
      const start =
        name[index] +
        (hasPrefix(strings, name[index], LINK_ONCE_TEXT_PREFIX) ? LINK_ONCE_TEXT_PREFIX.length : 0);
      object.signatures[index] = internAt(elf, strings, start);
      if (!claim(elf, object, index)) markDuplicate(elf, object.first + index);
    }
  }
}

function internAt({ link }: ElfLink, strings: Uint8Array, start: number): SymbolId {
  return link.symbols.intern(strings, start, cStringEnd(strings, start));
}

function claim(elf: ElfLink, object: ElfObject, index: number): boolean {
  const signature = object.signatures[index];
  if (signature >= elf.comdats.length) elf.comdats = grown(elf.comdats, signature + 1);
  if (elf.comdats[signature] !== 0) return false;
  elf.comdats[signature] = object.first + index;
  return true;
}

function markDuplicate({ link: { sections } }: ElfLink, section: SectionId): void {
  if (sections.isLive(section)) sections.state[section] = SectionState.Duplicate;
}

function signatureOf(
  elf: ElfLink,
  object: ElfObject,
  symbols: ElfSymbols | undefined,
  group: number,
): SymbolId {
  const { info, strings, name, count } = object.reader.sections;
  const index = info[group];
  if (!symbols || index >= symbols.count)
    throw object.reader.sectionError(group, 'has no signature symbol');
  if (elf.link.symbols.isGlobal(object.symbols[index])) return object.symbols[index];
  const section = symbols.section[index];
  const isSection =
    symbolType(symbols.info[index]) === STT.SECTION && section > 0 && section < count;
  return isSection
    ? internAt(elf, strings, name[section])
    : internAt(elf, symbols.strings, symbols.name[index]);
}

/** The part of an object that holds its group sections. There may be thousands, side by side. */
interface GroupTables {
  readonly view: DataView;
  readonly start: number;
}

function readGroupTables({ reader }: ElfObject): GroupTables {
  const { type, offset, size, count } = reader.sections;
  let start = reader.source.size;
  let end = 0;
  for (let index = 1; index < count; index++) {
    if (type[index] !== SHT.GROUP) continue;
    if (size[index] < WORD) throw reader.sectionError(index, 'is too short for a group');
    reader.checkSection(index);
    start = Math.min(start, offset[index]);
    end = Math.max(end, offset[index] + size[index]);
  }
  return {
    view: viewOf(end > start ? reader.source.borrow(start, end - start, scratch) : NO_BYTES),
    start,
  };
}

/** Chains a group's members, and says whether it is a COMDAT. */
function readMembers(
  { reader, nextInGroup }: ElfObject,
  group: number,
  { view, start }: GroupTables,
): boolean {
  const { type, count, offset, size } = reader.sections;
  const little = reader.records.endianness === 'little';
  const words = offset[group] - start;
  let last = group;
  for (let at = WORD; at + WORD <= size[group]; at += WORD) {
    const member = view.getUint32(words + at, little);
    if (
      member === 0 ||
      member >= count ||
      type[member] === SHT.GROUP ||
      member === last ||
      nextInGroup[member] !== 0
    ) {
      throw reader.sectionError(group, `cannot have section ${member} as a member`, at);
    }
    last = nextInGroup[last] = member;
  }
  return (view.getUint32(words, little) & GRP_COMDAT) !== 0;
}

/**
 * For each duplicate section of an object, the copy that was kept, if it looks the same. Debug
 * information that describes the duplicate is made to describe that.
 */
export function keptCopies(elf: ElfLink, object: ElfObject): Map<SectionId, SectionId> {
  const { sections } = elf.link;
  const sectionsOf = (owner: ElfObject, index: number) =>
    (sections.nativeType[owner.first + index] === SHT.GROUP ? owner.membersOf(index) : [index]).map(
      (each) => owner.first + each,
    );
  const copies = new Map<SectionId, SectionId>();
  object.signatures.forEach((signature, index) => {
    const kept = signature === NO_SYMBOL ? 0 : elf.comdats[signature];
    const owner = kept ? objectOf(elf.link, kept) : undefined;
    if (!owner || owner === object) return;
    const candidates = sectionsOf(owner, kept - owner.first);
    for (const duplicate of sectionsOf(object, index)) {
      if (sections.state[duplicate] !== SectionState.Duplicate) continue;
      const isCopy = (other: SectionId) =>
        sections.size[other] === sections.size[duplicate] &&
        sections.name(other) === sections.name(duplicate);
      const copy = candidates.find(isCopy);
      if (copy !== undefined) copies.set(duplicate, copy);
    }
  });
  return copies;
}
