/** A drafted section's characteristics, in an object or an image. */
import { alignmentPower } from '../../../bytes/numbers.js';
import type { Draft } from '../../../model/draft/draft.js';
import type { DraftSection } from '../../../model/draft/section.js';
import { checkAlignment } from '../../../model/draft/writing.js';
import { SectionFlag } from '../../../model/flags.js';
import {
  alignmentCharacteristic,
  alignmentPowerOf,
  LARGEST_ALIGNMENT_POWER,
  SectionCharacteristic,
} from '../constants.js';
import { isDebugSectionName } from '../section-flags.js';

const C = SectionCharacteristic;
/** The bits that the model's flags decide. The others are carried over from the hints. */
const MODELLED =
  C.NoLoad |
  C.Code |
  C.InitializedData |
  C.UninitializedData |
  C.LinkRemove |
  C.Shared |
  C.Execute |
  C.Read |
  C.Write;

function hintOf({ native }: DraftSection): number | undefined {
  return native?.format === 'coff' ? native.characteristics : undefined;
}

/** The hint stands until the flags that were read with it are changed. */
export function characteristicsOf(section: DraftSection): number {
  const hint = hintOf(section);
  const changed = section.origin ? (section.origin.flags ^ section.flags) & ~SectionFlag.Reloc : 0;
  if (hint !== undefined && changed === 0) return hint;
  return (((hint ?? 0) & ~MODELLED) | deriveCharacteristics(section)) >>> 0;
}

function deriveCharacteristics({ name, flags }: DraftSection): number {
  const F = SectionFlag;
  const isDebug = flags & F.Debugging || isDebugSectionName(name);
  let bits = 0;
  if (flags & F.Code) bits |= C.Code | C.Execute;
  if (flags & F.Alloc && !(flags & (F.HasContents | F.Load))) bits |= C.UninitializedData;
  else if (flags & F.Data || isDebug || (flags & F.Alloc && !(flags & F.Code))) {
    bits |= C.InitializedData;
  }
  if (isDebug) bits |= C.Discardable;
  else if (flags & (F.Exclude | F.NeverLoad)) bits |= C.LinkRemove;
  if (name === '.drectve' && !(flags & F.Alloc)) bits |= C.LinkInfo | C.LinkRemove;
  if (!(flags & F.NoRead)) bits |= C.Read;
  if (!(flags & F.ReadOnly)) bits |= C.Write;
  if (flags & F.Shared) bits |= C.Shared;
  return bits;
}

/** The `IMAGE_SCN_ALIGN_*` bits, which only objects have. */
export function alignmentBitsOf(draft: Draft, section: DraftSection): number {
  const { alignment, origin, name } = section;
  const hint = hintOf(section);
  if (hint !== undefined) {
    const isUnset = alignment === 1 && alignmentPowerOf(hint) !== undefined;
    if (origin ? alignment === origin.alignment : isUnset) return hint & C.AlignMask;
  }
  checkAlignment(draft, section);
  const power = alignmentPower(alignment);
  if (power <= LARGEST_ALIGNMENT_POWER) return alignmentCharacteristic(power);
  const most = 2 ** LARGEST_ALIGNMENT_POWER;
  throw draft.error('unsupported', `cannot align ${name} to ${alignment}: COFF stops at ${most}`);
}
