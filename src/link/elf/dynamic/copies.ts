/**
 * Copy relocations. Code that is not position-independent needs a library's variable at a fixed
 * address, so the program holds the variable, the loader copies its first value in, and the library
 * binds to the copy.
 */
import { PF, PT, SHF, SHT, STT, symbolType } from '../../../formats/elf/constants.js';
import { reserve } from '../../internal-file.js';
import type { SectionId } from '../../sections.js';
import { NO_SYMBOL, SymbolState, type SymbolId } from '../../symbols.js';
import { libraryOf, type SharedLibrary } from '../input/shared-library.js';
import type { SyntheticSections } from '../sections/synthetic.js';
import { ElfFlag, type ElfLink } from '../state.js';
import type { DynamicRelocations } from './relocations.js';

export class CopiedSymbols {
  private readonly requested = new Set<SymbolId>();
  private readonly writable: SectionId;
  /** For what the library keeps read-only, so that RELRO protects the copy too. */
  private readonly constant: SectionId;

  constructor(
    private readonly elf: ElfLink,
    private readonly synthetic: SyntheticSections,
    private readonly relocations: DynamicRelocations,
  ) {
    this.writable = synthetic.add('.dynbss', SHT.NOBITS, SHF.ALLOC | SHF.WRITE, 1);
    this.constant = synthetic.add('.data.rel.ro', SHT.PROGBITS, SHF.ALLOC | SHF.WRITE, 1);
    if (!elf.isDynamic || elf.isShared) synthetic.withdraw(this.writable, this.constant);
  }

  /** Whether a library's symbol is a function. Hand-written ones often have no type. */
  isCode(symbol: SymbolId): boolean {
    const { link } = this.elf;
    const type = link.symbols.type[symbol];
    const library = libraryOf(link, symbol);
    if (type !== STT.NOTYPE || !library) return type === STT.FUNC;
    return (
      (library.reader.sections.flags[library.native.section[link.symbols.index[symbol]]] &
        SHF.EXECINSTR) !==
      0
    );
  }

  request(symbol: SymbolId): void {
    this.requested.add(symbol);
  }

  finish(): void {
    const { link } = this.elf;
    for (const symbol of this.requested) {
      const library = libraryOf(link, symbol);
      // It may have been copied as an alias of an earlier one.
      if (library && link.symbols.state[symbol] === SymbolState.Shared) this.copy(symbol, library);
    }
  }

  private copy(symbol: SymbolId, library: SharedLibrary): void {
    const { link, machine } = this.elf;
    const { symbols } = link;
    const index = symbols.index[symbol];
    if (symbols.size[symbol] === 0) {
      link.diagnostics.warn(
        `${library.source.name}: \`${this.elf.describe(symbol)}' has no size, so nothing of it is copied`,
      );
    }
    const aliases = this.aliasesOf(library, index);
    const size = aliases.reduce((most, alias) => Math.max(most, symbols.size[alias]), 0);
    const section = isConstant(library, index) ? this.constant : this.writable;
    const offset = reserve(link, section, size, alignmentOf(library, index));
    this.synthetic.provide(section, offset + size, () => {});
    this.relocations.addSymbolic(machine.dynamicTypes.copy, section, offset, symbol);
    // The library reaches the variable under any of its names, and all must lead to the copy.
    for (const alias of aliases) {
      symbols.define(alias, library.id, section, offset);
      symbols.flags[alias] |= ElfFlag.Dynamic;
    }
  }

  private aliasesOf(library: SharedLibrary, index: number): SymbolId[] {
    const { symbols } = this.elf.link;
    const { section, value, info } = library.native;
    const candidates = new Set([...library.symbols, ...this.elf.versioned]);
    return [...candidates].filter((symbol) => {
      if (
        symbol === NO_SYMBOL ||
        symbols.state[symbol] !== SymbolState.Shared ||
        symbols.file[symbol] !== library.id
      )
        return false;
      const other = symbols.index[symbol];
      return (
        section[other] === section[index] &&
        value.compare(other, index) === 0 &&
        symbolType(info[other]) !== STT.TLS
      );
    });
  }
}

/** The library does not say, so assume the most that the section and the address allow. */
function alignmentOf({ native, reader }: SharedLibrary, index: number): number {
  const low = native.value.low[index];
  const ofSection = reader.sections.alignment[native.section[index]] || 1;
  return low === 0 ? ofSection : Math.min(ofSection, (low & -low) >>> 0);
}

function isConstant({ native, reader }: SharedLibrary, index: number): boolean {
  const address = native.value.get(index);
  return reader.segments.some(({ type, flags, vaddr, memorySize }) => {
    const isReadOnly = type === PT.GNU_RELRO || (type === PT.LOAD && !(flags & PF.W));
    return isReadOnly && address >= vaddr && address - vaddr < memorySize;
  });
}
