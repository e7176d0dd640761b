/** The versions that the output defines and needs, and each dynamic symbol's. */
import { getOrCreate } from '../../../bytes/maps.js';
import { encodeName } from '../../../bytes/names.js';
import { baseName } from '../../../bytes/paths.js';
import { ByteWriter } from '../../../bytes/writer.js';
import { SHF, SHT, VER_FLG, VER_NDX } from '../../../formats/elf/constants.js';
import type { SectionId } from '../../sections.js';
import { SymbolState, type SymbolId } from '../../symbols.js';
import { libraryOf, type SharedLibrary } from '../input/shared-library.js';
import type { SyntheticSections } from '../sections/synthetic.js';
import { ElfFlag, type ElfLink } from '../state.js';
import { FIRST_VERSION, type Versions } from '../symbols/versions.js';
import { sysvHash } from './hash-tables.js';
import type { DynamicSymbols } from './symbols.js';

const RECORD_VERSION = 1;
/** By needing it, a program is refused by a glibc that would ignore its RELR table. */
const RELR_VERSION = 'GLIBC_ABI_DT_RELR';

interface Need {
  readonly index: number;
  /** Whether only weak references need it, so that the loader may do without. */
  isWeak: boolean;
}

export class VersionTables {
  readonly symbolVersions: SectionId;
  readonly definitions: SectionId;
  readonly needs: SectionId;
  definitionCount = 0;
  private readonly needed = new Map<SharedLibrary, Map<string, Need>>();
  private nextIndex = FIRST_VERSION;

  constructor(
    private readonly elf: ElfLink,
    private readonly synthetic: SyntheticSections,
    private readonly symbols: DynamicSymbols,
  ) {
    const link = symbols.stringsSection;
    this.symbolVersions = synthetic.add('.gnu.version', SHT.GNU_VERSYM, SHF.ALLOC, 2, {
      entrySize: 2,
      link: symbols.section,
    });
    this.definitions = synthetic.add('.gnu.version_d', SHT.GNU_VERDEF, SHF.ALLOC, elf.wordSize, {
      link,
    });
    this.needs = synthetic.add('.gnu.version_r', SHT.GNU_VERNEED, SHF.ALLOC, elf.wordSize, {
      link,
    });
  }

  get needCount(): number {
    return this.needed.size;
  }

  build(versions: Versions, usesRelr: boolean): void {
    const { elf, synthetic } = this;
    this.nextIndex += versions.defined.length;
    const table = new ByteWriter(elf.records.endianness).u16(VER_NDX.LOCAL);
    for (const symbol of this.symbols.list) table.u16(this.indexOf(symbol, versions));
    const libc = elf.libraries.find((library) => library.versions.includes(RELR_VERSION));
    if (usesRelr && libc) this.need(libc, RELR_VERSION, false);
    if (versions.defined.length > 0) this.provideDefinitions(versions);
    if (this.needCount > 0) this.provideNeeds();
    if (this.nextIndex > FIRST_VERSION) synthetic.provideBytes(this.symbolVersions, table.finish());
  }

  private indexOf(symbol: SymbolId, { indices }: Versions): number {
    const { link } = this.elf;
    const library = libraryOf(link, symbol);
    if (!library) return indices.get(symbol) ?? VER_NDX.GLOBAL;
    const version = library.versionOf(link.symbols.index[symbol]);
    if (version === undefined) return VER_NDX.GLOBAL;
    const isWeak =
      link.symbols.state[symbol] === SymbolState.Shared &&
      !link.symbols.has(symbol, ElfFlag.StrongReference);
    return this.need(library, version, isWeak);
  }

  private need(library: SharedLibrary, version: string, isWeak: boolean): number {
    const ofLibrary = getOrCreate(this.needed, library, () => new Map());
    const need = getOrCreate(ofLibrary, version, () => ({ index: this.nextIndex++, isWeak }));
    need.isWeak &&= isWeak;
    return need.index;
  }

  private provideDefinitions({ defined }: Versions): void {
    const { records, options, link } = this.elf;
    const { verdef, verdaux } = records;
    const all = [
      { name: options.soname ?? baseName(link.options.output ?? ''), parents: [] },
      ...defined,
    ];
    const table = new ByteWriter();
    all.forEach(({ name, parents }, at) => {
      const names = [name, ...parents];
      table.record(verdef, {
        version: RECORD_VERSION,
        flags: at === 0 ? VER_FLG.BASE : 0,
        index: VER_NDX.GLOBAL + at,
        count: names.length,
        hash: sysvHash(encodeName(name)),
        aux: verdef.size,
        next: at + 1 < all.length ? verdef.size + names.length * verdaux.size : 0,
      });
      names.forEach((each, nth) =>
        table.record(verdaux, {
          name: this.symbols.addString(each),
          next: nth + 1 < names.length ? verdaux.size : 0,
        }),
      );
    });
    this.definitionCount = all.length;
    this.synthetic.provideBytes(this.definitions, table.finish());
    this.synthetic.describe(this.definitions, { info: all.length });
  }

  private provideNeeds(): void {
    const { verneed, vernaux } = this.elf.records;
    const table = new ByteWriter();
    [...this.needed].forEach(([library, needs], at) => {
      table.record(verneed, {
        version: RECORD_VERSION,
        count: needs.size,
        file: this.symbols.addString(library.soname),
        aux: verneed.size,
        next: at + 1 < this.needCount ? verneed.size + needs.size * vernaux.size : 0,
      });
      [...needs].forEach(([name, { index, isWeak }], nth) => {
        table.record(vernaux, {
          hash: sysvHash(encodeName(name)),
          flags: isWeak ? VER_FLG.WEAK : 0,
          index,
          name: this.symbols.addString(name),
          next: nth + 1 < needs.size ? vernaux.size : 0,
        });
      });
    });
    this.synthetic.provideBytes(this.needs, table.finish());
    this.synthetic.describe(this.needs, { info: this.needCount });
  }
}
