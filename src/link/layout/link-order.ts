/** The order in which rules see input sections. */
import { getOrCreate } from '../../bytes/maps.js';
import type { ByteSource } from '../../bytes/source.js';
import { SectionState, type SectionId } from '../sections.js';
import type { Link } from '../state.js';

/**
 * The live sections from row `first` on. That is the order of the rows, except for what the linker
 * made: a file's commons follow its other sections, and with `madeOrder` the linker's own tables
 * follow the first file's, in that order of names.
 */
export function inLinkOrder(
  { sections, files }: Link,
  first: SectionId,
  madeOrder?: readonly string[],
): Int32Array {
  const objects = files.filter(({ kind }) => kind === 'object');
  const ownerOf = new Map<ByteSource, number>(objects.map(({ source, id }) => [source, id]));
  const guests = new Map<number, SectionId[]>();
  const order = new Int32Array(sections.count - first);
  let length = 0;
  const { count, state, file } = sections;
  for (let section = first; section < count; section++) {
    if (state[section] !== SectionState.Live) continue;
    const { kind, source } = files[file[section]];
    const host =
      kind === 'internal' ? (ownerOf.get(source) ?? (madeOrder && objects.at(0)?.id)) : undefined;
    if (host === undefined) order[length++] = section;
    else getOrCreate(guests, host, () => []).push(section);
  }
  const rank = (section: SectionId) => madeOrder?.indexOf(sections.name(section)) ?? 0;
  // From the end backwards, each host's guests are slipped in after its own sections.
  const total = [...guests.values()].reduce((sum, list) => sum + list.length, length);
  let free = total;
  for (const [host, list] of [...guests].sort(([left], [right]) => right - left)) {
    while (length > 0 && sections.file[order[length - 1]] > host) order[--free] = order[--length];
    free -= list.length;
    order.set(
      list.sort((left, right) => rank(left) - rank(right)),
      free,
    );
  }
  return order.subarray(0, total);
}
