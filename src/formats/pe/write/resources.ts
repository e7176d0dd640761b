/** Puts a new resource tree in an image, whatever the order of its sections. */
import { MemorySource } from '../../../bytes/source.js';
import type { Draft } from '../../../model/draft/draft.js';
import { DraftSection } from '../../../model/draft/section.js';
import type { Resource } from '../../res/resource.js';
import { encodeResourceTree, rebaseResourceTree } from '../../res/write-tree.js';
import { Directory } from '../constants.js';
import type { PeImage } from '../image.js';
import type { DataDirectory } from '../native.js';
import { isDedicatedTo, planSection, type OutputSection } from './sections.js';

/**
 * Gives the tree a place among `sections`. The result is to be called once they have addresses,
 * and returns the directory entry.
 */
export function planResources(
  draft: Draft,
  image: PeImage,
  sections: OutputSection[],
  resources: readonly Resource[],
): () => DataDirectory {
  if (image.optionalHeader.numberOfRvaAndSizes <= Directory.Resource) {
    throw draft.error('unsupported', 'the image has too few data directories to hold resources');
  }
  const tree = encodeResourceTree(resources);
  const size = tree.bytes.length;
  // A packer, or /MERGE, puts the tree among other data. That stays, and the new tree goes last.
  let home = sections.find(({ old }) => isDedicatedTo(image, old, Directory.Resource));
  if (resources.length === 0 && !home) return () => ({ rva: 0, size: 0 });
  if (!home) {
    const name = draft.findSection('.rsrc') ? '.rsrc2' : '.rsrc';
    home = planSection(draft, image, new DraftSection(draft, name, { kind: 'rodata' }));
    sections.push(home);
  }
  const section = home;
  section.isCopy = false;
  section.contents = new MemorySource(tree.bytes);
  section.virtualSize = section.sizeOfRawData = size;
  if (section.mobility === 'fixed') section.mobility = 'reluctant';
  return () => {
    rebaseResourceTree(tree, section.virtualAddress);
    return { rva: section.virtualAddress, size };
  };
}
