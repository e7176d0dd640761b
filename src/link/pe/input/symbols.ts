/** Resolves an object's symbols against those of the link so far. */
import { cStringEnd, hasPrefix } from '../../../bytes/names.js';
import { alignmentPower } from '../../../bytes/numbers.js';
import {
  SectionCharacteristic,
  SectionNumber,
  StorageClass,
  WeakSearch,
} from '../../../formats/coff/constants.js';
import type { CoffSymbols } from '../../../formats/coff/symbol-reader.js';
import { SectionState, type SectionId } from '../../sections.js';
import type { Link } from '../../state.js';
import { Home, LinkFlag, NO_FILE, NO_SYMBOL, SymbolState, type SymbolId } from '../../symbols.js';
import { mergeCommon, warnCommon } from '../../symbols/commons.js';
import { reportDuplicate } from '../../symbols/errors.js';
import type { PeLink } from '../state.js';
import type { CoffObject } from './object.js';

/** Without `-aligncomm`, a common symbol is aligned to its size, up to this. */
const LARGEST_COMMON_ALIGNMENT = 16;

/**
 * Whether a symbol only holds the value of a weak one. Compilers make it global under a name that
 * they hope is unique. It is not always, so it is taken for local.
 */
export function isWeakDefault({ strings, nameOffset }: CoffSymbols, row: number): boolean {
  return hasPrefix(strings, nameOffset[row], '.weak.');
}

/** The global symbol with the name of one of the object's. */
export function internRow({ symbols }: Link, object: CoffObject, row: number): SymbolId {
  if (object.symbols[row] !== NO_SYMBOL) return object.symbols[row];
  const { strings, nameOffset } = object.reader.symbols;
  return (object.symbols[row] = symbols.intern(
    strings,
    nameOffset[row],
    cStringEnd(strings, nameOffset[row]),
  ));
}

/** `wrapped` redirects the object's undefined symbols. */
export function addSymbols(
  pe: PeLink,
  object: CoffObject,
  wrapped?: ReadonlyMap<SymbolId, SymbolId>,
): void {
  const { link } = pe;
  const native = object.reader.symbols;
  const { count, storageClass, sectionNumber, value } = native;
  const weakRows: number[] = [];
  for (let row = 0; row < count; row++) {
    const isUndefined = sectionNumber[row] === SectionNumber.Undefined;
    if (
      storageClass[row] === StorageClass.WeakExternal ||
      storageClass[row] === StorageClass.GnuWeakExternal
    ) {
      weakRows.push(row);
    } else if (
      storageClass[row] !== StorageClass.External ||
      (!isUndefined && isWeakDefault(native, row))
    ) {
      addLocal(link, object, row);
    } else if (!isUndefined) {
      addDefinition(link, object, row);
    } else if (value[row] > 0) {
      addCommon(link, object, row);
    } else {
      addReference(link, object, row, wrapped, LinkFlag.Wanted);
    }
  }
  for (const row of weakRows) addWeak(pe, object, row, wrapped);
}

/** A symbol's section in the link; `Nowhere` if it has none. */
function homeOf(
  { reader, firstSection, sectionCount, source }: CoffObject,
  row: number,
): SectionId | Home {
  const number = reader.symbols.sectionNumber[row];
  if (number > sectionCount) {
    const reason = `symbol '${reader.symbols.name(row)}' is in section ${number}, and there are ${sectionCount}`;
    throw source.error(
      'malformed',
      reason,
      reader.header.pointerToSymbolTable +
        reader.symbols.recordIndex[row] * reader.symbols.recordSize,
    );
  }
  if (number > 0) return firstSection + number - 1;
  return number === SectionNumber.Absolute ? Home.Absolute : Home.Nowhere;
}

function define(
  { symbols }: Link,
  symbol: SymbolId,
  object: CoffObject,
  row: number,
  home: SectionId | Home,
): void {
  const { sections, symbols: native } = object.reader;
  const start = home < 0 ? 0 : sections.virtualAddress[home - object.firstSection];
  symbols.define(symbol, object.id, home, native.value[row] - start);
  symbols.index[symbol] = row;
}

function addLocal(link: Link, object: CoffObject, row: number): void {
  const symbol = (object.symbols[row] = link.symbols.addLocal());
  define(link, symbol, object, row, homeOf(object, row));
}

function addReference(
  link: Link,
  object: CoffObject,
  row: number,
  wrapped: ReadonlyMap<SymbolId, SymbolId> | undefined,
  flags: number,
): SymbolId {
  const { symbols } = link;
  const named = internRow(link, object, row);
  const symbol = (object.symbols[row] = wrapped?.get(named) ?? named);
  symbols.flags[symbol] |= LinkFlag.Referenced | flags;
  if (symbols.state[symbol] === SymbolState.Undefined && symbols.file[symbol] === NO_FILE) {
    symbols.file[symbol] = object.id;
    symbols.index[symbol] = row;
  }
  return symbol;
}

function addDefinition(link: Link, object: CoffObject, row: number): void {
  const { symbols, sections } = link;
  const home = homeOf(object, row);
  if (home >= 0 && sections.state[home] === SectionState.Duplicate) {
    addReference(link, object, row, undefined, 0);
    return;
  }
  const symbol = internRow(link, object, row);
  const state = symbols.state[symbol];
  if (state === SymbolState.Common) warnCommon(link, symbol, object, 'definition overrides common');
  if (state !== SymbolState.Defined || symbols.has(symbol, LinkFlag.Weak)) {
    return define(link, symbol, object, row, home);
  }
  const offset = object.reader.symbols.value[row];
  const other = symbols.section[symbol];
  const isSameNumber = home === Home.Absolute && other === home && symbols.value[symbol] === offset;
  const bothComdat =
    home >= 0 &&
    other >= 0 &&
    sections.nativeFlags[home] & sections.nativeFlags[other] & SectionCharacteristic.LinkComdat;
  if (!isSameNumber && !bothComdat && other !== Home.Layout) {
    reportDuplicate(link, symbol, { file: object, section: home, offset });
  }
}

function addCommon(link: Link, object: CoffObject, row: number): void {
  const { symbols } = link;
  const symbol = internRow(link, object, row);
  symbols.flags[symbol] |= LinkFlag.Referenced;
  if (symbols.state[symbol] === SymbolState.Defined && !symbols.has(symbol, LinkFlag.Weak)) {
    return warnCommon(link, symbol, object, 'definition overrides common');
  }
  const size = object.reader.symbols.value[row];
  const alignment = Math.min(2 ** alignmentPower(size), LARGEST_COMMON_ALIGNMENT);
  mergeCommon(link, symbol, { file: object, index: row, size, alignment });
}

/**
 * A weak external names a fallback. If that is in one of the object's sections, the compiler meant
 * a weak definition. Any other is used only if nothing has defined the symbol by the end.
 */
function addWeak(
  pe: PeLink,
  object: CoffObject,
  row: number,
  wrapped?: ReadonlyMap<SymbolId, SymbolId>,
): void {
  const { link, fallbacks } = pe;
  const native = object.reader.symbols;
  const { fallback = row, search } = native.weakExternal(row) ?? {};
  // GNU's tools also write a weak definition as a weak external that has a section itself.
  const meant = homeOf(object, row) === Home.Nowhere ? fallback : row;
  const home = homeOf(object, meant);
  const isNull =
    home === Home.Absolute ? native.value[meant] === 0 : home === Home.Nowhere && meant === row;
  const isDefined = home >= 0 ? link.sections.isLive(home) : home === Home.Absolute && !isNull;
  const searches = search === WeakSearch.Library && meant !== row && !isNull;
  if (isDefined && !searches) return defineWeakly(link, object, row, meant);
  const symbol = addReference(link, object, row, wrapped, searches ? LinkFlag.Wanted : 0);
  const earlier = fallbacks.get(symbol);
  if (earlier !== undefined && !isNullSymbol(link, earlier)) return;
  fallbacks.set(symbol, isNull ? nullSymbol(link) : internRow(link, object, meant));
}

/** Gives the symbol in `row` the place of the one in `definition`, unless it has one. */
function defineWeakly(link: Link, object: CoffObject, row: number, definition: number): void {
  const { symbols } = link;
  const symbol = internRow(link, object, row);
  if (symbols.state[symbol] === SymbolState.Defined || symbols.state[symbol] === SymbolState.Common)
    return;
  define(link, symbol, object, definition, homeOf(object, definition));
  symbols.index[symbol] = row;
  symbols.flags[symbol] |= LinkFlag.Weak;
}

/** Whether it is the address 0 that a weak reference falls back on. */
export function isNullSymbol({ symbols }: Link, symbol: SymbolId): boolean {
  return !symbols.isGlobal(symbol) && symbols.file[symbol] === NO_FILE;
}

function nullSymbol({ symbols }: Link): SymbolId {
  const symbol = symbols.addLocal();
  symbols.define(symbol, NO_FILE, Home.Absolute, 0);
  return symbol;
}
