/** `.dynamic`, which leads the loader to everything else, and the tables that only it refers to. */
import { encodeName } from '../../../bytes/names.js';
import { DF, DF_1, DT, SHF, SHT } from '../../../formats/elf/constants.js';
import { placementOf } from '../../addresses.js';
import type { SectionId } from '../../sections.js';
import { SymbolState } from '../../symbols.js';
import type { Image } from '../image.js';
import type { SyntheticSections } from '../sections/synthetic.js';
import type { ElfLink } from '../state.js';
import type { Versions } from '../symbols/versions.js';
import { relocationSize } from '../write/relocation-writer.js';
import { gnuHashTable, sysvHashTable } from './hash-tables.js';
import type { LinkTables } from './tables.js';
import { VersionTables } from './version-tables.js';

type Value = number | ((image: Image) => number | bigint);

const ARRAYS = [
  ['.preinit_array', DT.PREINIT_ARRAY, DT.PREINIT_ARRAYSZ],
  ['.init_array', DT.INIT_ARRAY, DT.INIT_ARRAYSZ],
  ['.fini_array', DT.FINI_ARRAY, DT.FINI_ARRAYSZ],
] as const;

export class DynamicSection {
  private readonly section: SectionId;
  private readonly sysvHash: SectionId;
  private readonly gnuHash: SectionId;
  private readonly versionTables: VersionTables;
  private readonly entries: [DT, Value][] = [];

  constructor(
    private readonly elf: ElfLink,
    private readonly synthetic: SyntheticSections,
    private readonly tables: LinkTables,
  ) {
    const { wordSize, records, interpreter } = elf;
    const { symbols } = tables;
    if (interpreter !== undefined) {
      synthetic.provideBytes(
        synthetic.add('.interp', SHT.PROGBITS, SHF.ALLOC, 1),
        encodeName(`${interpreter}\0`),
      );
    }
    this.sysvHash = synthetic.add('.hash', SHT.HASH, SHF.ALLOC, wordSize, {
      entrySize: 4,
      link: symbols.section,
    });
    this.gnuHash = synthetic.add('.gnu.hash', SHT.GNU_HASH, SHF.ALLOC, wordSize, {
      // In ELF64 its words are of two sizes.
      entrySize: wordSize === 4 ? 4 : 0,
      link: symbols.section,
    });
    this.versionTables = new VersionTables(elf, synthetic, symbols);
    const fields = { entrySize: records.dynamic.size, link: symbols.stringsSection };
    this.section = synthetic.add('.dynamic', SHT.DYNAMIC, SHF.ALLOC | SHF.WRITE, wordSize, fields);
    const self = elf.link.symbols.internText('_DYNAMIC');
    if (elf.link.symbols.state[self] !== SymbolState.Defined)
      synthetic.defineSymbol(self, this.section);
  }

  build(versions: Versions): void {
    const { symbols, plt, relocations } = this.tables;
    this.addNames();
    symbols.collect(plt);
    this.buildHashTables();
    this.versionTables.build(versions, relocations.packed.isUsed);
    symbols.finishStrings();
    this.addInitializers();
    this.addSymbolTables();
    this.addRelocations();
    this.addFlags();
    this.addVersions();
    this.add(DT.NULL, 0);
    const { dynamic } = this.elf.records;
    this.synthetic.provide(this.section, this.entries.length * dynamic.size, (bytes, image) => {
      this.entries.forEach(([tag, value], at) => {
        dynamic.encodeInto(bytes, at * dynamic.size, {
          tag,
          value: BigInt(typeof value === 'number' ? value : value(image)),
        });
      });
    });
  }

  private add(tag: DT, value: Value): void {
    this.entries.push([tag, value]);
  }

  /** Adds a table's address and perhaps its size, and says whether the table exists. */
  private addTable(section: SectionId, addressTag: DT, sizeTag?: DT): boolean {
    const { sections } = this.elf.link;
    if (!sections.isLive(section) || sections.size[section] === 0) return false;
    this.add(addressTag, ({ addresses }) => addresses.section[section]);
    if (sizeTag !== undefined) this.add(sizeTag, () => sections.size[section]);
    return true;
  }

  private addNames(): void {
    const { libraries, options } = this.elf;
    const addName = (tag: DT, name: string | undefined) =>
      name && this.add(tag, this.tables.symbols.addString(name));
    const joined = (paths: readonly string[]) => [...new Set(paths)].join(':');
    for (const { soname } of libraries) addName(DT.NEEDED, soname);
    addName(DT.SONAME, options.soname);
    addName(options.newDtags ? DT.RUNPATH : DT.RPATH, joined(options.rpath));
    addName(DT.FILTER, options.filter);
    for (const name of options.auxiliaryFilters) addName(DT.AUXILIARY, name);
    addName(DT.AUDIT, joined(options.audit));
    addName(DT.DEPAUDIT, joined(options.dependencyAudit));
  }

  private buildHashTables(): void {
    const { records, options } = this.elf;
    const { symbols } = this.tables;
    const names = symbols.list.map((symbol) => symbols.nameOf(symbol));
    if (options.hashStyle !== 'gnu')
      this.synthetic.provideBytes(this.sysvHash, sysvHashTable(records, names));
    if (options.hashStyle === 'sysv') return;
    this.synthetic.provideBytes(
      this.gnuHash,
      gnuHashTable(records, names.slice(symbols.unhashed), symbols.unhashed + 1),
    );
  }

  private addInitializers(): void {
    const { link, options } = this.elf;
    const { symbols, sections, outputs } = link;
    for (const [tag, name] of [
      [DT.INIT, options.init],
      [DT.FINI, options.fini],
    ] as const) {
      const symbol = symbols.find(name);
      if (symbols.state[symbol] === SymbolState.Defined)
        this.add(tag, () => placementOf(link, symbol)?.address ?? 0);
    }
    const hasEntries = (section: SectionId) =>
      sections.isLive(section) && sections.size[section] > 0;
    for (const [name, addressTag, sizeTag] of ARRAYS) {
      const output = outputs.find((each) => each.name === name && each.inputs.some(hasEntries));
      if (!output) continue;
      this.add(addressTag, () => output.address);
      this.add(sizeTag, () => output.size);
    }
  }

  private addSymbolTables(): void {
    const { symbols } = this.tables;
    this.addTable(this.sysvHash, DT.HASH);
    this.addTable(this.gnuHash, DT.GNU_HASH);
    this.addTable(symbols.stringsSection, DT.STRTAB, DT.STRSZ);
    if (this.addTable(symbols.section, DT.SYMTAB))
      this.add(DT.SYMENT, this.elf.records.symbol.size);
    // The loader leaves here the list of modules that a debugger reads.
    if (!this.elf.isShared) this.add(DT.DEBUG, 0);
  }

  private addRelocations(): void {
    const { elf } = this;
    const { relocations, plt } = this.tables;
    const [table, size, entrySize, count] = elf.machine.explicitAddends
      ? [DT.RELA, DT.RELASZ, DT.RELAENT, DT.RELACOUNT]
      : [DT.REL, DT.RELSZ, DT.RELENT, DT.RELCOUNT];
    this.addTable(plt.gotPlt, DT.PLTGOT);
    if (this.addTable(relocations.lazy, DT.JMPREL, DT.PLTRELSZ)) this.add(DT.PLTREL, table);
    if (this.addTable(relocations.main, table, size)) this.add(entrySize, relocationSize(elf));
    if (relocations.relativeCount > 0) this.add(count, relocations.relativeCount);
    if (this.addTable(relocations.packed.section, DT.RELR, DT.RELRSZ))
      this.add(DT.RELRENT, elf.wordSize);
  }

  private addFlags(): void {
    const { options, link, isShared } = this.elf;
    const { patchesText } = this.tables.relocations;
    const isSymbolic = isShared && options.symbolic === 'all';
    const flags =
      (options.loaderFlags & DF_1.ORIGIN ? DF.ORIGIN : 0) |
      (isSymbolic ? DF.SYMBOLIC : 0) |
      (patchesText ? DF.TEXTREL : 0) |
      (options.bindNow ? DF.BIND_NOW : 0) |
      (this.tables.got.usesStaticTls ? DF.STATIC_TLS : 0);
    const forLibraries = DF_1.INITFIRST | DF_1.NODELETE | DF_1.NOOPEN;
    const moreFlags =
      (isShared ? options.loaderFlags : options.loaderFlags & ~forLibraries) |
      (options.bindNow ? DF_1.NOW : 0) |
      (link.options.kind === 'pie' ? DF_1.PIE : 0);
    if (isSymbolic) this.add(DT.SYMBOLIC, 0);
    if (patchesText) this.add(DT.TEXTREL, 0);
    if (flags !== 0) this.add(DT.FLAGS, flags);
    if (moreFlags !== 0) this.add(DT.FLAGS_1, moreFlags);
  }

  private addVersions(): void {
    const { definitions, definitionCount, needs, needCount, symbolVersions } = this.versionTables;
    if (this.addTable(definitions, DT.VERDEF)) this.add(DT.VERDEFNUM, definitionCount);
    if (this.addTable(needs, DT.VERNEED)) this.add(DT.VERNEEDNUM, needCount);
    this.addTable(symbolVersions, DT.VERSYM);
  }
}
