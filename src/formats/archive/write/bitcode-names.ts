/**
 * The names that an LLVM bitcode file defines, for an archive's index. Beside the code, such a file
 * has a block with a plain symbol table, for tools that cannot read the rest.
 */
import { u32 } from 'typed-binary';
import { hasPrefix } from '../../../bytes/names.js';
import { record } from '../../../bytes/record.js';
import type { ByteSource } from '../../../bytes/source.js';
import { ByteWriter } from '../../../bytes/writer.js';

const MAGIC = 'BC\xc0\xde';
const WORD_SIZE = 4;
const STRING_BLOCK = 23;
const SYMBOL_BLOCK = 25;
/** Each of those two blocks is one blob. Its length is at this bit, in groups. */
const BLOB_LENGTH_AT = 24;
/** The top bit of a group says that another follows. */
const GROUP_BITS = 6;

enum Flag {
  Undefined = 1 << 3,
  Global = 1 << 10,
  /** It is LLVM's own, as `llvm.used` is. */
  Internal = 1 << 11,
}

/** The block's number is in bits 2 to 9 of `entry`. */
const blockHeader = record({ entry: u32, words: u32 });
const tableHeader = record({
  version: u32,
  producer: u32,
  producerSize: u32,
  modules: u32,
  moduleCount: u32,
  comdats: u32,
  comdatCount: u32,
  symbols: u32,
  symbolCount: u32,
});
const symbolRecord = record({
  name: u32,
  nameSize: u32,
  irName: u32,
  irNameSize: u32,
  comdat: u32,
  flags: u32,
});

export const isBitcode = (source: ByteSource) => hasPrefix(source.head(MAGIC.length), 0, MAGIC);

/** Each name ends in a NUL. */
export function bitcodeNames(source: ByteSource): Uint8Array {
  const [table, strings] = [findBlob(source, SYMBOL_BLOCK), findBlob(source, STRING_BLOCK)];
  const { symbols, symbolCount } = tableHeader.read(table, 0, 'the symbol table');
  const bytes = table.read(symbols, symbolCount * symbolRecord.size, 'the symbol table');
  const names = new ByteWriter();
  for (const { name, nameSize, flags } of symbolRecord.table(bytes)) {
    if ((flags & (Flag.Undefined | Flag.Global | Flag.Internal)) === Flag.Global)
      names.cString(strings.read(name, nameSize, "a symbol's name"));
  }
  return names.finish();
}

function findBlob(source: ByteSource, block: number): ByteSource {
  for (let at = MAGIC.length; source.contains(at, blockHeader.size);) {
    const { entry, words } = blockHeader.read(source, at, 'a block');
    const body = source.slice(at + blockHeader.size, words * WORD_SIZE);
    if (((entry >>> 2) & 0xff) === block)
      return body.slice(blobStart(body), body.size - blobStart(body));
    at += blockHeader.size + body.size;
  }
  throw source.error('unsupported', 'the bitcode has no symbol table');
}

/** A blob starts at the first whole word after its length. */
function blobStart(body: ByteSource): number {
  let last = BLOB_LENGTH_AT + GROUP_BITS - 1;
  while (body.read(last >> 3, 1)[0] & (1 << (last & 7))) last += GROUP_BITS;
  return ((last >> 5) + 1) * WORD_SIZE;
}
