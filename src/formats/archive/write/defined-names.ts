import { viewOf } from '../../../bytes/arrays.js';
import { scanCString } from '../../../bytes/names.js';
import { ByteWriter } from '../../../bytes/writer.js';
import { SymbolFlag } from '../../../model/flags.js';
import type { ObjectFile } from '../../../model/object-file.js';
import { SpecialSection } from '../../../model/section.js';
import { isLtoDefinition, isSlimLto, readLtoSymbols } from '../../lto/symbols.js';

const VISIBLE = SymbolFlag.Global | SymbolFlag.Weak | SymbolFlag.Unique;

/** The names that an object defines for others, each ending in a NUL: its part of an archive index. */
export function definedNames(file: ObjectFile): Uint8Array {
  const names = new ByteWriter();
  if (isSlimLto(file)) {
    for (const { name } of readLtoSymbols(file).filter(isLtoDefinition)) names.cString(name);
    return names.finish();
  }
  const { count, strings, nameOffset, section, flags } = file.symbols.columns;
  const table = viewOf(strings);
  for (let row = 0; row < count; row++) {
    if (section[row] === SpecialSection.Undefined) continue;
    if (!(flags[row] & VISIBLE) && section[row] !== SpecialSection.Common) continue;
    names.range(table, nameOffset[row], scanCString(table, nameOffset[row])).u8(0);
  }
  return names.finish();
}
