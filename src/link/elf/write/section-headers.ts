/** What an output section's header says, from the input sections in it. */
import { SHF, SHT } from '../../../formats/elf/constants.js';
import type { ElfSectionHeader } from '../../../formats/elf/native.js';
import { SectionFlag } from '../../../model/flags.js';
import type { OutputSection } from '../../output-section.js';
import type { SectionId } from '../../sections.js';
import type { Image } from '../image.js';
import { objectOf } from '../input/object.js';
import { subjectOf } from '../layout/subject-order.js';
import type { SyntheticSections } from '../sections/synthetic.js';
import type { ElfLink } from '../state.js';

/** A header that may still change, and whose name is not in a table yet. */
export type NamedHeader = {
  -readonly [K in keyof ElfSectionHeader]: K extends 'name' ? string : ElfSectionHeader[K];
};

const MERGE_FLAGS = SHF.MERGE | SHF.STRINGS;
const ARRAY_TYPES: Record<string, SHT | undefined> = {
  '.init_array': SHT.INIT_ARRAY,
  '.fini_array': SHT.FINI_ARRAY,
  '.preinit_array': SHT.PREINIT_ARRAY,
};

export function outputHeader(
  elf: ElfLink,
  synthetic: SyntheticSections,
  image: Image,
  output: OutputSection,
): NamedHeader {
  const { name, address, fileOffset: offset, size, inputs } = output;
  const type = typeOf(elf, output);
  const own = inputs.length > 0 ? synthetic.fields.get(inputs[0]) : undefined;
  const shape = commonShape(elf, synthetic, inputs);
  // Inputs that have a subject are sorted after those that have none.
  const subject = inputs.length > 0 ? subjectOf(elf.link, inputs[inputs.length - 1]) : undefined;
  const linked = own?.link ?? subject;
  const flags =
    flagsOf(elf, output) |
    shape.flags |
    (subject === undefined ? 0 : SHF.LINK_ORDER) |
    (own?.infoSection === undefined ? 0 : SHF.INFO_LINK);
  const isRelocations = type === SHT.RELA || type === SHT.REL;
  return {
    name,
    type,
    flags: flags >>> 0,
    address,
    offset,
    size,
    // A static program's relocations have no dynamic symbols to link to.
    link:
      (linked === undefined ? 0 : image.numbers.ofSection(linked)) ||
      (isRelocations ? image.numbers.symbols : 0),
    info:
      own?.infoSection === undefined ? (own?.info ?? 0) : image.numbers.ofSection(own.infoSection),
    alignment: 2 ** output.alignmentPower,
    entrySize: Object.hasOwn(ARRAY_TYPES, name) ? elf.wordSize : shape.entrySize,
  };
}

function typeOf(
  { link: { sections }, isRelocatable }: ElfLink,
  { name, flags, inputs, nativeType }: OutputSection,
): SHT {
  if (nativeType !== undefined) return nativeType;
  if (!(flags & SectionFlag.HasContents)) return SHT.NOBITS;
  if (Object.hasOwn(ARRAY_TYPES, name)) return ARRAY_TYPES[name] ?? SHT.PROGBITS;
  const type = inputs.length > 0 ? sections.nativeType[inputs[0]] : SHT.PROGBITS;
  if (type === SHT.NOBITS || (type === SHT.X86_64_UNWIND && !isRelocatable)) return SHT.PROGBITS;
  return inputs.every((input) => sections.nativeType[input] === type) ? type : SHT.PROGBITS;
}

function flagsOf(
  { link: { sections }, isRelocatable, keepsGroups, machine }: ElfLink,
  { flags, inputs }: OutputSection,
): number {
  const passedOn =
    (machine.large?.sectionFlag ?? 0) |
    (isRelocatable ? SHF.GNU_RETAIN | SHF.EXCLUDE : 0) |
    (keepsGroups ? SHF.GROUP : 0);
  const isLoaded = (flags & SectionFlag.Alloc) !== 0;
  let inherited = 0;
  for (let at = 0; at < inputs.length; at++) inherited |= sections.nativeFlags[inputs[at]];
  return (
    (inherited & passedOn) |
    (isLoaded ? SHF.ALLOC : 0) |
    (!(flags & SectionFlag.ReadOnly) && (isLoaded || inherited & SHF.WRITE) ? SHF.WRITE : 0) |
    (flags & SectionFlag.Code ? SHF.EXECINSTR : 0) |
    (flags & SectionFlag.ThreadLocal ? SHF.TLS : 0)
  );
}

/** The entry size and merge flags, which hold for the output only if they do for every input. */
function commonShape(
  { link }: ElfLink,
  synthetic: SyntheticSections,
  inputs: readonly SectionId[],
) {
  const entrySizeOf = (input: SectionId) => {
    const object = objectOf(link, input);
    return object
      ? object.stored.entrySize[input - object.first]
      : (synthetic.fields.get(input)?.entrySize ?? 0);
  };
  const flagsOfInput = (input: SectionId) => link.sections.nativeFlags[input] & MERGE_FLAGS;
  const shape =
    inputs.length > 0
      ? { entrySize: entrySizeOf(inputs[0]), flags: flagsOfInput(inputs[0]) }
      : undefined;
  const isCommon =
    shape &&
    (shape.entrySize !== 0 || shape.flags !== 0) &&
    inputs.every(
      (input) => entrySizeOf(input) === shape.entrySize && flagsOfInput(input) === shape.flags,
    );
  return isCommon ? shape : { entrySize: 0, flags: 0 };
}
