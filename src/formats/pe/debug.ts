/** The debug directory, and the CodeView record that names a PDB or holds a build id. */
import { cString, decodeName } from '../../bytes/names.js';
import { hex } from '../../bytes/numbers.js';
import { DebugType } from './constants.js';
import type { ImageMemory } from './memory.js';
import type { DataDirectory, PeDebugDirectory } from './native.js';
import { CODEVIEW_PDB20, CODEVIEW_PDB70, DEBUG_DIRECTORY } from './records.js';

/** What ties an image to its debug information. */
export interface PeCodeView {
  readonly format: 'RSDS' | 'NB10';
  /** In hex, as symbol servers spell it. GNU's tools call it the build id. */
  readonly signature: string;
  readonly age: number;
  readonly pdbPath: string;
}

/** An entry of the debug directory. */
export interface PeDebugEntry extends PeDebugDirectory {
  readonly codeView?: PeCodeView;
}

/** Far more than the header and any path. */
const LARGEST_CODEVIEW = 4096;
/** Linkers write a handful. */
const MOST_DEBUG_ENTRIES = 1024;

export function readDebugEntries(
  memory: ImageMemory,
  { rva, size }: DataDirectory,
): PeDebugEntry[] {
  const table = DEBUG_DIRECTORY.table(memory.read(rva, size, 'the debug directory'));
  if (table.count > MOST_DEBUG_ENTRIES) {
    throw memory.error('limit', `the debug directory has over ${MOST_DEBUG_ENTRIES} entries`, rva);
  }
  const { source } = memory;
  return [...table].map((entry) => {
    const length = Math.min(entry.sizeOfData, LARGEST_CODEVIEW);
    if (entry.type !== DebugType.CodeView || !source.contains(entry.pointerToRawData, length)) {
      return entry;
    }
    return { ...entry, codeView: decodeCodeView(source.read(entry.pointerToRawData, length)) };
  });
}

const hexBytes = (bytes: readonly number[]) => bytes.map((byte) => hex(byte, 2)).join('');

function decodeCodeView(bytes: Uint8Array): PeCodeView | undefined {
  const format = decodeName(bytes.subarray(0, CODEVIEW_PDB70.fields.signature.size));
  if (format === 'RSDS' && bytes.length > CODEVIEW_PDB70.size) {
    const { guid1, guid2, guid3, guid4, age } = CODEVIEW_PDB70.decode(bytes);
    const signature = hex(guid1, 8) + hex(guid2, 4) + hex(guid3, 4) + hexBytes(guid4);
    return { format, signature, age, pdbPath: cString(bytes, CODEVIEW_PDB70.size) };
  }
  if (format === 'NB10' && bytes.length > CODEVIEW_PDB20.size) {
    const { id, age } = CODEVIEW_PDB20.decode(bytes);
    return { format, signature: hexBytes(id), age, pdbPath: cString(bytes, CODEVIEW_PDB20.size) };
  }
  return undefined;
}
