/** `.symtab` and `.strtab`. */
import { filtered, viewOf } from '../../../bytes/arrays.js';
import { hasPrefix, scanCString } from '../../../bytes/names.js';
import { SHF, STB, STT } from '../../../formats/elf/constants.js';
import { signedAddress } from '../../addresses.js';
import { LinkFlag, SymbolState, type SymbolId } from '../../symbols.js';
import type { Image } from '../image.js';
import type { ElfObject } from '../input/object.js';
import { libraryOf } from '../input/shared-library.js';
import { ElfFlag, type ElfLink } from '../state.js';
import { isConfined } from '../symbols/exports.js';
import { GatheredStrings } from './string-table.js';
import { bindingOf, SymbolEncoder } from './symbol-encoder.js';

const TEMPORARY_PREFIX = '.L';

export interface SymbolFilter {
  /** The only names to write, if there is such a list. */
  readonly retained?: ReadonlySet<string>;
  /** By symbol: those that relocations in the output need, whatever the options say. */
  readonly needed?: Uint8Array;
}

export class SymbolTable {
  /** By symbol; 0 for one that is not written. */
  readonly indices: Uint32Array;
  /** By output section id, when relocations are written. */
  readonly sectionSymbols: Uint32Array;
  /** By group. */
  readonly signatures: number[] = [];
  readonly firstGlobal: number;
  readonly encoder: SymbolEncoder;
  readonly strings = new GatheredStrings();
  private readonly bytes: Uint8Array;

  constructor(
    private readonly elf: ElfLink,
    private readonly image: Image,
    private readonly filter: SymbolFilter,
  ) {
    const { symbols, outputs } = elf.link;
    const locals = elf.objects.map((object) => this.localsOf(object));
    const globals = filtered(symbols.globals(), (symbol) => this.keepsGlobal(symbol));
    const confined = filtered(globals, (symbol) => this.becomesLocal(symbol));
    const { groups } = image.numbers;
    const most = locals.reduce(
      (sum, { length }) => sum + length,
      2 + outputs.length + groups.length + globals.length,
    );
    this.bytes = new Uint8Array(most * elf.records.symbol.size);
    this.encoder = new SymbolEncoder(elf, image, this.bytes);
    this.indices = new Uint32Array(symbols.count);
    this.sectionSymbols = new Uint32Array(outputs.length);

    if (elf.keepsRelocations) this.addSectionSymbols();
    elf.objects.forEach((object, at) => this.addLocals(object, locals[at]));
    // Without this, tools would take the symbols that follow for the last source file's.
    if (confined.length > 0) this.encoder.addPlain(0, STT.FILE, undefined);
    for (const symbol of confined) this.addGlobal(symbol, STB.LOCAL);
    if (groups.length > 0) this.addOwnSignatures(new Set(globals));
    this.firstGlobal = this.encoder.count;
    globals.forEach((symbol) => {
      if (this.indices[symbol] === 0) this.addGlobal(symbol, bindingOf(elf, symbol));
    });
    groups.forEach(({ signature }, at) => (this.signatures[at] ??= this.indices[signature]));
  }

  get contents(): Uint8Array {
    return this.bytes.subarray(0, this.encoder.count * this.elf.records.symbol.size);
  }

  private addSectionSymbols(): void {
    const { elf, image } = this;
    for (const { id, address } of image.outputs) {
      const value = elf.isRelocatable ? 0 : signedAddress(address);
      this.sectionSymbols[id] = this.encoder.addPlain(
        0,
        STT.SECTION,
        image.numbers.ofOutput[id],
        value,
      );
    }
  }

  /** A group whose signature is no global symbol gets a local one in the group's own section. */
  private addOwnSignatures(globals: ReadonlySet<SymbolId>): void {
    this.image.numbers.groups.forEach(({ signature }, at) => {
      if (globals.has(signature)) return;
      this.signatures[at] = this.encoder.addPlain(
        this.strings.addText(this.elf.link.symbols.text(signature)),
        STT.NOTYPE,
        at + 1,
      );
    });
  }

  /** The native indices of the local symbols to write. */
  private localsOf(object: ElfObject): number[] {
    const { symbols } = this.elf.link;
    const kept: number[] = [];
    for (let index = 1; index < object.localNameOffsets.length; index++) {
      const symbol = object.symbols[index];
      if (
        symbols.type[symbol] === STT.SECTION ||
        symbols.isGlobal(symbol) ||
        !this.isInOutput(symbol)
      )
        continue;
      if (this.filter.needed?.[symbol] || this.wantsLocal(object, index, symbol)) kept.push(index);
    }
    return kept;
  }

  private wantsLocal(object: ElfObject, index: number, symbol: SymbolId): boolean {
    const { options, symbols, sections } = this.elf.link;
    const { discardLocals, strip } = options;
    if (this.isAdrift(symbol)) return false;
    if (this.filter.retained) return this.filter.retained.has(object.localName(index));
    if (discardLocals === 'all' || strip === 'all') return false;
    if (symbols.type[symbol] === STT.FILE) return strip === undefined;
    if (
      discardLocals === 'none' ||
      !hasPrefix(object.localNames, object.localNameOffsets[index], TEMPORARY_PREFIX)
    )
      return true;
    const isInMerged = (sections.nativeFlags[symbols.section[symbol]] & SHF.MERGE) !== 0;
    return discardLocals === undefined && (this.elf.keepsRelocations || !isInMerged);
  }

  /** Whether it is in an empty section whose output was dropped, and lies outside the one it joined. */
  private isAdrift(symbol: SymbolId): boolean {
    const { symbols, sections, outputs } = this.elf.link;
    const home = symbols.section[symbol];
    if (home < 0 || sections.size[home] > 0) return false;
    return !(
      sections.offset[home] >= 0 && sections.offset[home] <= outputs[sections.output[home]]?.size
    );
  }

  private isInOutput(symbol: SymbolId): boolean {
    const { symbols, sections } = this.elf.link;
    return symbols.section[symbol] < 0 || sections.isLive(symbols.section[symbol]);
  }

  private keepsGlobal(symbol: SymbolId): boolean {
    const { elf, filter } = this;
    const { symbols, options } = elf.link;
    const state = symbols.state[symbol];
    if (filter.needed?.[symbol]) return this.isInOutput(symbol);
    if (filter.retained ? !filter.retained.has(symbols.text(symbol)) : options.strip === 'all')
      return false;
    if (state === SymbolState.Defined || state === SymbolState.Common)
      return this.isInOutput(symbol);
    if (symbols.has(symbol, ElfFlag.Dynamic)) return true;
    if (!symbols.has(symbol, LinkFlag.Referenced)) return false;
    return elf.keepsRelocations || options.undefined.includes(symbols.text(symbol));
  }

  /** As in GNU ld, a program's hidden symbols stay global, unless the linker defined them. */
  private becomesLocal(symbol: SymbolId): boolean {
    const { elf } = this;
    const { symbols } = elf.link;
    if (elf.isRelocatable || symbols.state[symbol] !== SymbolState.Defined) return false;
    if (elf.isShared) return isConfined(elf, symbol);
    return symbols.has(symbol, LinkFlag.Hidden | (elf.isDynamic ? ElfFlag.Localized : 0));
  }

  private addLocals(
    { symbols, localNames, localNameOffsets }: ElfObject,
    kept: readonly number[],
  ): void {
    const view = viewOf(localNames);
    for (const index of kept) {
      const start = localNameOffsets[index];
      const name = start && this.strings.add(localNames, start, scanCString(view, start));
      this.indices[symbols[index]] = this.encoder.add(symbols[index], name, STB.LOCAL);
    }
  }

  private addGlobal(symbol: SymbolId, binding: STB): void {
    const { names, name: ids } = this.elf.link.symbols;
    const suffix = this.versionSuffix(symbol);
    const name = suffix
      ? this.strings.addText(names.text(ids[symbol]) + suffix)
      : this.strings.add(names.bytes, names.starts[ids[symbol]], names.end(ids[symbol]));
    this.indices[symbol] = this.encoder.add(symbol, name, binding);
  }

  /** This table has no other place for a version than the name. */
  private versionSuffix(symbol: SymbolId): string | undefined {
    const { link, defaultVersions } = this.elf;
    if (defaultVersions.size > 0 && defaultVersions.has(symbol))
      return `@@${defaultVersions.get(symbol)}`;
    if (!link.symbols.has(symbol, ElfFlag.InLibrary) || link.symbols.has(symbol, ElfFlag.Versioned))
      return undefined;
    const version = libraryOf(link, symbol)?.versionOf(link.symbols.index[symbol]);
    return version && `@${version}`;
  }
}
