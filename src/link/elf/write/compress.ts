/** `--compress-debug-sections`. */
import { alignUp } from '../../../bytes/numbers.js';
import type { ByteSink } from '../../../bytes/sink.js';
import { compressBytes } from '../../../formats/elf/write/compress-bytes.js';
import { SHF, SHT } from '../../../formats/elf/constants.js';
import type { ElfLink } from '../state.js';
import type { NamedHeader } from './section-headers.js';

const DEBUG_PREFIX = '.debug_';

/**
 * Compresses the debug sections that were written, and closes the gaps. Only those after all that
 * is loaded can move. Returns where the sections now end.
 */
export function compressDebugSections(
  elf: ElfLink,
  headers: readonly NamedHeader[],
  end: number,
  sink: ByteSink,
): number {
  const stored = headers.filter(({ type }) => type !== SHT.NOBITS);
  const fixedEnd = stored.reduce(
    (most, { flags, offset, size }) => (flags & SHF.ALLOC ? Math.max(most, offset + size) : most),
    0,
  );
  const movable = stored
    .filter(({ flags, offset }) => !(flags & SHF.ALLOC) && offset >= fixedEnd)
    .sort((a, b) => a.offset - b.offset);
  if (movable.length === 0) return end;
  const contents = movable.map((header) => {
    const bytes = new Uint8Array(header.size);
    sink.readInto(header.offset, bytes);
    return header.name.startsWith(DEBUG_PREFIX) ? compress(elf, header, bytes) : bytes;
  });
  let offset = movable[0].offset;
  sink.resize(offset);
  movable.forEach((header, at) => {
    header.offset = alignUp(offset, header.alignment);
    header.size = contents[at].length;
    sink.write(header.offset, contents[at]);
    offset = header.offset + header.size;
  });
  return offset;
}

/** A section that would not shrink is left as it is. */
function compress(
  { records, options, link, wordSize }: ElfLink,
  header: NamedHeader,
  bytes: Uint8Array,
): Uint8Array {
  const { compressDebugSections: style = 'zlib' } = options;
  const isGnu = style === 'zlib-gnu';
  const compressed = compressBytes(records, bytes, header.alignment, style, link.host.codecs);
  if (!compressed) return bytes;
  if (isGnu) header.name = `.z${header.name.slice(1)}`;
  else header.flags |= SHF.COMPRESSED;
  header.alignment = isGnu ? 1 : wordSize;
  return compressed;
}
