/** Lays out resources as a tree: the directories level by level, data entries, names, then data. */
import { viewOf } from '../../bytes/arrays.js';
import { alignUp } from '../../bytes/numbers.js';
import { ByteWriter } from '../../bytes/writer.js';
import { INDIRECT, RESOURCE_DATA_ENTRY, RESOURCE_DIRECTORY, RESOURCE_ENTRY } from './records.js';
import {
  compareResourceIds,
  compareResources,
  writeUtf16,
  type Resource,
  type ResourceId,
} from './resource.js';

/** The contents of a `.rsrc` section. */
export interface EncodedResourceTree {
  readonly bytes: Uint8Array;
  /** The offsets of the 32-bit fields that hold RVAs, for an object to relocate. */
  readonly rvaFields: readonly number[];
}

interface Node {
  readonly id: ResourceId;
  readonly children: Node[];
  /** Of its directory; of its data entry, for a language. */
  offset: number;
}

const DATA_ALIGNMENT = 8;

/** `resources` must have distinct keys: see `mergeResources`. `rva` is where the tree will be. */
export function encodeResourceTree(resources: readonly Resource[], rva = 0): EncodedResourceTree {
  const sorted = resources.toSorted(compareResources);
  const root = buildTree(sorted);
  const names = root.children.flatMap((type) => type.children);
  const directories = [root, ...root.children, ...names];
  const leaves = names.flatMap((name) => name.children);
  const stringsAt = place(
    leaves,
    place(directories, 0, directorySize),
    () => RESOURCE_DATA_ENTRY.size,
  );

  const out = new ByteWriter();
  const strings = new ByteWriter();
  const nameField = (id: ResourceId) => {
    if (typeof id === 'number') return id;
    const field = INDIRECT + stringsAt + strings.length;
    writeUtf16(strings.u16(id.length), id);
    return field;
  };
  for (const directory of directories) writeDirectory(out, directory, nameField);
  let dataAt = alignUp(stringsAt + strings.length, DATA_ALIGNMENT);
  for (const { data, codePage = 0 } of sorted) {
    out.record(RESOURCE_DATA_ENTRY, {
      rva: rva + dataAt,
      size: data.length,
      codePage,
      reserved: 0,
    });
    dataAt += alignUp(data.length, DATA_ALIGNMENT);
  }
  out.bytes(strings.finish()).align(DATA_ALIGNMENT);
  for (const { data } of sorted) out.bytes(data).align(DATA_ALIGNMENT);
  const rvaFields = leaves.map(({ offset }) => offset + RESOURCE_DATA_ENTRY.fields.rva.offset);
  return { bytes: out.finish(), rvaFields };
}

/** Moves a tree by `distance` bytes, once its address is known. */
export function rebaseResourceTree({ bytes, rvaFields }: EncodedResourceTree, distance: number) {
  const view = viewOf(bytes);
  for (const at of rvaFields) view.setUint32(at, view.getUint32(at, true) + distance, true);
}

function buildTree(sorted: readonly Resource[]): Node {
  const root: Node = { id: 0, children: [], offset: 0 };
  const branch = ({ children }: Node, id: ResourceId): Node => {
    const last = children.at(-1);
    if (last && compareResourceIds(last.id, id) === 0) return last;
    const child = { id, children: [], offset: 0 };
    children.push(child);
    return child;
  };
  for (const { type, name, language } of sorted) {
    branch(branch(root, type), name).children.push({ id: language, children: [], offset: 0 });
  }
  return root;
}

function directorySize({ children }: Node): number {
  return RESOURCE_DIRECTORY.size + children.length * RESOURCE_ENTRY.size;
}

/** Gives the nodes offsets from `start` on, and returns the end. */
function place(nodes: readonly Node[], start: number, sizeOf: (node: Node) => number): number {
  let offset = start;
  for (const node of nodes) {
    node.offset = offset;
    offset += sizeOf(node);
  }
  return offset;
}

function writeDirectory(
  out: ByteWriter,
  { children }: Node,
  nameField: (id: ResourceId) => number,
) {
  const numberOfNamedEntries = children.filter(({ id }) => typeof id === 'string').length;
  out.record(RESOURCE_DIRECTORY, {
    characteristics: 0,
    timeDateStamp: 0,
    majorVersion: 0,
    minorVersion: 0,
    numberOfNamedEntries,
    numberOfIdEntries: children.length - numberOfNamedEntries,
  });
  for (const child of children) {
    const target = child.offset + (child.children.length > 0 ? INDIRECT : 0);
    out.record(RESOURCE_ENTRY, { name: nameField(child.id), target });
  }
}
