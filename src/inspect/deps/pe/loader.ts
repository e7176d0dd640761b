/** Loads a PE module's DLLs on paper, and follows each import to the code that it stands for. */
import { attempt } from '../../../bytes/error.js';
import { getOrCreate } from '../../../bytes/maps.js';
import { baseName } from '../../../bytes/paths.js';
import type { PeImport } from '../../../formats/pe/imports.js';
import { countSymbols, type Findings } from '../findings.js';
import type { LoaderOptions, Need, Problem, SearchRule } from '../report.js';
import type { Assembly } from './assemblies.js';
import { symbolKey, type PeLibrary, type Wanted } from './library.js';
import { DllSearch, isApiSet, type FoundDll, type Miss } from './search.js';
import type { WindowsSystem } from './system.js';

/** A module in the process. */
export interface PeModule {
  readonly path: string;
  readonly library: PeLibrary;
  readonly isSystem: boolean;
  readonly needs: Need[];
  /** By name in lower case. Null for a DLL that failed, or that is not there to be checked. */
  readonly dependencies: Map<string, PeModule | null>;
}

/** What a Node addon imports from: the program that loads it, whatever that is called. */
const NODE_HOSTS = /^(node\.exe|iojs\.exe|electron\.exe|(lib)?node\.dll)$/i;
const MOST_FORWARDS = 32;
const DELAY_NOTE = 'it is delay-loaded, so only a call fails';

export class PeLoader {
  /** In the order of loading. */
  readonly modules = new Map<PeLibrary, PeModule>();
  private readonly byName = new Map<string, PeModule>();
  private readonly search: DllSearch;
  private readonly root: PeModule;
  private readonly assemblies: readonly Assembly[];
  private readonly bound = new Set<PeModule>();
  private host?: PeModule;
  /** Set once all that is needed at start-up is loaded. What fails then only fails on a call. */
  private isDelayed = false;

  constructor(
    private readonly system: WindowsSystem,
    path: string,
    library: PeLibrary,
    private readonly options: LoaderOptions,
    private readonly findings: Findings,
  ) {
    this.search = new DllSearch(system, path, library.machine, options);
    this.root = this.add({ path, library, rule: 'path' });
    this.assemblies = [...library.assemblies(), ...this.search.externalAssemblies()];
  }

  /** Puts the program that loads the file in the process. Its own needs are taken as met. */
  addHost(path: string, library: PeLibrary): void {
    this.host = this.add({ path, library, rule: 'system' });
    this.bound.add(this.host);
  }

  load(): void {
    this.bindNewModules();
    this.isDelayed = true;
    // The system's DLLs delay-load much that nobody calls, and that its user cannot mend.
    for (const module of this.modules.values()) {
      if (module.isSystem) continue;
      const imports = attempt(
        () => module.library.module.delayImports,
        () => [],
      );
      for (const each of imports) this.bind(module, each, 'delay');
      this.bindNewModules();
    }
  }

  private bindNewModules(): void {
    // The map grows as it is walked.
    for (const module of this.modules.values()) {
      if (this.bound.has(module)) continue;
      this.bound.add(module);
      for (const each of module.library.module.imports) this.bind(module, each, 'needed');
    }
  }

  /** Comes before a module's forwarders are followed, so that its own needs are listed as such. */
  private loadImports(module: PeModule): void {
    for (const { dll, symbols } of module.library.module.imports) {
      if (symbols.length > 0) this.require(module, dll, 'needed', symbols);
    }
  }

  private add({ path, library, rule }: FoundDll): PeModule {
    return getOrCreate(this.modules, library, () => {
      const needs = this.findings.addModule(path, library.elf ? 'winelib' : 'pe', library.machine);
      const isSystem = rule === 'system' || (rule !== 'path' && library.wineMark !== undefined);
      const module = { path, library, isSystem, needs, dependencies: new Map() };
      if (rule !== 'manifest')
        this.byName.set(baseName(path).toLowerCase().replace(/\.so$/, ''), module);
      return module;
    });
  }

  private bind(
    module: PeModule,
    { dll, symbols: imported }: PeImport<unknown>,
    kind: Need['kind'],
  ): void {
    // Loaders skip a descriptor that imports nothing.
    if (imported.length === 0) return;
    const supplier = this.require(module, dll, kind, imported);
    if (!supplier) return;
    const failures = new Map<string, string[]>();
    for (const key of imported.map(symbolKey)) {
      const failure = this.follow(supplier, key);
      if (failure) getOrCreate(failures, failure, () => []).push(key);
    }
    for (const [failure, symbols] of failures) {
      this.findings.addProblem({
        kind: 'missing-symbol',
        severity: this.severity,
        neededBy: module.path,
        library: dll,
        symbols,
        path: supplier.path,
        message: `needs ${countSymbols(symbols)} of ${dll} that ${supplier.path} ${failure}${this.isDelayed ? `; ${DELAY_NOTE}` : ''}`,
      });
    }
  }

  /** Says what the supplier does wrong with a symbol, if anything. */
  private follow(supplier: PeModule, symbol: string): string | undefined {
    let [module, key] = [supplier, symbol];
    for (let hops = 0; hops <= MOST_FORWARDS; hops++) {
      const entry = module.library.find(key);
      if (!entry)
        return hops === 0
          ? 'does not export'
          : `forwards to ${key}, which ${module.path} does not export`;
      if (entry.forwarder === undefined) return undefined;
      if (!this.bound.has(module)) this.loadImports(module);
      const dot = entry.forwarder.lastIndexOf('.');
      key = entry.forwarder.slice(dot + 1);
      const next = this.require(module, entry.forwarder.slice(0, Math.max(dot, 0)), 'forwarder', [
        { name: key },
      ]);
      // A DLL that is missing has been reported.
      if (!next) return undefined;
      module = next;
    }
    return 'forwards in a circle';
  }

  private require(
    module: PeModule,
    spelling: string,
    kind: Need['kind'],
    symbols: readonly Wanted[],
  ): PeModule | null {
    const name = spelling.includes('.') ? spelling.replace(/\.$/, '') : `${spelling}.dll`;
    return getOrCreate(module.dependencies, name.toLowerCase(), () => {
      const note = (found: PeModule | undefined, rule: SearchRule | null) => {
        module.needs.push({ name, kind, path: found?.path ?? null, rule });
        return found ?? null;
      };
      // The runtime that loads .NET code decides which mscoree.dll it gets.
      if (module.library.isManaged) return note(undefined, 'host');
      if (this.host && /\.exe$/i.test(name)) return note(this.host, 'host');
      const found = this.locate(module, name, symbols);
      if ('library' in found) return note(this.add(found), found.rule);
      if (NODE_HOSTS.test(name) && !/\.exe$/i.test(this.root.path)) return note(undefined, 'host');
      const need = {
        severity: this.severity,
        neededBy: module.path,
        library: name,
        searched: found.searched,
      };
      this.findings.addMissing(need, found.rejection, this.hint(found, kind));
      return note(undefined, null);
    });
  }

  private locate(module: PeModule, name: string, symbols: readonly Wanted[]): FoundDll | Miss {
    const { search } = this;
    const target = search.redirect(name, module.path) ?? name;
    if (target === '') return { searched: [], hint: 'no DLL implements this API set' };
    const assemblies = [
      ...(module.isSystem ? [] : module.library.assemblies()),
      ...this.assemblies,
    ];
    const redirected = search.inAssemblies(target, assemblies);
    if ('library' in redirected) return redirected;
    const loaded = this.byName.get(target.toLowerCase());
    if (loaded) return { ...loaded, rule: 'loaded' };
    const found = search.inPlaces(target);
    if ('library' in found || !isApiSet(name)) return found;
    const hint =
      target === name ? 'it is an API set that the system lacks' : `it stands for ${target}`;
    return search.guessApiSet(name, symbols.map(symbolKey)) ?? { ...found, hint };
  }

  private hint({ hint, rejection }: Miss, kind: Need['kind']): string {
    const hasNoSystem = this.system.windows === undefined && !this.options.folders?.length;
    const hints = [
      kind === 'forwarder' && 'an export that is in use is forwarded to it',
      hasNoSystem && !rejection ? 'no Wine prefix or folder of system DLLs was given' : hint,
      this.isDelayed && DELAY_NOTE,
    ];
    return hints.filter(Boolean).join('; ');
  }

  private get severity(): Problem['severity'] {
    return this.isDelayed ? 'warning' : 'error';
  }
}
