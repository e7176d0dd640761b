/** Enters an object's symbols in the link, by ELF's rules of precedence. */
import { viewOf } from '../../../bytes/arrays.js';
import { cStringEnd, decodeName, scanCString } from '../../../bytes/names.js';
import type { Arena } from '../../../bytes/transient.js';
import {
  SHN,
  SHT,
  STB,
  STT,
  symbolBinding,
  symbolType,
  symbolVisibility,
} from '../../../formats/elf/constants.js';
import { readSymbols, reservedIndex, type ElfSymbols } from '../../../formats/elf/symbol-reader.js';
import { AT_SIGN } from '../../input/format.js';
import { SectionState } from '../../sections.js';
import { Home, LinkFlag, NO_FILE, SymbolState, type SymbolId } from '../../symbols.js';
import { mergeCommon, warnCommon } from '../../symbols/commons.js';
import { reportDuplicate } from '../../symbols/errors.js';
import { ElfFlag, type ElfLink } from '../state.js';
import { resolveGroups } from './groups.js';
import type { ElfObject } from './object.js';
import { overridesCommon } from './shared-library.js';

/** `wrapped` redirects undefined symbols. */
export function addSymbols(
  elf: ElfLink,
  object: ElfObject,
  wrapped: ReadonlyMap<SymbolId, SymbolId>,
  arena: Arena,
): void {
  const { reader } = object;
  const table = reader.findSection(SHT.SYMTAB);
  const native = table === 0 ? undefined : readSymbols(reader, table, { arena });
  if (native) identifySymbols(elf, object, native);
  resolveGroups(elf, object, native);
  if (!native) return;
  const resolver = new SymbolResolver(elf, object, native, wrapped);
  for (let index = 0; index < native.count; index++) {
    if (native.section[index] >= object.sectionCount) {
      throw reader.sectionError(
        table,
        `puts symbol ${index} in section ${native.section[index]} of ${object.sectionCount}`,
      );
    }
    if (symbolBinding(native.info[index]) === STB.LOCAL) resolver.defineLocal(index);
    else resolver.resolveGlobal(index);
  }
  keepLocalNames(elf, object, native);
}

/** Gives each symbol its id: a new one if it is local, and its name's if it is global. */
function identifySymbols(
  elf: ElfLink,
  object: ElfObject,
  { count, info, strings, name }: ElfSymbols,
): void {
  const { symbols } = elf.link;
  const view = viewOf(strings);
  const ids = (object.symbols = elf.pool.int32s(count));
  for (let index = 0; index < count; index++) {
    if (symbolBinding(info[index]) === STB.LOCAL) {
      ids[index] = symbols.addLocal();
      continue;
    }
    const start = name[index];
    const end = scanCString(view, start, AT_SIGN);
    ids[index] =
      strings[end] === 0
        ? symbols.intern(strings, start, end)
        : identifyVersioned(elf, strings, start, end);
  }
}

/** `name@@VERSION` is the symbol `name`; `name@VERSION` is a symbol of its own. */
function identifyVersioned(elf: ElfLink, strings: Uint8Array, start: number, at: number): SymbolId {
  const { symbols } = elf.link;
  const end = cStringEnd(strings, at);
  if (strings[at + 1] === AT_SIGN) {
    const symbol = symbols.intern(strings, start, at);
    elf.defaultVersions.set(symbol, decodeName(strings, at + 2, end));
    return symbol;
  }
  const symbol = symbols.intern(strings, start, end);
  if (!symbols.has(symbol, ElfFlag.Versioned)) elf.versioned.push(symbol);
  symbols.flags[symbol] |= ElfFlag.Versioned;
  return symbol;
}

/**
 * The string table is in a buffer that is about to be reused. GNU's tools put the local names first
 * in it, so that little of it need be kept. LLVM's mix them with the sections' names.
 */
function keepLocalNames(
  { pool }: ElfLink,
  object: ElfObject,
  { count, info, strings, name }: ElfSymbols,
): void {
  let locals = count;
  while (locals > 0 && symbolBinding(info[locals - 1]) !== STB.LOCAL) locals--;
  let last = 0;
  for (let index = 0; index < locals; index++) if (name[index] > last) last = name[index];
  const isShared = strings === object.reader.sections.strings;
  object.localNames = pool.keep(
    isShared ? strings : strings.subarray(0, cStringEnd(strings, last) + 1),
  );
  object.localNameOffsets = pool.keep(name.subarray(0, locals));
  if (isShared) object.keptNames ??= object.localNames;
}

class SymbolResolver {
  constructor(
    private readonly elf: ElfLink,
    private readonly object: ElfObject,
    private readonly native: ElfSymbols,
    private readonly wrapped: ReadonlyMap<SymbolId, SymbolId>,
  ) {}

  defineLocal(index: number): void {
    this.define(this.object.symbols[index], index);
  }

  resolveGlobal(index: number): void {
    const { elf, object, native } = this;
    const { symbols, sections } = elf.link;
    const section = native.section[index];
    if (section === SHN.UNDEF && this.wrapped.size > 0) {
      object.symbols[index] = this.wrapped.get(object.symbols[index]) ?? object.symbols[index];
    }
    const symbol = object.symbols[index];
    const visibility = symbolVisibility(native.other[index]);
    if (visibility !== 0) elf.restrictVisibility(symbol, visibility);
    const isWeak = symbolBinding(native.info[index]) === STB.WEAK;
    if (section === SHN.UNDEF) {
      this.refer(symbol, index, isWeak);
    } else if (section > 0 && sections.state[object.first + section] === SectionState.Duplicate) {
      // Its uses here now depend on the copy that was kept defining it too.
      symbols.flags[symbol] |= LinkFlag.Referenced | (isWeak ? 0 : ElfFlag.StrongReference);
    } else if (isCommonIndex(elf, section)) {
      this.addCommon(symbol, index);
    } else if (this.prevails(symbol, index, isWeak)) {
      this.define(symbol, index);
      const isUnique = symbolBinding(native.info[index]) === STB.GNU_UNIQUE;
      symbols.flags[symbol] |= (isWeak ? LinkFlag.Weak : 0) | (isUnique ? ElfFlag.Unique : 0);
    }
  }

  private refer(symbol: SymbolId, index: number, isWeak: boolean): void {
    const { symbols } = this.elf.link;
    if (symbols.state[symbol] === SymbolState.Undefined) {
      const isFirst =
        symbols.file[symbol] === NO_FILE || (!isWeak && !symbols.has(symbol, LinkFlag.Wanted));
      if (isFirst) symbols.file[symbol] = this.object.id;
      symbols.type[symbol] ||= symbolType(this.native.info[index]);
    }
    symbols.flags[symbol] |=
      LinkFlag.Referenced | (isWeak ? 0 : LinkFlag.Wanted | ElfFlag.StrongReference);
  }

  private addCommon(symbol: SymbolId, index: number): void {
    const { elf, object, native } = this;
    const { symbols } = elf.link;
    const state = symbols.state[symbol];
    symbols.flags[symbol] |= LinkFlag.Referenced | ElfFlag.StrongReference;
    if (state === SymbolState.Shared && overridesCommon(elf.link, symbol)) return;
    if (state === SymbolState.Defined && !symbols.has(symbol, LinkFlag.Weak)) {
      return warnCommon(elf.link, symbol, object, 'a definition overrides the common');
    }
    const [size, alignment] = [native.size.unsigned(index), native.value.unsigned(index)];
    mergeCommon(elf.link, symbol, { file: object, index, size, alignment });
    symbols.type[symbol] = symbolType(native.info[index]) === STT.TLS ? STT.TLS : STT.OBJECT;
    if (native.section[index] !== reservedIndex(SHN.COMMON))
      symbols.flags[symbol] |= ElfFlag.LargeCommon;
  }

  /** Whether this definition replaces what the symbol has so far. */
  private prevails(symbol: SymbolId, index: number, isWeak: boolean): boolean {
    const { elf, object, native } = this;
    const { symbols } = elf.link;
    const state = symbols.state[symbol];
    if (state === SymbolState.Undefined || state === SymbolState.Shared) return true;
    if (isWeak) return false;
    if (state === SymbolState.Common)
      warnCommon(elf.link, symbol, object, 'this definition overrides the common');
    if (state === SymbolState.Common || symbols.has(symbol, LinkFlag.Weak)) return true;
    const [section, offset] = [this.homeOf(index), native.value.signed(index)];
    // `.symver` leaves two symbols at one place, and equal absolute symbols do not clash.
    const isSame = section === symbols.section[symbol] && offset === symbols.value[symbol];
    if (!isSame) reportDuplicate(elf.link, symbol, { file: object, section, offset });
    return false;
  }

  private homeOf(index: number): number {
    const section = this.native.section[index];
    return section > 0 ? this.object.first + section : Home.Absolute;
  }

  private define(symbol: SymbolId, index: number): void {
    const { symbols } = this.elf.link;
    const { native } = this;
    const value = native.value.signed(index);
    symbols.define(symbol, this.object.id, this.homeOf(index), value);
    symbols.index[symbol] = index;
    symbols.size[symbol] = native.size.unsigned(index);
    symbols.type[symbol] = symbolType(native.info[index]);
    if (!Number.isSafeInteger(value))
      symbols.placements.set(symbol, { address: native.value.get(index) });
  }
}

function isCommonIndex({ machine }: ElfLink, section: number): boolean {
  return (
    section === reservedIndex(SHN.COMMON) ||
    (machine.large !== undefined && section === reservedIndex(machine.large.common))
  );
}
