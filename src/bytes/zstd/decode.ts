import { decompress } from 'fzstd';

/** Decodes zstd frames of `size` bytes in all. Node 20 has no decoder of its own. */
export function unzstd(compressed: Uint8Array, size: number): Uint8Array {
  return decompress(compressed, new Uint8Array(size));
}
