/** The resource tree, as `objdump -p` prints it. GNU finds it by its section's name. */
import { decodeName } from '../../../bytes/names.js';
import { hex } from '../../../bytes/numbers.js';
import { readImageResourceTree } from '../../../formats/pe/resources.js';
import { mapSection } from '../../../formats/res/from-object.js';
import { INDIRECT } from '../../../formats/res/records.js';
import type { ResourceData, ResourceDirectory, ResourceEntry } from '../../../formats/res/tree.js';
import { SectionFlag } from '../../../model/flags.js';
import type { PeListing } from './listing.js';

const LEVEL_NAMES = ['Type', 'Name', 'Language'];
const FIRST_PRINTABLE = 0x20;
const CARET_OFFSET = 0x40;

export function printResources(listing: PeListing): void {
  const { out, file, imageBase } = listing;
  const { native } = file;
  const section = file.sections.find('.rsrc');
  if (native.format !== 'coff' && native.format !== 'pe') return;
  if (!section?.has(SectionFlag.HasContents) || section.size === 0) return;
  out.line('\nThe .rsrc Resource Directory section:');
  const memory = mapSection(native.reader, section.index);
  const root = readImageResourceTree(memory, { rva: 0, size: section.size });
  const entries = printDirectory(listing, root, 0);
  const firstName = entries.find(({ nameOffset }) => nameOffset !== undefined)?.nameOffset;
  if (firstName !== undefined) out.line(` String table starts at offset: ${cHex(firstName, 3)}`);
  const firstData = entries.find(({ data }) => data)?.data;
  const dataOffset = firstData ? firstData.rva - Number(section.vma - imageBase) : -1;
  if (dataOffset >= 0) out.line(` Resources start at offset: ${cHex(dataOffset, 3)}`);
}

/** As `%#08x` prints it: the prefix counts towards the width, and 0 has none. */
function cHex(value: number, width = 8): string {
  return value === 0 ? hex(0, width) : `0x${hex(value, width - 2)}`;
}

const lead = (offset: number, indent: number) => `${hex(offset, 3)} ${' '.repeat(indent)} `;

/** Returns all the entries under `directory`, in the order that they were printed. */
function printDirectory(listing: PeListing, directory: ResourceDirectory, level: number) {
  const { out } = listing;
  const { offset, characteristics, timeDateStamp, majorVersion, minorVersion } = directory;
  out.text(`${lead(offset, 2 * level)}${LEVEL_NAMES[level]} Table: Char: ${characteristics | 0}, `);
  out.text(`Time: ${hex(timeDateStamp, 8)}, Ver: ${majorVersion}/${minorVersion}, `);
  out.line(`Num Names: ${directory.numberOfNamedEntries}, IDs: ${directory.numberOfIdEntries}`);
  return directory.entries.flatMap((entry): ResourceEntry[] => {
    const { directory: child, data } = entry;
    const target = child ? INDIRECT + child.offset : (data?.offset ?? 0);
    const id = describeId(entry, listing.show);
    out.line(`${lead(entry.offset, 2 * level + 1)}Entry: ${id}, Value: ${cHex(target)}`);
    if (data) out.line(`${lead(data.offset, 2 * level + 2)}${describeLeaf(data)}`);
    return [entry, ...(child ? printDirectory(listing, child, level + 1) : [])];
  });
}

function describeId({ id, nameOffset = 0 }: ResourceEntry, show: PeListing['show']): string {
  if (typeof id === 'number') return `ID: ${cHex(id)}`;
  // GNU prints the low byte of each UTF-16 unit.
  const lowBytes = Array.from({ length: id.length }, (_, at) => id.charCodeAt(at) & 0xff);
  const shown = lowBytes.flatMap((byte) => {
    if (byte >= FIRST_PRINTABLE) return [byte];
    return byte === 0 ? [] : ['^'.charCodeAt(0), byte + CARET_OFFSET];
  });
  const name = show(decodeName(Uint8Array.from(shown)));
  return `name: [val: ${hex(INDIRECT + nameOffset, 8)} len ${id.length}]: ${name}`;
}

function describeLeaf({ rva, size, codePage }: ResourceData): string {
  return `Leaf: Addr: ${cHex(rva)}, Size: ${cHex(size)}, Codepage: ${codePage | 0}`;
}
