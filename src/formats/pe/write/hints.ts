import type { Draft } from '../../../model/draft/draft.js';
import type { PeHeaderHints } from '../native.js';

export function peHintsOf({ native }: Draft): PeHeaderHints {
  return native?.format === 'pe' ? native : { format: 'pe' };
}
