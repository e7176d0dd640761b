/**
 * What the shared libraries themselves need. Those libraries resolve nothing for the objects, but a
 * program must export what they use, and it is broken if they lack what the others use.
 */
import { attempt } from '../../../bytes/error.js';
import { lazy } from '../../../bytes/lazy.js';
import { folderName, isAbsolutePath, joinPath } from '../../../bytes/paths.js';
import { ET, STV } from '../../../formats/elf/constants.js';
import { ElfReader } from '../../../formats/elf/reader.js';
import { configuredLibraryFolders } from '../../../formats/ld-so/conf.js';
import { inSysroot, type InputSearch } from '../../input/search.js';
import { SymbolState, type SymbolId } from '../../symbols.js';
import { ElfFlag, type ElfLink } from '../state.js';
import type { ElfInputFormat } from './format.js';
import { addLibrary, resolvesAny, SharedLibrary, surveyLibrary } from './shared-library.js';

/** A colon, unless it is that of a Windows drive. */
const FOLDER_SEPARATOR = /(?<!(?:^|:)[A-Za-z]):|:(?![\\/])/;

export class Dependencies {
  /** Every library that the loader will load: the output's own needs, and then theirs. */
  private readonly loaded: SharedLibrary[];
  /** Those with a need that was not found, so that their undefined symbols prove nothing. */
  private readonly incomplete = new Set<SharedLibrary>();
  private readonly systemFolders = lazy(() =>
    configuredLibraryFolders(this.elf.link.host.files, this.elf.link.options.sysroot),
  );

  constructor(
    private readonly elf: ElfLink,
    private readonly format: ElfInputFormat,
    private readonly search: InputSearch,
  ) {
    this.loaded = [...elf.libraries];
    const isChecked = !elf.isShared || (elf.options.unresolvedInShared ?? 'ignore') !== 'ignore';
    const tried = new Map(this.loaded.map(({ soname }) => [soname, true]));
    // The list grows as it is walked.
    for (const library of this.loaded) {
      if (!isChecked && !format.sharingNeeds.has(library)) continue;
      for (const name of library.needed) {
        if (!tried.has(name)) tried.set(name, this.load(name, library));
        if (!tried.get(name)) this.incomplete.add(library);
      }
    }
  }

  /** A library that defines `symbol` and that the command line does not name. */
  indirectDefiner(symbol: SymbolId): SharedLibrary | undefined {
    return this.loaded.find((library) => {
      const index = this.elf.libraries.includes(library) ? -1 : library.symbols.indexOf(symbol);
      return index >= 0 && library.offers(index);
    });
  }

  /** Reports each symbol that a library requires and that nothing will supply. */
  checkUndefined(): void {
    const { elf } = this;
    const { symbols, diagnostics } = elf.link;
    const severity = elf.options.unresolvedInShared ?? (elf.isShared ? 'ignore' : 'error');
    for (const library of this.loaded) {
      if (this.incomplete.has(library)) continue;
      library.symbols.forEach((symbol, index) => {
        if (
          !library.requires(index) ||
          library.needsVersion(index) ||
          symbols.has(symbol, ElfFlag.InLibrary)
        )
          return;
        const name = () => `\`${elf.describe(symbol)}'`;
        if (symbols.state[symbol] === SymbolState.Undefined) {
          diagnostics.report(severity, `${library.source.name}: undefined reference to ${name()}`);
        } else if (!symbols.has(symbol, ElfFlag.Dynamic)) {
          const why = elf.visibility(symbol) === STV.DEFAULT ? 'local' : 'hidden';
          diagnostics.report(
            severity,
            `${why} symbol ${name()} is referenced by the shared library ${library.source.name}`,
          );
        }
      });
    }
  }

  private load(name: string, user: SharedLibrary): boolean {
    const { elf, format } = this;
    const library =
      [...format.unneeded.values()].find(({ soname }) => soname === name) ?? this.find(name, user);
    if (!library) {
      elf.link.diagnostics.warn(
        `${name}, needed by ${user.source.name}, not found (try using -rpath or -rpath-link)`,
      );
      return false;
    }
    this.loaded.push(library);
    const isShared = format.sharingNeeds.has(user);
    if (isShared) format.sharingNeeds.add(library);
    const isWanted = (symbol: SymbolId) => elf.link.symbols.has(symbol, ElfFlag.StrongReference);
    if (isShared && resolvesAny(elf, library, isWanted)) addLibrary(elf, library);
    else surveyLibrary(elf, library);
    return true;
  }

  private find(name: string, user: SharedLibrary): SharedLibrary | undefined {
    for (const folder of name.includes('/') ? [''] : this.folders(user)) {
      const library = attempt(
        () => this.open(joinPath(folder, name)),
        () => undefined,
      );
      if (library) return library;
    }
    return undefined;
  }

  private open(path: string): SharedLibrary | undefined {
    const source = this.elf.link.host.files.open(path);
    const reader = source && this.format.accepts(source) ? new ElfReader(source) : undefined;
    return reader?.header.type === ET.DYN ? new SharedLibrary(reader, true) : undefined;
  }

  private *folders(user: SharedLibrary): Generator<string> {
    const { link, options } = this.elf;
    const origin = folderName(link.host.files.realPath(user.source.name));
    const atRunTime = (folder: string) =>
      isAbsolutePath(folder)
        ? inSysroot(link, `=${folder}`)
        : folder.replace(/\$ORIGIN|\$\{ORIGIN\}/g, () => origin);
    const forLinker = splitFolders(options.rpathLink);
    yield* [...forLinker.map(atRunTime), ...forLinker];
    yield* splitFolders(options.rpath).map(atRunTime);
    yield* options.loaderPaths;
    yield* user.runPath.map(atRunTime);
    yield* this.systemFolders();
    yield* this.search.folders;
  }
}

function splitFolders(lists: readonly string[]): string[] {
  return lists.flatMap((list) => list.split(FOLDER_SEPARATOR)).filter(Boolean);
}
