/** Goes through the relocations of the loaded sections, and asks for what each one needs. */
import { SHF, STT } from '../../../formats/elf/constants.js';
import { crossReferenceCheck, type ReferenceCheck } from '../../layout/cross-references.js';
import type { Severity } from '../../options.js';
import type { Scripts } from '../../script/scripts.js';
import { SectionState } from '../../sections.js';
import { Home, SymbolState } from '../../symbols.js';
import { UndefinedSymbols } from '../../symbols/errors.js';
import type { LinkTables } from '../dynamic/tables.js';
import type { ElfObject } from '../input/object.js';
import type { ElfInputs } from '../input/read-inputs.js';
import { Base, Operand, type Rule } from '../machines/machine.js';
import type { Plan } from '../plan.js';
import type { SectionEditor } from '../sections/edits.js';
import type { LoadedSection, SectionLoader } from '../sections/loader.js';
import { ElfFlag, type ElfLink } from '../state.js';
import type { PlainDisplacements } from './displacements.js';
import { isAbsolute, RelocationSite } from './site.js';

function undefinedSeverity({ link, isShared }: ElfLink): Severity {
  return link.options.unresolvedInObjects ?? (isShared ? 'ignore' : 'error');
}

/** A relocatable link applies no relocation, and so has nothing to scan for. */
export function scanRelocations(
  elf: ElfLink,
  scripts: Scripts,
  { loader, tables, editor, displacements }: Plan,
  { hintFor }: ElfInputs,
): void {
  if (!tables) return;
  const scanner = new RelocationScanner(
    elf,
    loader,
    tables,
    displacements,
    new UndefinedSymbols(elf.link, hintFor),
  );
  scanner.scan(editor, crossReferenceCheck(elf.link, scripts));
}

class RelocationScanner {
  private readonly site: RelocationSite;
  private readonly section: LoadedSection;

  constructor(
    private readonly elf: ElfLink,
    private readonly loader: SectionLoader,
    private readonly tables: LinkTables,
    private readonly displacements: PlainDisplacements,
    private readonly undefinedSymbols: UndefinedSymbols,
  ) {
    this.section = loader.section;
    this.site = new RelocationSite(elf, loader.section);
  }

  scan(editor: SectionEditor, check: ReferenceCheck | undefined): void {
    const { nativeFlags } = this.elf.link.sections;
    for (const object of this.elf.objects) {
      const isScanned = (index: number) =>
        object.relocations[index] !== 0 && (nativeFlags[object.first + index] & SHF.ALLOC) !== 0;
      this.loader.forEach(object, isScanned, (section) => {
        editor.edit(section);
        this.scanSection(object, check);
      });
    }
    this.undefinedSymbols.report(undefinedSeverity(this.elf) === 'warning' ? 'warning' : 'error');
  }

  private scanSection(object: ElfObject, check: ReferenceCheck | undefined): void {
    const { site, section, displacements } = this;
    const { count } = section.relocations;
    for (let row = 0; row < count; row++) {
      if (!check && (row = displacements.skip(object, section, row)) === count) break;
      const rule = site.choose(object, row);
      check?.(section.id, site.offset, site.symbol);
      if (rule.consumesNext) row++;
      if (rule.operand !== Operand.None && this.checkSymbol()) this.request(rule);
    }
  }

  /** Whether the symbol has, or will at run time have, a value. */
  private checkSymbol(): boolean {
    const { symbols, sections } = this.elf.link;
    const { symbol } = this.site;
    const flags = symbols.flags[symbol];
    if (flags & ElfFlag.Warns) this.warnOfUse();
    if (symbols.state[symbol] === SymbolState.Undefined) {
      return !(flags & ElfFlag.StrongReference) || this.tolerateUndefined();
    }
    const home = symbols.section[symbol];
    if (home < 0 || sections.state[home] === SectionState.Live) return true;
    // Old compilers left the exception tables of COMDAT functions outside their groups.
    if (!sections.name(this.section.id).startsWith('.gcc_except_table')) {
      this.site.reject(`refers to the discarded section ${sections.describe(home)}`);
    }
    return false;
  }

  private tolerateUndefined(): boolean {
    const { elf, site } = this;
    const severity = undefinedSeverity(elf);
    // No other module can define one that is hidden, or that names a version.
    const isHopeless =
      elf.isShared && (!site.isPreemptible || elf.link.symbols.has(site.symbol, ElfFlag.Versioned));
    if (severity !== 'ignore' || isHopeless)
      this.undefinedSymbols.add(site.symbol, this.section.id, site.offset);
    return severity !== 'error' && !isHopeless;
  }

  private warnOfUse(): void {
    const { link, warnings } = this.elf;
    const { symbol, offset } = this.site;
    if (link.symbols.file[symbol] === link.sections.file[this.section.id]) return;
    link.symbols.flags[symbol] &= ~ElfFlag.Warns;
    link.diagnostics.warn(
      `${link.sections.describe(this.section.id, offset)}: ${warnings.get(symbol)}`,
    );
  }

  private request(rule: Rule): void {
    const { site, tables } = this;
    const { symbol } = site;
    if (rule.base === Base.Got || rule.operand === Operand.Got) tables.plt.needsGotBase = true;
    if (rule.operand >= Operand.ThreadOffset) return this.requestThreadLocal(rule);
    switch (rule.operand) {
      case Operand.Symbol:
        return site.isPreemptible ? this.requestImport(rule) : this.requestOwn(rule);
      case Operand.Plt:
        if (site.isPreemptible || this.elf.link.symbols.type[symbol] === STT.GNU_IFUNC)
          tables.plt.request(symbol);
        return;
      case Operand.GotEntry:
        return this.requestGotEntry(rule);
      case Operand.Invalid:
        site.reject('is not in the instruction sequence that the ABI demands');
    }
  }

  private requestGotEntry(rule: Rule): void {
    if (rule.base === Base.Zero && this.site.isPic) return this.rejectAsNotPic();
    this.tables.got.request(rule.operand, this.site.symbol);
  }

  /** A direct reference to a symbol that is bound now. */
  private requestOwn(rule: Rule): void {
    const { elf, site, tables } = this;
    const { symbols } = elf.link;
    const { symbol } = site;
    if (site.isPic && rule.base === Base.Zero && !isAbsolute(elf, symbol)) {
      if (!rule.dynamic) return this.rejectAsNotPic();
      this.checkWritable();
      tables.relocations.addAddress(this.section.id, site.offset, symbol, site.addend);
    } else if (symbols.type[symbol] === STT.GNU_IFUNC) {
      tables.plt.requestCanonical(symbol);
    } else if (
      site.isPic &&
      rule.base !== Base.Zero &&
      symbols.section[symbol] === Home.Absolute &&
      symbols.isGlobal(symbol)
    ) {
      site.reject('cannot reach an absolute symbol from position-independent code');
    }
  }

  /** A direct reference to a symbol that the loader binds. */
  private requestImport(rule: Rule): void {
    const { elf, site, tables } = this;
    const { symbols } = elf.link;
    const { symbol } = site;
    const type = symbols.type[symbol];
    if (type === STT.TLS) {
      site.reject('is not a TLS relocation, and the symbol is thread-local');
    } else if (site.isLeftToLoader(rule)) {
      this.checkWritable();
      tables.relocations.addSymbolic(site.type, this.section.id, site.offset, symbol, site.addend);
    } else if (elf.isShared || (site.isPic && rule.base === Base.Zero)) {
      this.rejectAsNotPic();
    } else if (symbols.state[symbol] === SymbolState.Shared) {
      // The code expects a fixed address, so the program gives the symbol one.
      if (tables.copies.isCode(symbol)) tables.plt.requestCanonical(symbol);
      else if (elf.options.copyRelocations) tables.copies.request(symbol);
      else
        site.reject('needs a copy relocation, which -z nocopyreloc forbids; recompile with -fPIC');
    }
  }

  private requestThreadLocal(rule: Rule): void {
    const { elf, site } = this;
    const { symbols } = elf.link;
    const type = symbols.type[site.symbol];
    const isKnown =
      symbols.state[site.symbol] !== SymbolState.Undefined && rule.operand !== Operand.LocalDynamic;
    if (isKnown && type !== STT.TLS && type !== STT.SECTION) {
      site.reject('is a TLS relocation, and the symbol is not thread-local');
    } else if (rule.operand === Operand.ThreadOffset) {
      if (elf.isShared || symbols.state[site.symbol] === SymbolState.Shared) this.rejectAsNotPic();
    } else if (rule.operand !== Operand.ModuleOffset) {
      this.requestGotEntry(rule);
    }
  }

  private checkWritable(): void {
    const { site, elf, tables } = this;
    if (site.isWritable) return;
    const { textRelocations } = elf.options;
    if (!tables.relocations.patchesText || textRelocations === 'error') {
      elf.link.diagnostics.report(
        textRelocations,
        site.describe('is in a read-only section, and needs DT_TEXTREL; recompile with -fPIC'),
      );
    }
    tables.relocations.patchesText = true;
  }

  private rejectAsNotPic(): void {
    const advice = this.elf.isShared
      ? 'a shared object; recompile with -fPIC'
      : this.site.isPic
        ? 'a PIE object; recompile with -fPIE'
        : 'a dynamic program; recompile with -fPIC';
    this.site.reject(`can not be used when making ${advice}`);
  }
}
