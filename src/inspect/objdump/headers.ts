/** objdump -a, -f and -h. */
import { attempt } from '../../bytes/error.js';
import { encodeName } from '../../bytes/names.js';
import { alignmentPower, hex } from '../../bytes/numbers.js';
import { zdebugSize } from '../../formats/compression/zdebug.js';
import { readCompression } from '../../formats/elf/compression.js';
import { FileFlag, SectionFlag } from '../../model/flags.js';
import type { ObjectFile } from '../../model/object-file.js';
import type { ASection } from '../../model/section.js';
import { formatAddress } from '../output/listing.js';
import { coffLinkOnceText } from './pe/sections.js';
import { sanitized, type Dump } from './dump.js';

const FILE_FLAGS: readonly (readonly [FileFlag, string])[] = [
  [FileFlag.HasRelocations, 'HAS_RELOC'],
  [FileFlag.Executable, 'EXEC_P'],
  [FileFlag.HasLineNumbers, 'HAS_LINENO'],
  [FileFlag.HasDebugInfo, 'HAS_DEBUG'],
  [FileFlag.HasSymbols, 'HAS_SYMS'],
  [FileFlag.HasLocals, 'HAS_LOCALS'],
  [FileFlag.Dynamic, 'DYNAMIC'],
  [FileFlag.WriteProtectedText, 'WP_TEXT'],
  [FileFlag.DemandPaged, 'D_PAGED'],
];

/** ELF sections that GNU marks as measured in octets, whatever the machine's byte. */
const IN_OCTETS =
  /^\.(z?debug|gnu\.debuglto_\.debug_|gnu\.linkonce\.wi\.|gnu\.build\.attributes|note\.gnu)/;

type FlagTest = SectionFlag | ((section: ASection, file: ObjectFile) => boolean);

const SECTION_FLAGS: readonly (readonly [FlagTest, string])[] = [
  [SectionFlag.HasContents, 'CONTENTS'],
  [SectionFlag.Alloc, 'ALLOC'],
  [SectionFlag.Load, 'LOAD'],
  [SectionFlag.Reloc, 'RELOC'],
  [SectionFlag.ReadOnly, 'READONLY'],
  [SectionFlag.Code, 'CODE'],
  [SectionFlag.Data, 'DATA'],
  [SectionFlag.Debugging, 'DEBUGGING'],
  [SectionFlag.NeverLoad, 'NEVER_LOAD'],
  [SectionFlag.Exclude, 'EXCLUDE'],
  [SectionFlag.SmallData, 'SMALL_DATA'],
  [(section, { format }) => format !== 'elf' && section.has(SectionFlag.Shared), 'SHARED'],
  [(section, { format }) => format !== 'elf' && section.has(SectionFlag.NoRead), 'NOREAD'],
  [
    (section, { format }) =>
      format === 'elf' && IN_OCTETS.test(section.name) && !section.has(SectionFlag.Alloc),
    'OCTETS',
  ],
  [(section, { format }) => format === 'elf' && section.has(SectionFlag.NoRead), 'PURECODE'],
  [SectionFlag.ThreadLocal, 'THREAD_LOCAL'],
  [SectionFlag.Group, 'GROUP'],
];

const NAME_WIDTH = 13;

function fileFlagNames({ flags }: ObjectFile): string[] {
  return FILE_FLAGS.filter(([flag]) => flags & flag).map(([, name]) => name);
}

function sectionFlagNames(section: ASection, file: ObjectFile): string[] {
  const { flags } = section;
  const names = SECTION_FLAGS.filter(([test]) =>
    typeof test === 'number' ? flags & test : test(section, file),
  ).map(([, name]) => name);
  if (flags & SectionFlag.LinkOnce)
    names.push(coffLinkOnceText(file, section) ?? elfLinkOnceText(section));
  return names;
}

function elfLinkOnceText({ flags, name }: ASection): string {
  // The others are MIPS's descriptions of the ABI, of which a link keeps one.
  const isCopy = flags & SectionFlag.Group || name.startsWith('.gnu.linkonce');
  return isCopy ? 'LINK_ONCE_DISCARD' : 'LINK_ONCE_SAME_SIZE';
}

export function printFileHeader({ file, listing }: Dump): void {
  listing.out
    .line(`architecture: ${file.machine.architecture}, flags 0x${hex(file.flags, 8)}:`)
    .line(fileFlagNames(file).join(', '))
    .line(`start address 0x${listing.paint('address', formatAddress(file.startAddress, file))}`);
}

export function printSectionHeaders(dump: Dump): void {
  const { file, listing, options, filter } = dump;
  const sections = [...file.sections].filter(({ name }) => filter.selects(name));
  const nameWidth = options.wide
    ? sections.reduce((width, { name }) => Math.max(width, encodeName(name).length), NAME_WIDTH)
    : NAME_WIDTH;
  const addresses = ['VMA', 'LMA'].map((title) => title.padEnd(file.machine.bits / 4 + 2)).join('');
  listing.heading('Sections:');
  listing.out.text(`Idx ${'Name'.padEnd(nameWidth)} Size      ${addresses}File off  Algn`);
  listing.out.line(options.wide ? '  Flags' : '');
  for (const section of sections) printSectionHeader(dump, section, nameWidth);
}

function printSectionHeader(dump: Dump, section: ASection, nameWidth: number): void {
  const { file, listing, options } = dump;
  const name = sanitized(listing, section.name);
  const padding = ' '.repeat(Math.max(0, nameWidth - encodeName(name).length));
  const { size, alignment } = shownExtent(dump, section);
  const address = (value: bigint) => listing.paint('address', formatAddress(value, file));
  listing.out
    .text(`${String(section.index).padStart(3)} ${listing.paint('section', name)}${padding} `)
    .text(`${hex(size, 8)}  ${address(section.vma)}  ${address(section.lma)}  `)
    .text(`${hex(section.fileOffset, 8)}  2**${alignmentPower(alignment)}`)
    .text(options.wide ? '  ' : '\n                  ')
    .line(listing.safe(sectionFlagNames(section, file).join(', ')));
}

/** A compressed section is shown as it would be decompressed, unless its bytes are shown too. */
function shownExtent({ file: { native }, options }: Dump, section: ASection) {
  if (options.contents || !section.has(SectionFlag.Debugging)) return section;
  const header = section.native;
  const decompressed = () => {
    if (native.format === 'elf' && header.format === 'elf')
      return readCompression(native.reader, header.index);
    const size = zdebugSize(section.name, section.stored);
    return size === undefined ? undefined : { size, alignment: section.alignment };
  };
  // Damage to its contents is for the views that show them to report.
  return attempt(decompressed, () => undefined) ?? section;
}
