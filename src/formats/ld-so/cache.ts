/** /etc/ld.so.cache: ldconfig's index of the libraries in the folders of ld.so.conf. */
import { chars, u32, u8Array } from 'typed-binary';
import type { Endianness } from '../../bytes/arrays.js';
import { getOrCreate } from '../../bytes/maps.js';
import { cString, hasPrefix } from '../../bytes/names.js';
import { record } from '../../bytes/record.js';
import type { ByteSource } from '../../bytes/source.js';

const MAGIC = 'glibc-ld.so.cache1.1';
/** PATH_MAX. */
const LONGEST_PATH = 4096;

/** The paths of each soname. Nothing for the format that glibc wrote before 2.32. */
export function readLibraryCache(
  source: ByteSource,
  order: Endianness,
): Map<string, string[]> | undefined {
  if (!hasPrefix(source.head(MAGIC.length), 0, MAGIC)) return undefined;
  const header = record({ magic: chars(MAGIC.length), count: u32, rest: u8Array(24) }, order);
  const entry = record(
    { flags: u32, name: u32, path: u32, osVersion: u32, hwcapA: u32, hwcapB: u32 },
    order,
  );
  const { count } = header.read(source, 0, 'the library cache');
  const table = entry.table(source.read(header.size, count * entry.size, 'the library cache'));
  const bytes = source.read(0, source.size);
  const text = (offset: number) => cString(bytes.subarray(offset, offset + LONGEST_PATH));
  const column = (name: keyof typeof entry.fields) => table.uint32s(name);
  const [paths, hwcapA, hwcapB] = [column('path'), column('hwcapA'), column('hwcapB')];
  const libraries = new Map<string, string[]>();
  column('name').forEach((name, row) => {
    // The others are builds for particular processors.
    if ((hwcapA[row] | hwcapB[row]) === 0)
      getOrCreate(libraries, text(name), () => []).push(text(paths[row]));
  });
  return libraries;
}
