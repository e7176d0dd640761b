import { ByteWriter } from './writer.js';

const MORE = 0x80;

/** An unsigned LEB128 number: seven bits a byte, the low ones first. */
export function encodeUleb128(value: number): number[] {
  const bytes = [];
  for (; value >= MORE; value = Math.floor(value / MORE)) bytes.push((value % MORE) | MORE);
  return [...bytes, value];
}

/** Rewrites a list of such numbers. Those that `map` gives nothing for are left out. */
export function mapUlebList(list: Uint8Array, map: (value: number) => number | undefined) {
  const out = new ByteWriter();
  let [value, scale] = [0, 1];
  for (const byte of list) {
    value += (byte % MORE) * scale;
    scale *= MORE;
    if (byte >= MORE) continue;
    const mapped = map(value);
    if (mapped !== undefined) out.bytes(encodeUleb128(mapped));
    [value, scale] = [0, 1];
  }
  return out.finish();
}
