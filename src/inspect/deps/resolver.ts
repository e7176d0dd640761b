/** Works out what loading a file would do, without loading it. */
import type { Environment } from '../../bytes/environment.js';
import { attempt, ObjkitError } from '../../bytes/error.js';
import { hasPrefix } from '../../bytes/names.js';
import type { ByteSource } from '../../bytes/source.js';
import { checkComplete } from '../../formats/completeness.js';
import { elfTarget } from '../../formats/elf/target.js';
import { readObject } from '../../formats/registry.js';
import { HEAD_SIZE } from '../../model/target.js';
import { elfNames, isNodeAddon } from '../identify/roles.js';
import { describeAbi, type ElfLibrary } from './elf/library.js';
import { ElfLoader } from './elf/loader.js';
import { checkSymbols, isNodeSymbol } from './elf/symbols.js';
import { LinuxSystem } from './elf/system.js';
import { checkNewestVersions, parseLimit, type NumberedVersion } from './elf/versions.js';
import { Findings, wrongMachine } from './findings.js';
import { PeLoader } from './pe/loader.js';
import { WindowsSystem } from './pe/system.js';
import type { DependencyReport, LoaderOptions } from './report.js';

interface NamedElf {
  readonly path: string;
  readonly library: ElfLibrary;
}

/** One resolver serves many files, and reads each library once. */
export class DependencyResolver {
  private readonly linux: LinuxSystem;
  private readonly windows: WindowsSystem;
  private readonly limits: readonly NumberedVersion[];

  constructor(
    private readonly environment: Environment,
    private readonly options: LoaderOptions,
  ) {
    const { files } = environment;
    const { sysroot: file, maxVersions = [] } = options;
    if (file !== undefined && !files.list(file))
      throw new ObjkitError('io', 'the sysroot is not a folder', { file });
    this.limits = maxVersions.map(parseLimit);
    this.linux = new LinuxSystem(environment, file);
    this.windows = new WindowsSystem(environment, this.linux, options);
  }

  /** Throws if the file itself is unreadable, or no program or shared library. */
  resolve(path: string): DependencyReport {
    const findings = new Findings();
    const source = this.open(path);
    const head = source.head(HEAD_SIZE);
    const elf = elfTarget.recognize(head, source) ? this.linux.library(source) : undefined;
    const isLoadable = elf
      ? elf.kind === 'executable' || elf.kind === 'shared'
      : hasPrefix(head, 0, 'MZ');
    if (!isLoadable) throw source.error('unrecognized', 'not a program or a shared library');
    if (elf && !elf.winelib) {
      findings.addModule(path, 'elf', elf.machine);
      this.loadElf([{ path, library: elf }], findings, this.openElfHost(elf));
    } else {
      const winelibs = this.loadPe(path, source, findings);
      if (winelibs.length > 0) this.loadElf(winelibs, findings);
    }
    return findings.report(path);
  }

  /** A file that has lost its end, such as its section headers, may load all the same. */
  truncationOf(path: string): ObjkitError | undefined {
    return attempt(
      () => void checkComplete(readObject(this.open(path), this.environment).native),
      (error) => (error.code === 'truncated' ? error : undefined),
    );
  }

  private open(path: string): ByteSource {
    const { linux } = this;
    const source = linux.files.open(linux.root === '' ? path : linux.anchored(path));
    if (source) return source;
    const reason = this.environment.files.list(path)
      ? 'Is a directory'
      : 'No such file or directory';
    throw new ObjkitError('io', reason, { file: path });
  }

  private loadElf(files: readonly NamedElf[], findings: Findings, program?: NamedElf): void {
    const loader = new ElfLoader(this.linux, (program ?? files[0]).library, this.options, findings);
    const host = program && loader.load(program.path, program.library);
    const ofHost = new Set(loader.modules.values());
    const roots = files.map(({ path, library }) => loader.load(path, library, host));
    const modules = [...loader.modules.values()].filter(
      (module) => roots.includes(module) || !ofHost.has(module),
    );
    const { symbols } = files[0].library;
    const isAddon = !host && symbols !== undefined && isNodeAddon(elfNames(symbols));
    for (const module of modules)
      checkSymbols(loader, module, (name) => isAddon && isNodeSymbol(name));
    // The system's own libraries are replaced with the system, so their needs say nothing.
    const shipped = modules.filter(
      (module) => roots.includes(module) || !loader.isSystemModule(module),
    );
    checkNewestVersions(shipped, this.limits, findings);
  }

  private openElfHost(plugin: ElfLibrary): NamedElf | undefined {
    const { host: path } = this.options;
    if (path === undefined) return undefined;
    const source = this.open(path);
    if (!elfTarget.recognize(source.head(HEAD_SIZE), source))
      throw source.error('unrecognized', 'not an ELF file');
    const library = this.linux.library(source);
    checkHostMachine(source, describeAbi(library.reader), describeAbi(plugin.reader));
    return { path, library };
  }

  /** Returns the Winelib modules among those loaded. */
  private loadPe(path: string, source: ByteSource, findings: Findings): NamedElf[] {
    const { windows, options } = this;
    const root = windows.library(source);
    const loader = new PeLoader(windows, path, root, options, findings);
    if (options.host !== undefined) {
      const hostSource = this.open(options.host);
      const host = windows.library(hostSource);
      if (!root.isAnyCpu) checkHostMachine(hostSource, host.machine.name, root.machine.name);
      loader.addHost(options.host, host);
    }
    loader.load();
    return [...loader.modules.values()].flatMap(({ path, library: { elf } }) =>
      elf ? { path, library: elf } : [],
    );
  }
}

function checkHostMachine(host: ByteSource, found: string, wanted: string): void {
  if (found !== wanted)
    throw host.error('unsupported', wrongMachine(host.name, found, wanted).reason);
}
