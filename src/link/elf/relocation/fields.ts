/** Stores for relocation fields that are plain little-endian integers. */
import { TWO_TO_32 } from '../../../bytes/numbers.js';
import type { Store } from '../machines/machine.js';

export const word64: Store = (view, at, value) => {
  view.setUint32(at, value, true);
  view.setInt32(at + 4, Math.floor(value / TWO_TO_32), true);
  return true;
};

/** For 32-bit machines, whose addresses wrap around. */
export const word32: Store = (view, at, value) => {
  view.setUint32(at, value, true);
  return true;
};

export const signed32: Store = (view, at, value) => {
  view.setInt32(at, value, true);
  return (value | 0) === value;
};

export const unsigned32: Store = (view, at, value) => {
  view.setUint32(at, value, true);
  return value >>> 0 === value;
};

/** As in GNU ld, the bits above the field need only be all zeros or all ones. */
export const bitfield16: Store = (view, at, value) => {
  view.setUint16(at, value, true);
  return value >= -0x10000 && value <= 0xffff;
};

export const bitfield8: Store = (view, at, value) => {
  view.setUint8(at, value);
  return value >= -0x100 && value <= 0xff;
};

export const signed8: Store = (view, at, value) => {
  view.setInt8(at, value);
  return value >= -0x80 && value <= 0x7f;
};

/** The addend that a REL relocation keeps in its field. */
export function loadAddend(view: DataView, at: number, size: number): number {
  if (size === 4) return view.getInt32(at, true);
  if (size === 2) return view.getInt16(at, true);
  if (size === 8) return Number(view.getBigInt64(at, true));
  return size === 1 ? view.getInt8(at) : 0;
}
