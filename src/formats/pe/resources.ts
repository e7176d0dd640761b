import { flattenResources, readResourceTree, type ResourceDirectory } from '../res/tree.js';
import type { Resource } from '../res/resource.js';
import type { ImageMemory } from './memory.js';
import type { DataDirectory } from './native.js';

export function readImageResourceTree(memory: ImageMemory, { rva }: DataDirectory) {
  return readResourceTree({
    read: (offset, length, what) => memory.read(rva + offset, length, what),
    fault: (reason, offset) => memory.error('malformed', reason, rva + offset),
  });
}

export function readImageResources(memory: ImageMemory, tree: ResourceDirectory): Resource[] {
  return flattenResources(tree, ({ rva, size }) => memory.read(rva, size, 'a resource'));
}
