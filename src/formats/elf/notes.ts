import { cString, encodeName } from '../../bytes/names.js';
import { alignUp } from '../../bytes/numbers.js';
import { ByteWriter } from '../../bytes/writer.js';
import type { ElfReader } from './reader.js';
import type { ElfRecords } from './records.js';

/** An entry of a note section or segment, such as a build id. */
export interface ElfNote {
  /** Who defines its type: `GNU`, say. */
  readonly owner: string;
  readonly type: number;
  readonly description: Uint8Array;
}

export interface PlacedNote extends ElfNote {
  /** Where its description is in the file. */
  readonly offset: number;
}

/** Notes are padded to 4 bytes, except in a section or segment that is aligned to 8. */
const padding = (alignment: number) => (alignment === 8 ? 8 : 4);

/** Reads the notes of a section or a segment. */
export function readNotes(
  { source, records }: ElfReader,
  offset: number,
  size: number,
  alignment: number,
): PlacedNote[] {
  const bytes = source.read(offset, size, 'a note');
  const notes: PlacedNote[] = [];
  for (let at = 0; at + records.note.size <= size;) {
    const { nameSize, descriptionSize, type } = records.note.decode(bytes, at);
    const name = at + records.note.size;
    const start = alignUp(name + nameSize, padding(alignment));
    if (name + nameSize > size || (descriptionSize > 0 && start + descriptionSize > size)) {
      throw source.error('malformed', 'a note runs past the end of its section', offset + at);
    }
    const description = bytes.subarray(start, start + descriptionSize);
    notes.push({
      owner: cString(bytes.subarray(name, name + nameSize)),
      type,
      description,
      offset: offset + start,
    });
    at = alignUp(start + descriptionSize, padding(alignment));
  }
  return notes;
}

export function encodeNote(
  records: ElfRecords,
  { owner, type, description }: ElfNote,
  alignment = 4,
): Uint8Array {
  const name = encodeName(`${owner}\0`);
  return new ByteWriter()
    .record(records.note, { nameSize: name.length, descriptionSize: description.length, type })
    .bytes(name)
    .align(padding(alignment))
    .bytes(description)
    .align(padding(alignment))
    .finish();
}
