/**
 * A file's tables other than its sections, symbols and relocations. Each is empty where the format
 * has none.
 */
import type { ByteSource } from '../../bytes/source.js';
import { cString } from '../../bytes/names.js';
import { GRP_COMDAT, PF, PT, SHT } from '../../formats/elf/constants.js';
import { readDynamic } from '../../formats/elf/dynamic.js';
import { readNotes, type ElfNote } from '../../formats/elf/notes.js';
import { SectionMap } from '../../formats/elf/section-view.js';
import type { Resource } from '../../formats/res/resource.js';
import { readWinelibModule } from '../../formats/winelib/winelib.js';
import type { ObjectFile } from '../../model/object-file.js';
import type { ASection } from '../../model/section.js';
import { dynamicTagName, isStringTag, segmentTypeName } from './elf-names.js';

/** An entry of ELF's program header table. */
export interface Segment {
  /** As objdump prints it: `LOAD`, `DYNAMIC`, or a number in hex. */
  readonly type: string;
  readonly fileOffset: number;
  readonly fileSize: number;
  readonly vma: bigint;
  readonly lma: bigint;
  readonly memorySize: number;
  readonly alignment: number;
  /** `r-x`, say. */
  readonly access: string;
  /** `p_type` and `p_flags`. */
  readonly native: { readonly type: number; readonly flags: number };
}

/** An entry of ELF's dynamic section. */
export interface DynamicEntry {
  /** As objdump prints it: `NEEDED`, `FLAGS_1`, or a number in hex. */
  readonly tag: string;
  readonly value: bigint;
  /** The string that the value stands for, if it stands for one. */
  readonly text?: string;
}

/** ELF sections that a linker keeps or drops together. */
export interface SectionGroup {
  readonly signature: string;
  /** Whether a link keeps only one group with this signature. */
  readonly comdat: boolean;
  readonly sections: readonly ASection[];
}

/** An ELF file's segments. */
export function listSegments({ native }: ObjectFile): Segment[] {
  if (native.format !== 'elf') return [];
  return native.reader.segments.map(
    ({ type, flags, offset, fileSize, vaddr, paddr, memorySize, align }) => ({
      type: segmentTypeName(type),
      fileOffset: offset,
      fileSize,
      vma: vaddr,
      lma: paddr,
      memorySize,
      alignment: align,
      access: (flags & PF.R ? 'r' : '-') + (flags & PF.W ? 'w' : '-') + (flags & PF.X ? 'x' : '-'),
      native: { type, flags },
    }),
  );
}

/** An ELF file's dynamic section, without the entry that ends it. */
export function listDynamicEntries({ native }: ObjectFile): DynamicEntry[] {
  if (native.format !== 'elf') return [];
  const { entries, strings } = readDynamic(native.reader);
  return entries.map(({ tag: number, value }) => {
    const tag = dynamicTagName(number, native.header.machine);
    return { tag, value, text: isStringTag(tag) ? cString(strings, Number(value)) : undefined };
  });
}

/** Tables that share their bytes could make a small file yield any number of rows. */
function readingBudget(source: ByteSource, what: string): (size: number) => number {
  let left = source.size;
  return (size) => {
    left -= size;
    if (left < 0) throw source.error('malformed', `its ${what} are larger than the file`);
    return size;
  };
}

/** An ELF file's notes: those of its sections, or without any, those of its segments. */
export function listNotes({ native }: ObjectFile): ElfNote[] {
  if (native.format !== 'elf') return [];
  const { reader } = native;
  const { type, offset, size, alignment } = reader.sections;
  const spend = readingBudget(reader.source, 'notes');
  const inSections = Array.from(type).flatMap((each, index) =>
    each === SHT.NOTE ? readNotes(reader, offset[index], spend(size[index]), alignment[index]) : [],
  );
  if (inSections.length > 0) return inSections;
  return reader.segments.flatMap((segment) =>
    segment.type === PT.NOTE
      ? readNotes(reader, segment.offset, spend(segment.fileSize), segment.align)
      : [],
  );
}

/** An ELF object's section groups. */
export function listGroups(file: ObjectFile): SectionGroup[] {
  if (file.native.format !== 'elf' || file.kind === 'core') return [];
  const { reader } = file.native;
  const { canonical, native } = new SectionMap(reader);
  const { type, info, size } = reader.sections;
  const spend = readingBudget(reader.source, 'section groups');
  return native
    .filter((index) => type[index] === SHT.GROUP)
    .map((index) => {
      spend(size[index]);
      const [flags, ...members] = reader.records.word
        .table(reader.sectionBytes(index))
        .uint32s('value');
      if (info[index] === 0 || info[index] > file.symbols.length) {
        throw reader.sectionError(
          index,
          `is named by symbol ${info[index]} of ${file.symbols.length}`,
        );
      }
      return {
        signature: file.symbols.get(info[index] - 1).name,
        comdat: (flags & GRP_COMDAT) !== 0,
        sections: members.flatMap((member) =>
          canonical[member] >= 0 ? file.sections.get(canonical[member]) : [],
        ),
      };
    });
}

/** The resources of a PE image or a Winelib file, with their bytes. */
export function listResources(file: ObjectFile): Resource[] {
  const module = file.native.format === 'pe' ? file.native : readWinelibModule(file);
  return module?.resources ?? [];
}
