import type { Field, RecordTable } from '../../../bytes/record.js';

/** Sets an address field exactly, leaving BigInt arithmetic to the rare value that needs it. */
export function setWide<T>(table: RecordTable<T>, row: number, field: Field, value: bigint): void {
  const number = Number(value);
  if (Number.isSafeInteger(number)) return table.set(row, field, number);
  const [high, low] = [value >> 32n, value].map((half) => Number(BigInt.asUintN(32, half)));
  table.setWide(row, field, high, low);
}

/** Whether a 32-bit field holds `value`, be that unsigned or sign-extended. */
export function fits32(value: bigint): boolean {
  const signed = BigInt.asIntN(64, value);
  return signed === BigInt.asUintN(32, signed) || signed === BigInt.asIntN(32, signed);
}
