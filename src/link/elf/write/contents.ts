/** Writes the bytes of every section: read, relocate and copy, an object at a time. */
import { Scratch } from '../../../bytes/arrays.js';
import type { ByteSink } from '../../../bytes/sink.js';
import { SHT } from '../../../formats/elf/constants.js';
import { SectionFlag } from '../../../model/flags.js';
import type { SectionId } from '../../sections.js';
import { SectionWriter } from '../../write/section-writer.js';
import type { Image } from '../image.js';
import type { ElfObject } from '../input/object.js';
import type { Plan } from '../plan.js';
import { Relocator } from '../relocation/apply.js';
import type { ElfLink } from '../state.js';
import type { EmittedRelocations } from './emitted-relocations.js';

export function writeContents(
  elf: ElfLink,
  plan: Plan,
  image: Image,
  sink: ByteSink,
  emitted?: EmittedRelocations,
): void {
  const { link } = elf;
  const { sections } = link;
  const { loader, editor, tables, merged, synthetic } = plan;
  const writer = new SectionWriter(link, sink, elf.machine.codeFill);
  const relocator = tables && new Relocator(elf, image, tables, loader.section, plan.displacements);
  const generate = (section: SectionId, scratch: Scratch, fill: (bytes: Uint8Array) => void) => {
    const bytes = scratch.take(sections.size[section]).fill(0);
    fill(bytes);
    writer.write(section, bytes);
  };
  const isStored = (section: SectionId) =>
    image.numbers.ofSection(section) !== 0 &&
    (link.outputs[sections.output[section]].flags & SectionFlag.HasContents) !== 0;
  const mergedScratch = new Scratch();
  const writeMerged = (section: SectionId) =>
    generate(section, mergedScratch, (bytes) => merged.fill(section, bytes));

  const writeObject = (object: ElfObject) => {
    // Merged sections are not read again. They wait for their turn, so that the writes join up.
    const waiting: SectionId[] = [];
    let done = 0;
    const writeMergedBefore = (limit: SectionId) => {
      while (done < waiting.length && waiting[done] < limit) writeMerged(waiting[done++]);
    };
    const isCopied = (index: number) => {
      const section = object.first + index;
      if (!isStored(section) || sections.nativeType[section] === SHT.NOBITS) return false;
      if (!merged.has(section)) return true;
      waiting.push(section);
      return false;
    };
    loader.forEach(object, isCopied, (section) => {
      writeMergedBefore(section.id);
      editor.edit(section);
      emitted?.add(object);
      relocator?.apply(object);
      writer.write(section.id, section.contents);
    });
    writeMergedBefore(sections.count);
  };

  elf.objects.forEach(writeObject);
  for (const [section, fill] of synthetic.fills)
    if (isStored(section)) generate(section, loader.scratch, (bytes) => fill(bytes, image));
  writer.finish();
}
