/** Reads the resource tree of an image or an object: by type, then name, then language. */
import { viewOf } from '../../bytes/arrays.js';
import type { ObjkitError } from '../../bytes/error.js';
import { INDIRECT, RESOURCE_DATA_ENTRY, RESOURCE_DIRECTORY, RESOURCE_ENTRY } from './records.js';
import { decodeUtf16, type Resource, type ResourceId } from './resource.js';

/** A node of the tree. Every `offset` is from the start of the root. */
export interface ResourceDirectory {
  readonly characteristics: number;
  readonly timeDateStamp: number;
  readonly majorVersion: number;
  readonly minorVersion: number;
  readonly numberOfNamedEntries: number;
  readonly numberOfIdEntries: number;
  readonly offset: number;
  readonly entries: readonly ResourceEntry[];
}

/** A branch, which has a `directory`, or a leaf, which has `data`. */
export interface ResourceEntry {
  readonly offset: number;
  readonly id: ResourceId;
  /** Where a string `id` is. */
  readonly nameOffset?: number;
  readonly directory?: ResourceDirectory;
  readonly data?: ResourceData;
}

/** Where a resource's bytes are. */
export interface ResourceData {
  readonly rva: number;
  readonly size: number;
  readonly codePage: number;
  readonly reserved: number;
  /** Where this record is. */
  readonly offset: number;
}

/** The bytes of a tree, by offset from its root. */
export interface TreeBytes {
  read(offset: number, length: number, what: string): Uint8Array;
  fault(reason: string, offset: number): ObjkitError;
}

const LEVELS = 3;
const LENGTH_SIZE = 2;

export function readResourceTree(bytes: TreeBytes): ResourceDirectory {
  const seen = new Set<number>();

  function readDirectory(offset: number, level: number): ResourceDirectory {
    if (level > LEVELS) throw bytes.fault(`resources are nested over ${LEVELS} deep`, offset);
    if (seen.has(offset)) throw bytes.fault('a resource directory is reached twice', offset);
    seen.add(offset);
    const what = 'a resource directory';
    const header = RESOURCE_DIRECTORY.decode(bytes.read(offset, RESOURCE_DIRECTORY.size, what));
    const count = header.numberOfNamedEntries + header.numberOfIdEntries;
    const first = offset + RESOURCE_DIRECTORY.size;
    const table = RESOURCE_ENTRY.table(bytes.read(first, count * RESOURCE_ENTRY.size, what));
    const entries = [...table].map(({ name, target }, index): ResourceEntry => {
      const entry = { offset: first + index * RESOURCE_ENTRY.size, ...readId(bytes, name) };
      if (target < INDIRECT) return { ...entry, data: readData(bytes, target) };
      return { ...entry, directory: readDirectory(target - INDIRECT, level + 1) };
    });
    return { ...header, offset, entries };
  }

  return readDirectory(0, 1);
}

function readId(bytes: TreeBytes, field: number): Pick<ResourceEntry, 'id' | 'nameOffset'> {
  if (field < INDIRECT) return { id: field };
  const nameOffset = field - INDIRECT;
  const what = "a resource's name";
  const length = viewOf(bytes.read(nameOffset, LENGTH_SIZE, what)).getUint16(0, true);
  return { id: decodeUtf16(bytes.read(nameOffset + LENGTH_SIZE, length * 2, what)), nameOffset };
}

function readData(bytes: TreeBytes, offset: number): ResourceData {
  const record = bytes.read(offset, RESOURCE_DATA_ENTRY.size, 'a resource data entry');
  return { ...RESOURCE_DATA_ENTRY.decode(record), offset };
}

/** The leaves in order. One that is too near the root gets 0 for the ids that it lacks. */
export function flattenResources(
  root: ResourceDirectory,
  load: (data: ResourceData) => Uint8Array,
): Resource[] {
  const leaves = ({ entries }: ResourceDirectory, above: ResourceId[]): Resource[] =>
    entries.flatMap(({ id, directory, data }) => {
      const path = [...above, id];
      if (!data) return directory ? leaves(directory, path) : [];
      const [type, name = 0, language = 0] = path;
      return { type, name, language: Number(language), codePage: data.codePage, data: load(data) };
    });
  return leaves(root, []);
}
