/** `--oformat binary`, `ihex` and `srec`: the loaded bytes alone, by load address. */
import { ObjkitError } from '../../bytes/error.js';
import { MemorySink, type ByteSink } from '../../bytes/sink.js';
import { MemorySource } from '../../bytes/source.js';
import {
  LARGEST_SPAN,
  writeBinary,
  writeIhex,
  writeSrec,
} from '../../formats/raw/block-writers.js';
import type { RawFormat } from '../../formats/raw/native.js';
import { SectionFlag } from '../../model/flags.js';
import type { OutputSection } from '../output-section.js';
import type { Scripts } from '../script/scripts.js';
import type { Link } from '../state.js';

const RAW_FORMATS: readonly RawFormat[] = ['binary', 'ihex', 'srec'];
const LOADED = SectionFlag.Alloc | SectionFlag.Load | SectionFlag.HasContents;

interface RawImage {
  readonly format: RawFormat;
  /** The output's path, which S-records carry. */
  readonly path: string;
  readonly entry: bigint;
}

/** The raw format that `--oformat` or OUTPUT_FORMAT asks for, if it is one. */
export function rawFormatOf({ options }: Link, scripts: Scripts): RawFormat | undefined {
  const name = options.outputFormat ?? scripts.outputFormat;
  return RAW_FORMATS.find((format) => format === name);
}

/** `writeContents` writes each section at its `fileOffset`, which this sets. */
export function writeRawImage(
  outputs: readonly OutputSection[],
  { format, path, entry }: RawImage,
  sink: ByteSink,
  writeContents: (sink: ByteSink) => void,
): void {
  let end = 0;
  for (const output of outputs) {
    output.fileOffset = end;
    if (output.flags & SectionFlag.HasContents) end += output.size;
  }
  if (end >= LARGEST_SPAN)
    throw new ObjkitError('limit', `a raw image cannot hold ${end} bytes`, { file: path });
  const packed = new MemorySink(sink.mostPadding ?? Infinity);
  packed.resize(end);
  writeContents(packed);
  const contents = new MemorySource(packed.bytes, path);
  const blocks = outputs
    .filter(({ flags }) => (flags & LOADED) === LOADED)
    .map(({ loadAddress, fileOffset, size }) => ({
      address: loadAddress,
      contents: contents.slice(fileOffset, size),
    }));
  if (format === 'binary') writeBinary(blocks, sink);
  else if (format === 'ihex') writeIhex(blocks, sink, entry);
  else writeSrec(blocks, sink, { name: path, startAddress: entry });
}
