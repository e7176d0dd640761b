/** What the machines' tables of COFF relocations are made of. */
import type { Howto, RelocationKind } from '../model/howto.js';

export function direct(
  type: number,
  name: string,
  size: Howto['size'],
  kind?: RelocationKind,
): Howto {
  return { type, name, size, pcRelative: false, kind };
}

/** It is measured from the end of its field. */
export function relative(
  type: number,
  name: string,
  size: Howto['size'],
  kind: RelocationKind,
): Howto {
  return { type, name, size, pcRelative: true, kind, pcBias: size };
}
