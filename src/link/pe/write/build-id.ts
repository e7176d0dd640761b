/** `--build-id`: a debug directory with one CodeView record, whose GUID is the id. */
import { viewOf } from '../../../bytes/arrays.js';
import type { ByteSink } from '../../../bytes/sink.js';
import { ByteWriter } from '../../../bytes/writer.js';
import { DebugType } from '../../../formats/pe/constants.js';
import { CODEVIEW_PDB70, DEBUG_DIRECTORY } from '../../../formats/pe/records.js';
import type { SectionId } from '../../sections.js';
import { computeBuildId } from '../../write/build-id.js';
import type { Image } from './image.js';

/** `RSDS`. */
const PDB70_SIGNATURE = 0x5344_5352;
const GUID_SIZE = 16;
/** The record ends in the path of a PDB, which is empty. */
const RECORD_SIZE = CODEVIEW_PDB70.size + 1;
export const BUILD_ID_SIZE = DEBUG_DIRECTORY.size + RECORD_SIZE;

/** Hashes the image, which must be complete but for its checksum. */
export function writeBuildId(image: Image, section: SectionId | undefined, sink: ByteSink): void {
  const { link, options } = image.pe;
  if (section === undefined || link.options.buildId === undefined || !link.sections.isLive(section))
    return;
  const rva = image.rvaOfSection(section);
  const offset = image.fileOffsetOf(rva, BUILD_ID_SIZE);
  if (offset === undefined) return;
  const id = new Uint8Array(GUID_SIZE);
  id.set(computeBuildId(link.options.buildId, sink, link.host.codecs).subarray(0, GUID_SIZE));
  const bytes = new ByteWriter()
    .record(DEBUG_DIRECTORY, {
      characteristics: 0,
      timeDateStamp: options.timestamp,
      majorVersion: 0,
      minorVersion: 0,
      type: DebugType.CodeView,
      sizeOfData: RECORD_SIZE,
      addressOfRawData: rva + DEBUG_DIRECTORY.size,
      pointerToRawData: offset + DEBUG_DIRECTORY.size,
    })
    .record(CODEVIEW_PDB70, { signature: PDB70_SIGNATURE, ...guidFields(id), age: 1 });
  sink.write(offset, bytes.finish());
}

/** A GUID is printed with its first three fields as numbers, and must then read as the id does. */
function guidFields(id: Uint8Array) {
  const view = viewOf(id);
  return {
    guid1: view.getUint32(0),
    guid2: view.getUint16(4),
    guid3: view.getUint16(6),
    guid4: [...id.subarray(8)],
  };
}
