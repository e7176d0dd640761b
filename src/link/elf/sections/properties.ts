/** `.note.gnu.property`: what all the code in a file needs of the processor, or is ready for. */
import { viewOf } from '../../../bytes/arrays.js';
import { alignUp } from '../../../bytes/numbers.js';
import { ByteWriter } from '../../../bytes/writer.js';
import { NT_GNU } from '../../../formats/elf/constants.js';
import { readNotes, type ElfNote } from '../../../formats/elf/notes.js';
import type { ElfObject } from '../input/object.js';
import type { PropertyMerge } from '../machines/machine.js';
import type { ElfLink } from '../state.js';

const GENERIC_AND_PROPERTIES = 0xb0000000;
const GENERIC_OR_PROPERTIES = 0xb0008000;
const GENERIC_PROPERTIES_END = 0xb0010000;
const PROPERTY_HEADER_SIZE = 8;
const PROPERTY_SIZE = 4;

/** The properties that hold for the output, from those of the objects. */
export function mergeProperties(elf: ElfLink): Map<number, number> {
  const all = elf.objects.map((object) => propertiesOf(elf, object));
  const merged = new Map<number, number>();
  for (const type of new Set(all.flatMap((properties) => [...properties.keys()]))) {
    const merge = mergeOf(elf, type);
    if (!merge || (merge !== 'or' && !all.every((properties) => properties.has(type)))) continue;
    const values = all.map((properties) => properties.get(type) ?? 0);
    const value = values.reduce((left, right) => (merge === 'and' ? left & right : left | right));
    if (value !== 0 || merge === 'or-if-in-all') merged.set(type, value);
  }
  for (const [type, bits] of elf.machine.forcedProperties(elf.options)) {
    if (bits !== 0) merged.set(type, (merged.get(type) ?? 0) | bits);
  }
  return merged;
}

function mergeOf({ machine }: ElfLink, type: number): PropertyMerge | undefined {
  if (type < GENERIC_AND_PROPERTIES || type >= GENERIC_PROPERTIES_END)
    return machine.propertyMerge(type);
  return type < GENERIC_OR_PROPERTIES ? 'and' : 'or';
}

function propertiesOf(
  { wordSize, records }: ElfLink,
  { reader, stored, propertyNotes }: ElfObject,
): Map<number, number> {
  const { offset, size } = stored;
  const little = records.endianness === 'little';
  const properties = new Map<number, number>();
  const notes = propertyNotes.flatMap((index) =>
    readNotes(reader, offset[index], size[index], wordSize),
  );
  for (const { type, description } of notes) {
    const view = viewOf(description);
    for (
      let at = 0;
      type === NT_GNU.PROPERTY_TYPE_0 &&
      at + PROPERTY_HEADER_SIZE + PROPERTY_SIZE <= description.length;
    ) {
      const [property, length, value] = [0, 4, 8].map((field) =>
        view.getUint32(at + field, little),
      );
      if (length === PROPERTY_SIZE)
        properties.set(property, (properties.get(property) ?? 0) | value);
      at += alignUp(PROPERTY_HEADER_SIZE + length, wordSize);
    }
  }
  return properties;
}

export function propertyNote(
  { records, wordSize }: ElfLink,
  properties: ReadonlyMap<number, number>,
): ElfNote {
  const list = new ByteWriter(records.endianness);
  for (const [type, value] of [...properties].sort(([a], [b]) => a - b))
    list.u32(type).u32(PROPERTY_SIZE).u32(value).align(wordSize);
  return { owner: 'GNU', type: NT_GNU.PROPERTY_TYPE_0, description: list.finish() };
}
