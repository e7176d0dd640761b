import { ComdatSelection, SectionCharacteristic } from './constants.js';
import { AUX_SECTION } from './records.js';
import type { CoffSections } from './section-reader.js';
import { NO_ROW, type CoffSymbols } from './symbol-reader.js';

/** In a column of section indices: no section. */
export const NO_SECTION = -1;

/** What the symbol table says of each COMDAT section, by section index. */
export interface CoffComdats {
  /** A `ComdatSelection`; `None` for a section that is no COMDAT. */
  readonly selection: Uint8Array;
  readonly checkSum: Uint32Array;
  /** The section that an associative one is kept or dropped with; else `NO_SECTION`. */
  readonly associated: Int32Array;
  /** The row of the section's own symbol, or `NO_ROW`. */
  readonly definition: Int32Array;
  /**
   * The row of the next symbol in the section, which names the COMDAT; or `NO_ROW`. GCC's unwind
   * sections have none, and go by their own names: `.pdata$f` belongs with `.text$f`.
   */
  readonly key: Int32Array;
}

export function readComdats(sections: CoffSections, symbols: CoffSymbols): CoffComdats {
  const { count, characteristics } = sections;
  const comdats = {
    selection: new Uint8Array(count),
    checkSum: new Uint32Array(count),
    associated: new Int32Array(count).fill(NO_SECTION),
    definition: new Int32Array(count).fill(NO_ROW),
    key: new Int32Array(count).fill(NO_ROW),
  };
  const isComdat = (index: number) =>
    index >= 0 && index < count && characteristics[index] & SectionCharacteristic.LinkComdat;
  for (let row = 0; row < symbols.count; row++) {
    const index = symbols.sectionNumber[row] - 1;
    if (!isComdat(index)) continue;
    if (comdats.definition[index] === NO_ROW && symbols.definesSection(row)) {
      readDefinition(comdats, index, symbols, row);
    } else if (comdats.key[index] === NO_ROW) {
      comdats.key[index] = row;
    }
  }
  for (let index = 0; index < count; index++) {
    if (isComdat(index)) comdats.selection[index] ||= ComdatSelection.Any;
  }
  return comdats;
}

function readDefinition(comdats: CoffComdats, index: number, symbols: CoffSymbols, row: number) {
  comdats.definition[index] = row;
  comdats.selection[index] = symbols.auxField(row, AUX_SECTION.fields.selection);
  comdats.checkSum[index] = symbols.auxField(row, AUX_SECTION.fields.checkSum);
  if (comdats.selection[index] !== ComdatSelection.Associative) return;
  const number = symbols.associatedSectionNumber(row);
  if (number <= comdats.associated.length) comdats.associated[index] = number - 1;
}
