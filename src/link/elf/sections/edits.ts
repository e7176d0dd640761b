/** Input sections whose bytes are rearranged on their way to the output. */
import { SHT } from '../../../formats/elf/constants.js';
import type { SectionId } from '../../sections.js';
import type { ElfLink } from '../state.js';
import type { LoadedSection } from './loader.js';

export interface SectionEditor {
  /** Gives a section its final bytes and moves its relocations to suit, if it is this editor's. */
  edit(section: LoadedSection): void;
}

export function combineEditors(first: SectionEditor, second: SectionEditor): SectionEditor {
  return {
    edit(section) {
      first.edit(section);
      second.edit(section);
    },
  };
}

/** `.ctors` runs backwards and `.init_array` forwards, so one that joins the other is reversed. */
export function reverseConstructorLists({ link, wordSize }: ElfLink): SectionEditor {
  const { sections, outputs } = link;
  const arrays = outputs.filter(({ name }) => name === '.init_array' || name === '.fini_array');
  const isOldList = (id: SectionId) =>
    sections.nativeType[id] === SHT.PROGBITS && /^\.[cd]tors/.test(sections.name(id));
  const reversed = new Set(arrays.flatMap(({ inputs }) => inputs.filter(isOldList)));
  return {
    edit(section) {
      if (!reversed.has(section.id) || section.size % wordSize !== 0) return;
      const { count, offset } = section.relocations;
      for (let row = 0; row < count; row++)
        offset.low[row] = section.size - wordSize - offset.low[row];
      const bytes = section.contents.reverse();
      for (let at = 0; at < bytes.length; at += wordSize)
        bytes.subarray(at, at + wordSize).reverse();
    },
  };
}
