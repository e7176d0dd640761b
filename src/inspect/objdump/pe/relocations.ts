import type { ARelocation } from '../../../model/relocation.js';
import type { ASection } from '../../../model/section.js';

/**
 * The addend that objdump shows for a COFF relocation. It is not the one in the field: BFD takes
 * the field to hold the symbol's address already, and shows what would cancel that.
 */
export function coffDisplayAddend({ symbol, howto }: ARelocation, section: ASection): bigint {
  if (!symbol) return 0n;
  return (howto.pcRelative ? section.vma : 0n) - symbol.address;
}
