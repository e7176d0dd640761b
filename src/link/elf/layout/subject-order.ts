/** SHF_LINK_ORDER: sections that describe others are in the order of those, their subjects. */
import { SHF } from '../../../formats/elf/constants.js';
import type { Match } from '../../layout/plan.js';
import { NO_OUTPUT, type SectionId } from '../../sections.js';
import type { Link } from '../../state.js';
import { objectOf } from '../input/object.js';

/** The section that an input describes, if it does. */
export function subjectOf(link: Link, input: SectionId): SectionId | undefined {
  if (!(link.sections.nativeFlags[input] & SHF.LINK_ORDER)) return undefined;
  const object = objectOf(link, input);
  const index = object?.subjects?.get(input - object.first);
  return object && index && object.first + index;
}

/** Whether any of what a rule matched has a subject. */
export function hasSubjects(link: Link, { sections }: Match): boolean {
  const { nativeFlags } = link.sections;
  for (let index = 0; index < sections.length; index++)
    if (nativeFlags[sections[index]] & SHF.LINK_ORDER) return true;
  return false;
}

/**
 * Sorts what one rule matched by where the subjects are loaded, and says whether any moved. As in
 * GNU ld, sections with no subject come first, and none leaves its rule.
 */
export function sortBySubject(link: Link, match: Match): boolean {
  const { output, offset, size } = link.sections;
  const entries = match.sections.map((section) => {
    const subject = subjectOf(link, section);
    if (subject === undefined || output[subject] === NO_OUTPUT)
      return { section, address: -1n, size: 0 };
    const address = link.outputs[output[subject]].loadAddress + BigInt(offset[subject]);
    return { section, address, size: size[subject] };
  });
  // An empty subject shares its address with the one after it.
  entries.sort((left, right) => Number(left.address - right.address) || left.size - right.size);
  const hasMoved = entries.some(({ section }, index) => section !== match.sections[index]);
  match.sections = entries.map(({ section }) => section);
  return hasMoved;
}
