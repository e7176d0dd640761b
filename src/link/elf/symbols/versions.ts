/** Gives each defined symbol its version, from `.symver` names and version scripts. */
import { baseName } from '../../../bytes/paths.js';
import { STT, VER_NDX, VERSYM_HIDDEN } from '../../../formats/elf/constants.js';
import type { Scripts } from '../../script/scripts.js';
import { type VersionNode } from '../../script/version-script.js';
import { Home, LinkFlag, NO_FILE, SymbolState, type SymbolId } from '../../symbols.js';
import { readVersionNodes } from '../../symbols/export-rules.js';
import { SymbolPatterns } from '../../symbols/patterns.js';
import { bindVersionedReferences } from '../input/shared-library.js';
import { ElfFlag, type ElfLink } from '../state.js';

/** The index of the first version that the output defines; the one before stands for the file. */
export const FIRST_VERSION = VER_NDX.GLOBAL + 1;

export interface Versions {
  /** The versions that the output defines. */
  readonly defined: readonly Pick<VersionNode, 'name' | 'parents'>[];
  /** The version index of each definition that has one, with its hidden bit. */
  readonly indices: ReadonlyMap<SymbolId, number>;
}

/** Binds each undefined `name@VERSION` to an object's `name@@VERSION`, or to a library's. */
export function resolveVersionedReferences(elf: ElfLink): void {
  const { symbols } = elf.link;
  const redirects = new Map<SymbolId, SymbolId>();
  for (const symbol of elf.versioned) {
    if (symbols.state[symbol] !== SymbolState.Undefined) continue;
    const [name, version] = symbols.text(symbol).split('@');
    const definition = symbols.find(name);
    if (elf.defaultVersions.get(definition) !== version) continue;
    redirects.set(symbol, definition);
    symbols.flags[symbol] &= ~LinkFlag.Referenced;
  }
  if (redirects.size > 0) {
    for (const object of elf.objects)
      object.symbols = object.symbols.map((symbol) => redirects.get(symbol) ?? symbol);
  }
  for (const library of elf.libraries) bindVersionedReferences(elf, library);
}

export function assignVersions(elf: ElfLink, scripts: Scripts): Versions {
  const assigner = new VersionAssigner(elf, readVersionNodes(elf.link, scripts));
  if (elf.isRelocatable) return assigner;
  assigner.applyScript();
  assigner.applyNames();
  if (elf.isDynamic) assigner.defineVersionSymbols();
  if (!elf.options.undefinedVersion) assigner.checkNamesAreDefined();
  return assigner;
}

class VersionAssigner implements Versions {
  readonly defined: Pick<VersionNode, 'name' | 'parents'>[];
  readonly indices = new Map<SymbolId, number>();

  constructor(
    private readonly elf: ElfLink,
    private readonly nodes: readonly VersionNode[],
  ) {
    this.defined = nodes.filter(({ name }) => name !== '');
    for (const parent of nodes.flatMap(({ parents }) => parents)) {
      if (this.indexOf(parent) === undefined)
        elf.link.diagnostics.error(`unable to find version dependency \`${parent}'`);
    }
  }

  applyScript(): void {
    const { symbols } = this.elf.link;
    const patterns = this.compile();
    const fallback = this.defaultIndex();
    if (patterns.isEmpty && fallback === undefined) return;
    for (const symbol of symbols.globals()) {
      if (symbols.state[symbol] !== SymbolState.Defined || symbols.has(symbol, ElfFlag.Versioned))
        continue;
      if (this.elf.defaultVersions.has(symbol)) continue;
      const index = patterns.find(symbols.text(symbol)) ?? fallback;
      if (index === VER_NDX.LOCAL) symbols.flags[symbol] |= ElfFlag.Localized;
      else if (index !== undefined) this.indices.set(symbol, index);
    }
  }

  applyNames(): void {
    const { symbols } = this.elf.link;
    for (const [symbol, version] of this.elf.defaultVersions) this.assignNamed(symbol, version, 0);
    for (const symbol of this.elf.versioned) {
      if (symbols.state[symbol] !== SymbolState.Defined) continue;
      const [name, version] = symbols.text(symbol).split('@');
      this.assignNamed(symbol, version, VERSYM_HIDDEN);
      // `.symver f, f@V` leaves the plain name behind, and that must not be exported beside it.
      const plain = symbols.find(name);
      const isTwin =
        symbols.section[plain] === symbols.section[symbol] &&
        symbols.value[plain] === symbols.value[symbol];
      const plainIndex = this.indices.get(plain) ?? VER_NDX.GLOBAL;
      if (isTwin && (plainIndex === VER_NDX.GLOBAL || plainIndex === this.indexOf(version))) {
        symbols.flags[plain] |= ElfFlag.Localized;
      }
    }
  }

  /** GNU ld exports each version's name as a symbol, and packagers' symbol lists expect it. */
  defineVersionSymbols(): void {
    const { symbols } = this.elf.link;
    this.defined.forEach(({ name }, at) => {
      const symbol = symbols.internText(name);
      if (symbols.state[symbol] === SymbolState.Defined || symbols.has(symbol, LinkFlag.Referenced))
        return;
      symbols.define(symbol, NO_FILE, Home.Absolute, 0);
      symbols.type[symbol] = STT.OBJECT;
      symbols.size[symbol] = 0;
      symbols.flags[symbol] |= ElfFlag.Listed;
      this.indices.set(symbol, FIRST_VERSION + at);
    });
  }

  checkNamesAreDefined(): void {
    const { symbols, diagnostics } = this.elf.link;
    const isDefined = (name: string) => symbols.state[symbols.find(name)] === SymbolState.Defined;
    for (const { name: version, globals } of this.nodes) {
      for (const { text, isGlob, language } of globals) {
        if (isGlob || language !== 'C' || isDefined(text) || isDefined(`${text}@${version}`))
          continue;
        diagnostics.error(
          `${text}: undefined version: the version script names a symbol that is not defined`,
        );
      }
    }
  }

  /** As in GNU ld, a global glob beats a local one, and a later version's beats an earlier's. */
  private compile(): SymbolPatterns<number> {
    const patterns = new SymbolPatterns<number>();
    const add = (
      nodes: readonly VersionNode[],
      scopes: ('globals' | 'locals')[],
      globs: boolean,
    ) => {
      for (const node of nodes) {
        for (const scope of scopes) {
          const index =
            scope === 'locals' ? VER_NDX.LOCAL : (this.indexOf(node.name) ?? VER_NDX.GLOBAL);
          for (const pattern of node[scope])
            if (pattern.isGlob === globs) patterns.add(pattern, index);
        }
      }
    };
    add(this.nodes, ['globals', 'locals'], false);
    add(this.nodes.toReversed(), ['globals'], true);
    add(this.nodes, ['locals'], true);
    return patterns;
  }

  private defaultIndex(): number | undefined {
    const { options, link } = this.elf;
    if (!options.defaultSymbolVersion) return undefined;
    const name = options.soname ?? baseName(link.options.output ?? '');
    return this.indexOf(name) ?? this.define(name);
  }

  private assignNamed(symbol: SymbolId, version: string, hidden: number): void {
    const { elf } = this;
    const { symbols, files, diagnostics } = elf.link;
    if (symbols.state[symbol] !== SymbolState.Defined) return;
    // A program may make versions up, since nothing is linked against it.
    const index =
      version === ''
        ? VER_NDX.GLOBAL
        : (this.indexOf(version) ?? (elf.isShared ? undefined : this.define(version)));
    if (index !== undefined) return void this.indices.set(symbol, index | hidden);
    diagnostics.error(
      `${files[symbols.file[symbol]].source.name}: version node \`${version}' not found for symbol ${elf.describe(symbol)}`,
    );
  }

  private indexOf(version: string): number | undefined {
    const at = this.defined.findIndex(({ name }) => name === version);
    return at < 0 ? undefined : FIRST_VERSION + at;
  }

  private define(name: string): number {
    return FIRST_VERSION + this.defined.push({ name, parents: [] }) - 1;
  }
}
