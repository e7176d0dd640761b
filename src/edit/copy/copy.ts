/** objcopy and strip: reads a file, edits it, and writes the result. */
import { checkChoice, checkCount } from '../../bytes/arguments.js';
import type { Environment } from '../../bytes/environment.js';
import { ObjkitError } from '../../bytes/error.js';
import type { ByteSink } from '../../bytes/sink.js';
import type { ByteSource } from '../../bytes/source.js';
import type { Archive } from '../../formats/archive/archive.js';
import { RAW_TARGETS } from '../../formats/raw/target.js';
import { readBinary } from '../../formats/registry.js';
import type { ObjectFile } from '../../model/object-file.js';
import { copyArchive } from './copy-archive.js';
import { copyObject } from './copy-object.js';
import type { CopyOptions } from './options.js';

/** The names of the targets that are told by their content, whichever is named. */
const DETECTED_TARGET = /^(elf(32|64)-|pei?-|default$)/;

export function openInput(
  source: ByteSource,
  { inputTarget = 'default' }: CopyOptions,
  environment: Environment,
): ObjectFile | Archive {
  if (DETECTED_TARGET.test(inputTarget)) return readBinary(source, environment);
  const raw = RAW_TARGETS.find(({ format }) => format === inputTarget);
  if (!raw) throw new ObjkitError('unsupported', `cannot read the target ${inputTarget}`);
  return raw.read(source, environment);
}

export function copyFile(
  input: ObjectFile | Archive,
  sink: ByteSink,
  options: CopyOptions,
  environment: Environment,
): void {
  checkOptions(options);
  if (input.format === 'archive') copyArchive(input, sink, options, environment);
  else copyObject(input, sink, options, environment);
}

function checkOptions(options: CopyOptions): void {
  checkChoice('strip mode', options.strip, [
    'all',
    'unneeded',
    'debug',
    'dwo',
    'non-debug',
    'non-dwo',
  ]);
  checkChoice('discard mode', options.discard, ['all', 'labels']);
  checkChoice('compression', options.compressDebugSections, ['none', 'zlib', 'zlib-gnu', 'zstd']);
  checkChoice('leading character edit', options.leadingCharacter, ['change', 'remove']);
  checkCount('count of bytes to reverse', options.reverseBytes, 1);
  if (!options.interleave) return;
  const { breadth, first, width } = options.interleave;
  checkCount('first byte to interleave', first);
  checkCount('interleave width', width, 1);
  checkCount('interleave breadth', breadth, first + width);
}
