/** How much code, data and zeroed storage a file holds. */
import { SectionFlag } from '../../model/flags.js';
import type { ObjectFile } from '../../model/object-file.js';
import { COMMON_SECTION } from '../../model/section.js';

/** The bytes that a file takes up in memory. */
export interface MemorySize {
  readonly text: number;
  readonly data: number;
  readonly bss: number;
}

/** How to count. */
export interface MeasureOptions {
  /** `berkeley`, the default, counts read-only data as text; the others count it as data. */
  format?: 'berkeley' | 'gnu' | 'sysv';
  /** Count common symbols, as bss. */
  common?: boolean;
}

/** The sums that `size` prints. */
export function measureSize(
  file: ObjectFile,
  { format = 'berkeley', common }: MeasureOptions = {},
): MemorySize {
  const textFlags = SectionFlag.Code | (format === 'berkeley' ? SectionFlag.ReadOnly : 0);
  const sums = { text: 0, data: 0, bss: common ? commonSize(file) : 0 };
  const { count, flags, size } = file.sections.columns;
  for (let index = 0; index < count; index++) {
    if (!(flags[index] & SectionFlag.Alloc)) continue;
    const kind =
      flags[index] & textFlags ? 'text' : flags[index] & SectionFlag.HasContents ? 'data' : 'bss';
    sums[kind] += size[index];
  }
  return sums;
}

/** The storage that a link would give the common symbols. */
export function commonSize({ symbols }: ObjectFile): number {
  let total = 0;
  for (const { section, value } of symbols) if (section === COMMON_SECTION) total += Number(value);
  return total;
}
