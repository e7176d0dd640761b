/** How `objdump -h` shows a COMDAT section. */
import { ComdatSelection } from '../../../formats/coff/constants.js';
import type { CoffReader } from '../../../formats/coff/reader.js';
import { NO_ROW } from '../../../formats/coff/symbol-reader.js';
import { SectionFlag } from '../../../model/flags.js';
import type { ObjectFile } from '../../../model/object-file.js';
import type { ASection } from '../../../model/section.js';

const POLICIES: Partial<Record<ComdatSelection, string>> = {
  [ComdatSelection.SameSize]: 'LINK_ONCE_SAME_SIZE',
  [ComdatSelection.ExactMatch]: 'LINK_ONCE_SAME_CONTENTS',
};

/** The last of a link-once section's flags; nothing for any other section. */
export function coffLinkOnceText(file: ObjectFile, section: ASection): string | undefined {
  const { native } = file;
  if (native.format !== 'coff' && native.format !== 'pe') return undefined;
  if (!section.has(SectionFlag.LinkOnce)) return undefined;
  const { comdats, symbols } = native.reader;
  const policy =
    POLICIES[comdats.selection[section.index] as ComdatSelection] ?? 'LINK_ONCE_DISCARD';
  const key = shownKey(native.reader, section, file.symbolPrefix);
  if (key === NO_ROW) return policy;
  return `${policy} (COMDAT ${symbols.name(key)} ${symbols.recordIndex[key]})`;
}

/** In a section called `.text$f`, GNU shows the symbol `f` or none, whichever is the key. */
function shownKey(reader: CoffReader, section: ASection, prefix: string): number {
  const first = reader.comdats.key[section.index];
  const dollar = section.name.indexOf('$');
  if (dollar < 0) return first;
  const wanted = section.name.slice(dollar + 1);
  const next = nextInSection(reader);
  let row = first;
  while (row !== NO_ROW && reader.symbols.name(row).slice(prefix.length) !== wanted)
    row = next[row];
  return row;
}

const chains = new WeakMap<CoffReader, Int32Array>();

/** For each symbol, the row of the next one in its section. */
function nextInSection(reader: CoffReader): Int32Array {
  const known = chains.get(reader);
  if (known) return known;
  const { count, sectionNumber } = reader.symbols;
  const next = new Int32Array(count);
  const nearest = new Map<number, number>();
  for (let row = count - 1; row >= 0; row--) {
    next[row] = nearest.get(sectionNumber[row]) ?? NO_ROW;
    nearest.set(sectionNumber[row], row);
  }
  chains.set(reader, next);
  return next;
}
