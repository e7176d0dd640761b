/** .res files, as resource compilers write them: a run of headers, each followed by its data. */
import { equalBytes, NO_BYTES, viewOf } from '../../bytes/arrays.js';
import { alignUp } from '../../bytes/numbers.js';
import { asSource, type ByteSource } from '../../bytes/source.js';
import { ByteWriter } from '../../bytes/writer.js';
import { RES_ATTRIBUTES, RES_SIZES } from './records.js';
import {
  checkResource,
  decodeUtf16,
  writeUtf16,
  type Resource,
  type ResourceId,
} from './resource.js';

/** In place of a string's first character: a number follows. */
const ORDINAL_MARK = 0xffff;
const ALIGNMENT = 4;
const UNIT_SIZE = 2;
/** Movable, pure and discardable. Only 16-bit Windows cared. */
const DEFAULT_MEMORY_FLAGS = 0x1030;
/** Every 32-bit file starts with this, which no 16-bit one can. */
const EMPTY_ENTRY: Resource = { type: 0, name: 0, language: 0, memoryFlags: 0, data: NO_BYTES };
/** The empty entry's sizes, type and name. */
const SIGNATURE_SIZE = 16;

/** Whether a file that starts with `head` is a 32-bit .res file. */
export function isResFile(head: Uint8Array): boolean {
  const signature = encodeResFile([]).subarray(0, SIGNATURE_SIZE);
  return equalBytes(head.subarray(0, SIGNATURE_SIZE), signature);
}

/** The resources of a .res file, in its order. */
export function readResFile(input: Uint8Array | ByteSource): Resource[] {
  const source = asSource(input);
  if (!isResFile(source.head(SIGNATURE_SIZE))) {
    throw source.error('unrecognized', 'not a 32-bit .res file');
  }
  const resources: Resource[] = [];
  for (let at = 0; at < source.size;) {
    const { dataSize, headerSize } = RES_SIZES.read(source, at, 'a resource header');
    const fields = decodeHeader(source.read(at, headerSize, 'a resource header'));
    if (!fields) throw source.error('malformed', 'a resource header is too short', at);
    const data = source.read(at + headerSize, dataSize, 'a resource');
    // Files that were concatenated have more than one empty entry.
    if (fields.type !== 0 || dataSize > 0) resources.push({ ...fields, data });
    at = alignUp(at + headerSize + dataSize, ALIGNMENT);
  }
  return resources;
}

function decodeHeader(header: Uint8Array): Omit<Resource, 'data'> | undefined {
  const type = decodeId(header, RES_SIZES.size);
  const name = type && decodeId(header, type.end);
  if (!name) return undefined;
  const at = alignUp(name.end, ALIGNMENT);
  if (at + RES_ATTRIBUTES.size > header.length) return undefined;
  return { type: type.id, name: name.id, ...RES_ATTRIBUTES.decode(header, at) };
}

function decodeId(header: Uint8Array, start: number): { id: ResourceId; end: number } | undefined {
  const view = viewOf(header);
  if (start + 2 * UNIT_SIZE > header.length) return undefined;
  if (view.getUint16(start, true) === ORDINAL_MARK) {
    return { id: view.getUint16(start + UNIT_SIZE, true), end: start + 2 * UNIT_SIZE };
  }
  for (let at = start; at + UNIT_SIZE <= header.length; at += UNIT_SIZE) {
    if (view.getUint16(at, true) !== 0) continue;
    return { id: decodeUtf16(header.subarray(start, at)), end: at + UNIT_SIZE };
  }
  return undefined;
}

/** A .res file that holds `resources`, in their order. */
export function encodeResFile(resources: readonly Resource[]): Uint8Array {
  resources.forEach(checkResource);
  const out = new ByteWriter();
  for (const resource of [EMPTY_ENTRY, ...resources]) {
    const { data, language, memoryFlags = DEFAULT_MEMORY_FLAGS } = resource;
    const { dataVersion = 0, version = 0, characteristics = 0 } = resource;
    const header = writeId(writeId(new ByteWriter(), resource.type), resource.name)
      .align(ALIGNMENT)
      .record(RES_ATTRIBUTES, { dataVersion, memoryFlags, language, version, characteristics });
    out.record(RES_SIZES, { dataSize: data.length, headerSize: RES_SIZES.size + header.length });
    out.bytes(header.finish()).bytes(data).align(ALIGNMENT);
  }
  return out.finish();
}

function writeId(out: ByteWriter, id: ResourceId): ByteWriter {
  return typeof id === 'number' ? out.u16(ORDINAL_MARK).u16(id) : writeUtf16(out, id).u16(0);
}
