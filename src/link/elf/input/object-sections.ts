/** Enters an object's sections in the link. */
import { concatBytes } from '../../../bytes/arrays.js';
import { cString, cStringEquals, encodeName, hasPrefix } from '../../../bytes/names.js';
import { alignmentPower } from '../../../bytes/numbers.js';
import { ZDEBUG_PREFIX } from '../../../formats/compression/zdebug.js';
import { readCompression } from '../../../formats/elf/compression.js';
import { SHF, SHT } from '../../../formats/elf/constants.js';
import type { ElfSections } from '../../../formats/elf/reader.js';
import { sectionFlags } from '../../../formats/elf/section-view.js';
import { SectionFlag } from '../../../model/flags.js';
import { SectionState } from '../../sections.js';
import { ElfFlag, type ElfLink } from '../state.js';
import type { ElfObject } from './object.js';

const DOT = 0x2e;
const WARNING_PREFIX = '.gnu.warning.';
/** Past this, an alignment could not be padded to in any real file. */
const LARGEST_ALIGNMENT = 2 ** 31;

export function addSections(elf: ElfLink, object: ElfObject): void {
  const { sections } = elf.link;
  const { reader, first } = object;
  const native = reader.sections;
  sections.nameOffset.set(native.name, first);
  sections.nativeType.set(native.type, first);
  sections.nativeFlags.set(native.flags, first);
  sections.size.set(native.size, first);
  for (let index = 1; index < native.count; index++) {
    if (!isLinked(elf, object, index)) continue;
    if (native.type[index] !== SHT.NOBITS) reader.checkSection(index);
    sections.state[first + index] = SectionState.Live;
    sections.flags[first + index] = sectionFlags(native, index);
    setAlignment(elf, object, index, native.alignment[index]);
    noteSpecialKinds(object, native, index);
    if (!(native.flags[index] & SHF.ALLOC)) adjustUnallocated(elf, object, index);
    else if (native.flags[index] & SHF.COMPRESSED)
      throw reader.sectionError(index, 'is both allocated and compressed');
  }
}

/** What later passes would need the section table or the names for. */
function noteSpecialKinds(object: ElfObject, native: ElfSections, index: number): void {
  const { strings, name, type, flags, link, count } = native;
  if (strings[name[index]] !== DOT) object.undotted.push(index);
  if (type[index] !== SHT.NOBITS && cStringEquals(strings, name[index], '.eh_frame'))
    object.unwindTables.push(index);
  if (flags[index] & SHF.LINK_ORDER && link[index] !== 0 && link[index] < count)
    (object.subjects ??= new Map()).set(index, link[index]);
}

function setAlignment(
  { link }: ElfLink,
  { reader, first }: ElfObject,
  index: number,
  alignment: number,
): void {
  if (alignment > LARGEST_ALIGNMENT)
    throw reader.sectionError(index, `has the alignment ${alignment}`);
  link.sections.alignmentPower[first + index] = alignmentPower(alignment);
}

/** Whether a section is copied to the output. The others describe the object, and are read here. */
function isLinked(elf: ElfLink, object: ElfObject, index: number): boolean {
  const { type, flags, strings, name } = object.reader.sections;
  switch (type[index]) {
    case SHT.REL:
    case SHT.RELA:
      attachRelocations(elf, object, index);
      return false;
    case SHT.NULL:
    case SHT.GROUP:
    case SHT.SYMTAB:
    case SHT.SYMTAB_SHNDX:
    case SHT.LLVM_ADDRSIG:
      return false;
    case SHT.STRTAB:
      return cStringEquals(strings, name[index], '.stabstr');
    case SHT.NOTE:
      if (!cStringEquals(strings, name[index], '.note.gnu.property')) break;
      object.propertyNotes.push(index);
      return false;
  }
  if (flags[index] & SHF.EXCLUDE && !elf.isRelocatable) return false;
  return (flags[index] & SHF.ALLOC) !== 0 || !takeMarker(elf, object, index);
}

function attachRelocations(
  { machine }: ElfLink,
  { reader, relocations }: ElfObject,
  index: number,
): void {
  const { type, info, count, size, flags } = reader.sections;
  if (size[index] === 0) return;
  const target = info[index];
  if (target === 0 || target >= count)
    throw reader.sectionError(index, `relocates section ${target} of ${count}`);
  // clang writes REL for sections that only name symbols, whatever the machine.
  if ((type[index] === SHT.RELA) !== machine.explicitAddends && flags[target] & SHF.EXCLUDE) return;
  if (relocations[target] !== 0) throw reader.sectionError(target, 'has two relocation sections');
  if (type[target] === SHT.NOBITS)
    throw reader.sectionError(target, 'has relocations and no contents');
  reader.checkSection(index);
  relocations[target] = index;
}

/** Reads a section that is a message to the linker, and says whether it was one. */
function takeMarker(elf: ElfLink, object: ElfObject, index: number): boolean {
  const { reader } = object;
  const { strings, name, flags } = reader.sections;
  if (cStringEquals(strings, name[index], '.note.GNU-stack')) {
    object.needsExecutableStack ||= (flags[index] & SHF.EXECINSTR) !== 0;
    return true;
  }
  if (elf.isRelocatable || !hasPrefix(strings, name[index], WARNING_PREFIX)) return false;
  const { symbols } = elf.link;
  const symbol = symbols.internText(reader.sectionName(index).slice(WARNING_PREFIX.length));
  symbols.flags[symbol] |= ElfFlag.Warns;
  elf.warnings.set(symbol, cString(reader.sectionBytes(index)));
  return true;
}

function adjustUnallocated(elf: ElfLink, object: ElfObject, index: number): void {
  const { sections, options } = elf.link;
  const section = object.first + index;
  if (!(sections.flags[section] & (SectionFlag.Debugging | SectionFlag.Compressed))) return;
  if (options.strip && sections.flags[section] & SectionFlag.Debugging) {
    sections.state[section] = SectionState.Discarded;
    return;
  }
  const compression = readCompression(object.reader, index);
  if (!compression) return;
  sections.size[section] = compression.size;
  sections.flags[section] |= SectionFlag.Compressed;
  sections.nativeFlags[section] &= ~SHF.COMPRESSED;
  setAlignment(elf, object, index, compression.alignment);
  const name = sections.name(section);
  if (!name.startsWith(ZDEBUG_PREFIX)) return;
  sections.nameOffset[section] = object.sectionNames.length;
  object.keptNames = concatBytes([object.sectionNames, encodeName(`.${name.slice(2)}\0`)]);
}
