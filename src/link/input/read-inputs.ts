/** The first pass of every link: find each input and hand it to the back end, in order. */
import type { ObjkitError } from '../../bytes/error.js';
import { getOrCreate } from '../../bytes/maps.js';
import { hasPrefix } from '../../bytes/names.js';
import type { ByteSource } from '../../bytes/source.js';
import { looksLikeText } from '../../bytes/text.js';
import { Arena } from '../../bytes/transient.js';
import { Archive, isArchive, type ArchiveMember } from '../../formats/archive/archive.js';
import { memberHeader } from '../../formats/archive/records.js';
import { detectTarget, readObject } from '../../formats/registry.js';
import { HEAD_SIZE } from '../../model/target.js';
import { LtoInputs } from '../lto/lto.js';
import type { InputMode, LinkInput } from '../options.js';
import type { Scripts } from '../script/scripts.js';
import type { Link } from '../state.js';
import type { SymbolId } from '../symbols.js';
import { ArchiveInput } from './archive-input.js';
import type { Arrival, InputFormat } from './format.js';
import { LazyMembers } from './lazy-members.js';
import { indexMembers, MemberIndex } from './member-index.js';
import { InputSearch } from './search.js';
import { dataObject, symbolsObject } from './stand-ins.js';
import { traceFile } from './trace.js';

/** How deep scripts may name scripts as inputs. */
const DEEPEST_NESTING = 32;
/** Scripts that each name the next one twice stay within the depth, and double at each level. */
const MOST_SCRIPTS = 10_000;
const BITCODE_MAGICS = ['BC\xc0\xde', '\xde\xc0\x17\x0b'];

/** Something that a further round of its group may take more from. */
type Revisit = () => void;

export interface Inputs {
  /** Reads more inputs after those of the command line: the libraries that objects ask for, say. */
  read(inputs: readonly LinkInput[]): void;
  /** Searches every archive again, for symbols that have come to be wanted since. */
  searchAgain(): void;
  /** An archive that was searched before `symbol` was wanted, and that defines it. */
  archiveOffering(symbol: SymbolId): string | undefined;
  readonly search: InputSearch;
}

/**
 * Call it after requiring the entry symbol, so that archives and LTO know that it is needed.
 * `last` is what `Scripts.useBuiltIn` returned.
 */
export function readInputs(
  link: Link,
  scripts: Scripts,
  format: InputFormat,
  last: readonly LinkInput[] = [],
): Inputs {
  const { options, symbols } = link;
  for (const name of [...options.undefined, ...options.requireDefined]) symbols.require(name);
  const reader = new InputReader(link, scripts, format);
  reader.read(
    scripts.startup ? [{ kind: 'file', path: scripts.startup }, ...options.inputs] : options.inputs,
  );
  reader.read(last);
  if (link.lto) reader.searchAgain();
  link.diagnostics.checkpoint();
  reader.lto.compileIfAny();
  return reader;
}

class InputReader implements Inputs {
  readonly search: InputSearch;
  readonly lto: LtoInputs;
  /** By path: an archive that is named twice is read once. */
  private readonly archives = new Map<string, ArchiveInput>();
  private readonly indexArena = new Arena();
  private groupDepth = 0;
  private readonly named = new Set<string>();
  private depth = 0;
  private scriptCount = 0;

  constructor(
    private readonly link: Link,
    private readonly scripts: Scripts,
    private readonly format: InputFormat,
  ) {
    this.search = new InputSearch(link, format, scripts.searchDirs);
    this.lto = new LtoInputs(link, format);
  }

  read(inputs: readonly LinkInput[], script?: ByteSource): Revisit[] {
    return inputs.flatMap((input) => this.readInput(input, script));
  }

  searchAgain(): void {
    this.repeat([...this.archives.values()].map((archive) => () => archive.search()));
  }

  archiveOffering(symbol: SymbolId): string | undefined {
    return [...this.archives].find(([, archive]) => archive.offers(symbol))?.[0];
  }

  private readInput(input: LinkInput, script?: ByteSource): Revisit[] {
    switch (input.kind) {
      case 'group':
        return this.readGroup(input.inputs, script);
      case 'lazy':
        return this.readLazyObjects(input.inputs);
      case 'script': {
        const main = this.link.mainScripts.get(input);
        return main ? this.read(main.inputs, main.source) : [];
      }
      case 'assignment':
        return [];
      default: {
        if (input.kind === 'file' && this.isRepeatOfNamed(input.path)) return [];
        const source = this.find(input, script);
        return source
          ? this.readFile(source, { mode: input, searched: input.kind === 'library' })
          : [];
      }
    }
  }

  /** A file that a script's rule names is read where the script stands, and not again. */
  private isRepeatOfNamed(path: string): boolean {
    if (!this.scripts.namedFiles.has(path)) return false;
    const isRepeat = this.named.has(path);
    this.named.add(path);
    return isRepeat;
  }

  private find(
    input: Extract<LinkInput, { kind: 'file' | 'library' }>,
    script?: ByteSource,
  ): ByteSource | undefined {
    const isFile = input.kind === 'file';
    const source = isFile
      ? this.search.file(input.path, script)
      : this.search.library(input.name, input);
    if (source) {
      this.link.dependencies.add(source.name);
      if (this.link.options.trace > 0) this.link.host.print(`${source.name}\n`);
    } else {
      const by = script ? `, which ${script.name} names` : '';
      const name = isFile ? input.path : `-l${input.name}`;
      this.link.diagnostics.fatal(`cannot find ${name}${by}: No such file or directory`);
    }
    return source;
  }

  private readGroup(inputs: readonly LinkInput[], script?: ByteSource): Revisit[] {
    this.groupDepth++;
    const revisits = this.read(inputs, script);
    this.groupDepth--;
    return this.repeat(revisits);
  }

  private repeat(revisits: Revisit[]): Revisit[] {
    for (let before = -1; before !== this.link.files.length;) {
      before = this.link.files.length;
      for (const revisit of revisits) revisit();
    }
    return revisits;
  }

  private readFile(source: ByteSource, arrival: Arrival): Revisit[] {
    const { format, link } = this;
    const { mode } = arrival;
    const head = source.head(HEAD_SIZE);
    if (mode.binary) source = dataObject(source, format.targetName, link.host);
    else if (mode.justSymbols)
      source = symbolsObject(readObject(source, link.host), format.targetName);
    else if (isArchive(head)) return this.readArchive(new Archive(source, link.host.files), mode);
    else if (!format.accepts(source) && format.addText?.(source)) return [];
    else if (!format.accepts(source) && looksLikeText(head) && !isBitcode(head))
      return this.readScript(source, mode);
    this.add(source, arrival);
    return format.revisit ? [() => format.revisit?.(source)] : [];
  }

  private readScript(source: ByteSource, mode: InputMode): Revisit[] {
    if (++this.depth > DEEPEST_NESTING) {
      throw source.error(
        'limit',
        `scripts name each other as inputs more than ${DEEPEST_NESTING} deep`,
      );
    }
    if (++this.scriptCount > MOST_SCRIPTS)
      throw source.error('limit', `more than ${MOST_SCRIPTS} scripts are read as inputs`);
    const revisits = this.read(this.scripts.read(source, 'implicit', mode), source);
    this.depth--;
    return revisits;
  }

  private readArchive(archive: Archive, mode: InputMode): Revisit[] {
    const isNew = !this.archives.has(archive.source.name);
    const add = (member: ArchiveMember, symbol?: SymbolId) =>
      this.addMember(archive, member, symbol);
    const input = getOrCreate(
      this.archives,
      archive.source.name,
      () => new ArchiveInput(this.link, this.format, archive, add),
    );
    if (mode.wholeArchive) {
      input.extractAll();
      return [];
    }
    if (isNew && this.groupDepth === 0) input.searchInPassing(this.indexArena);
    else input.search();
    return [() => input.search()];
  }

  private addMember(archive: Archive, member: ArchiveMember, symbol?: SymbolId): void {
    const { files, symbols, options, host } = this.link;
    const neededBy = symbol === undefined ? undefined : files[symbols.file[symbol]];
    const offset = archive.thin ? undefined : member.offset + memberHeader.size;
    if (options.trace > 1) host.print(`(${archive.source.name})${member.name}\n`);
    this.add(member.open(), {
      mode: {},
      member: { archive: archive.source.name, name: member.name, offset, symbol, neededBy },
    });
  }

  private readLazyObjects(inputs: readonly LinkInput[]): Revisit[] {
    const sources = inputs.flatMap((input) => (input.kind === 'file' && this.find(input)) || []);
    const { link, format } = this;
    const index = new MemberIndex(
      link.symbols.names,
      indexMembers(link, sources.entries()),
      format,
    );
    const members = new LazyMembers(link, format, index, {
      extracted: new Set(),
      open: (at) => sources[at],
      extract: (at) => this.add(sources[at], { mode: {} }),
    });
    members.search();
    return [() => members.search(), ...this.read(inputs.filter(({ kind }) => kind !== 'file'))];
  }

  private add(source: ByteSource, arrival: Arrival): void {
    const { link, format } = this;
    if (!format.accepts(source)) return link.diagnostics.fatal(this.whyRefused(source).message);
    const first = link.files.length;
    this.lto.add(source, arrival);
    if (link.options.traceSymbols.length > 0)
      for (const file of link.files.slice(first)) traceFile(link, file);
  }

  private whyRefused(source: ByteSource): ObjkitError {
    if (isBitcode(source.head(HEAD_SIZE))) {
      return source.error(
        'unsupported',
        'LLVM bitcode cannot be linked: compile without -flto, or link with lld',
      );
    }
    const file = detectTarget(source)?.read(source, this.link.host);
    if (!file) return source.error('unrecognized', 'file format not recognized');
    const { targetName, machine } = file;
    return source.error(
      'link',
      `is for ${machine.name} (${targetName}), which is incompatible with ${this.format.targetName} output`,
    );
  }
}

function isBitcode(head: Uint8Array): boolean {
  return BITCODE_MAGICS.some((magic) => hasPrefix(head, 0, magic));
}
