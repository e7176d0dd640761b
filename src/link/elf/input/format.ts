/** How the shared input pass finds and reads ELF files. */
import { concatBytes } from '../../../bytes/arrays.js';
import { cString, hasPrefix } from '../../../bytes/names.js';
import type { ByteSource } from '../../../bytes/source.js';
import { Arena } from '../../../bytes/transient.js';
import {
  DF_1,
  DT,
  ELF_MAGIC,
  ET,
  SHT,
  STB,
  STT,
  symbolBinding,
  symbolType,
} from '../../../formats/elf/constants.js';
import { readDynamic } from '../../../formats/elf/dynamic.js';
import { ElfReader } from '../../../formats/elf/reader.js';
import { readSymbols } from '../../../formats/elf/symbol-reader.js';
import { AT_SIGN, type Arrival, type InputFormat } from '../../input/format.js';
import { wrappedSymbols } from '../../input/wrap.js';
import type { InputMode } from '../../options.js';
import { LinkFlag, type SymbolId } from '../../symbols.js';
import { ElfFlag, type ElfLink } from '../state.js';
import { addSections } from './object-sections.js';
import { addSymbols } from './object-symbols.js';
import { ElfObject } from './object.js';
import { addLibrary, resolvesAny, SharedLibrary } from './shared-library.js';

export class ElfInputFormat implements InputFormat {
  readonly targetName: string;
  readonly libraryPaths: readonly string[];
  readonly exportsGlobals: boolean;
  /** The `--as-needed` libraries that nothing has needed so far, by path. */
  readonly unneeded = new Map<string, SharedLibrary>();
  /** The libraries whose own needs may resolve references. */
  readonly sharingNeeds = new Set<SharedLibrary>();
  private readonly wrapped: Map<SymbolId, SymbolId>;
  /** Of the file that was last asked about, which is usually the next to be added. */
  private latest?: ElfReader;
  /** Holds an object's own tables, which are done with once it is entered in the link's. */
  private readonly arena = new Arena();

  constructor(private readonly elf: ElfLink) {
    const {
      exportDynamic,
      dynamicLists,
      exportDynamicSymbols,
      exportDynamicSymbolLists,
      dynamicListData,
    } = elf.options;
    this.targetName = elf.machine.targetName;
    this.libraryPaths = elf.machine.libraryPaths;
    const listed = [...dynamicLists, ...exportDynamicSymbols, ...exportDynamicSymbolLists];
    this.exportsGlobals = elf.isShared || exportDynamic || dynamicListData || listed.length > 0;
    this.wrapped = wrappedSymbols(elf.link);
  }

  libraryFileNames(name: string, mode: InputMode): string[] {
    return mode.static || this.elf.isRelocatable
      ? [`lib${name}.a`]
      : [`lib${name}.so`, `lib${name}.a`];
  }

  accepts(source: ByteSource): boolean {
    if (this.latest?.source !== source && !hasPrefix(source.head(ELF_MAGIC.length), 0, ELF_MAGIC))
      return false;
    const { header, records } = this.readerOf(source);
    return header.machine === this.elf.machine.elfMachine && records === this.elf.records;
  }

  add(source: ByteSource, arrival: Arrival): void {
    const { elf } = this;
    const reader = this.readerOf(source);
    if (reader.header.type === ET.DYN) return this.addShared(reader, arrival);
    if (reader.header.type !== ET.REL)
      throw source.error('link', 'an executable cannot be an input; -R uses its symbols');
    this.arena.reset();
    reader.borrowSections(this.arena, () => {
      const object = new ElfObject(elf, reader, arrival.member);
      elf.objects.push(object);
      addSections(elf, object);
      addSymbols(elf, object, this.wrapped, this.arena);
    });
  }

  revisit(source: ByteSource): void {
    const library = this.unneeded.get(source.name);
    if (library) this.addIfNeeded(library);
  }

  indexAliases(name: Uint8Array): Uint8Array[] {
    const at = name.indexOf(AT_SIGN);
    if (name[at + 1] !== AT_SIGN) return [];
    const plain = name.subarray(0, at);
    return [plain, concatBytes([plain, name.subarray(at + 1)])];
  }

  /** Fortran's BLOCK DATA counts on a member being extracted to initialise a common. */
  replacesCommon(symbol: SymbolId, member: ByteSource): boolean {
    const table = this.accepts(member) ? this.readerOf(member).findSection(SHT.SYMTAB) : 0;
    if (table === 0) return false;
    const wanted = this.elf.link.symbols.text(symbol);
    const { strings, name, info, section } = readSymbols(this.readerOf(member), table);
    return name.some(
      (offset, index) =>
        section[index] > 0 &&
        symbolBinding(info[index]) === STB.GLOBAL &&
        symbolType(info[index]) !== STT.FUNC &&
        cString(strings, offset) === wanted,
    );
  }

  /** An `--as-needed` library that was passed over, and that defines `symbol`. */
  unneededOffering(symbol: SymbolId): string | undefined {
    return [...this.unneeded].find(([, library]) =>
      resolvesAny(this.elf, library, (each) => each === symbol),
    )?.[0];
  }

  private readerOf(source: ByteSource): ElfReader {
    return this.latest?.source === source ? this.latest : (this.latest = new ElfReader(source));
  }

  private addShared(reader: ElfReader, { mode, searched = false }: Arrival): void {
    const { source } = reader;
    if (mode.static || this.elf.isRelocatable)
      throw source.error('link', 'attempted static link of a dynamic object');
    if (Number(readDynamic(reader).value(DT.FLAGS_1) ?? 0n) & DF_1.PIE) {
      throw source.error('link', 'an executable cannot be an input; -R uses its symbols');
    }
    const library = this.unneeded.get(source.name) ?? new SharedLibrary(reader, searched);
    if (mode.copyNeeded) this.sharingNeeds.add(library);
    if (mode.asNeeded) this.addIfNeeded(library);
    else this.addOnce(library);
  }

  /** A reference from a library counts only if the loader would not load this one for it anyway. */
  private addIfNeeded(library: SharedLibrary): void {
    const { libraries, link } = this.elf;
    const isLoadedAnyway = libraries.some(({ needed }) => needed.includes(library.soname));
    const reasons = ElfFlag.StrongReference | (isLoadedAnyway ? 0 : LinkFlag.Wanted);
    if (resolvesAny(this.elf, library, (symbol) => link.symbols.has(symbol, reasons)))
      this.addOnce(library);
    else this.unneeded.set(library.source.name, library);
  }

  private addOnce(library: SharedLibrary): void {
    this.unneeded.delete(library.source.name);
    if (!this.elf.libraries.some(({ soname }) => soname === library.soname))
      addLibrary(this.elf, library);
  }
}
