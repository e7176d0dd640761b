/** An LTO object's symbols in the model, as GNU nm shows them through the compiler's plugin. */
import { hasPrefix } from '../../bytes/names.js';
import { buildSectionTable, buildSymbolTable, type SymbolRow } from '../../model/builders.js';
import { SectionFlag, SymbolFlag } from '../../model/flags.js';
import type { ObjectFile } from '../../model/object-file.js';
import { SpecialSection } from '../../model/section.js';
import type { SymbolTable } from '../../model/symbol.js';
import { isLtoDefinition, LtoKind, readLtoSymbols, type LtoSymbol } from './symbols.js';

const LTO_PREFIX = '.gnu.lto_';
/** A version byte, and then two bytes a symbol: its type, and its kind of section. */
const EXTENSION_PREFIX = `${LTO_PREFIX}.ext_symtab`;
const [TYPE_VARIABLE, SECTION_BSS] = [2, 1];

const [TEXT, DATA, BSS] = [0, 1, 2];
const STAND_INS = [
  { name: '.text', flags: SectionFlag.Code },
  { name: '.data', flags: SectionFlag.Data },
  { name: '.bss', flags: SectionFlag.Alloc },
];

/**
 * Nothing for a file with no intermediate code. The symbols have no values, and stand-in sections.
 */
export function ltoSymbolTable(file: ObjectFile): SymbolTable | undefined {
  if (file.kind !== 'relocatable' || !hasIntermediateCode(file)) return undefined;
  const extension = [...file.sections]
    .filter(({ name }) => name.startsWith(EXTENSION_PREFIX))
    .flatMap((section) => [...section.contents().subarray(1)]);
  const rows = readLtoSymbols(file).map((symbol, index) => {
    const [type, place] = extension.slice(2 * index, 2 * index + 2);
    return symbolRow(symbol, type !== TYPE_VARIABLE ? TEXT : place === SECTION_BSS ? BSS : DATA);
  });
  return buildSymbolTable(rows, buildSectionTable(STAND_INS, file.source));
}

/** Asked of every object, so it decodes no name. */
function hasIntermediateCode({ sections }: ObjectFile): boolean {
  const { count, strings, nameOffset, flags } = sections.columns;
  for (let index = 0; index < count; index++) {
    if (!(flags[index] & SectionFlag.Code) && hasPrefix(strings, nameOffset[index], LTO_PREFIX))
      return true;
  }
  return false;
}

function symbolRow(symbol: LtoSymbol, home: number): SymbolRow {
  const { name, kind } = symbol;
  const isWeak = kind === LtoKind.WeakDefined || kind === LtoKind.WeakUndefined;
  const defined = kind === LtoKind.Common ? SpecialSection.Common : home;
  const section = isLtoDefinition(symbol) ? defined : SpecialSection.Undefined;
  return {
    name,
    section,
    flags: isWeak ? SymbolFlag.Weak : section < 0 ? 0 : SymbolFlag.Global,
  };
}
