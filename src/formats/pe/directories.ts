import { lazy } from '../../bytes/lazy.js';
import { hex } from '../../bytes/numbers.js';
import { coffArchitecture } from '../coff/machines.js';
import type { Resource } from '../res/resource.js';
import type { ResourceDirectory } from '../res/tree.js';
import { readBaseRelocations, type PeBaseRelocation } from './base-relocations.js';
import { Directory } from './constants.js';
import { readDebugEntries, type PeDebugEntry } from './debug.js';
import { readExports, type PeExports } from './exports.js';
import { readDelayImports, readImports, type PeDelayImport, type PeImport } from './imports.js';
import { readLoadConfig } from './load-config.js';
import type { ImageMemory } from './memory.js';
import type { DataDirectory, PeClrHeader, PeLoadConfig, PeRuntimeFunction } from './native.js';
import { CLR_HEADER } from './records.js';
import { readImageResources, readImageResourceTree } from './resources.js';
import { readTls, type PeTls } from './tls.js';
import {
  decodeUnwindInfo,
  LARGEST_UNWIND_INFO,
  readArm64RuntimeFunctions,
  readRuntimeFunctions,
  type UnwindInfo,
} from './unwind.js';

/**
 * The directories that a module has in memory. Each is parsed on first use, and a damaged one
 * throws an `ObjkitError` then, leaving the others readable.
 */
export class PeDirectories {
  /** By `Directory`. There are always 16. */
  readonly dataDirectories: readonly DataDirectory[];
  readonly #memory: () => ImageMemory;
  readonly #machine: string;
  readonly #parsed = new Map<Directory, unknown>();

  /** @internal `machine` is a `CoffMachine`. */
  constructor(dataDirectories: readonly DataDirectory[], machine: number, map: () => ImageMemory) {
    this.dataDirectories = dataDirectories;
    this.#machine = coffArchitecture(machine).machine.name;
    this.#memory = lazy(map);
  }

  /** @internal */
  get memory(): ImageMemory {
    return this.#memory().metered();
  }

  /** Nothing if it has no export directory. */
  get exports(): PeExports | undefined {
    return this.#parse(Directory.Export, readExports);
  }

  /** By DLL. */
  get imports(): readonly PeImport[] {
    return this.#parse(Directory.Import, readImports) ?? [];
  }

  /** By DLL. */
  get delayImports(): readonly PeDelayImport[] {
    return this.#parse(Directory.DelayImport, readDelayImports) ?? [];
  }

  /** By type, then name, then language. It does not hold the resources' bytes. */
  get resourceTree(): ResourceDirectory | undefined {
    return this.#parse(Directory.Resource, readImageResourceTree);
  }

  /** Every resource, with its bytes. They are read anew on each use. */
  get resources(): Resource[] {
    const tree = this.resourceTree;
    return tree ? readImageResources(this.memory, tree) : [];
  }

  /** The exception directory of an x86-64 or ARM64 image. */
  get runtimeFunctions(): readonly PeRuntimeFunction[] {
    const read = (memory: ImageMemory, { rva, size }: DataDirectory) => {
      const table = memory.read(rva, size, 'the exception directory');
      if (this.#machine === 'x86-64') return readRuntimeFunctions(table);
      if (this.#machine === 'aarch64') return readArm64RuntimeFunctions(table, memory);
      throw memory.error('unsupported', `cannot read ${this.#machine} exception tables`, rva);
    };
    return this.#parse(Directory.Exception, read) ?? [];
  }

  /** How to unwind one of an x86-64 image's functions. */
  unwindInfo({ unwindData: rva }: PeRuntimeFunction): UnwindInfo {
    const { memory } = this;
    if (this.#machine !== 'x86-64') {
      throw memory.error('unsupported', `cannot decode ${this.#machine} unwind data`, rva);
    }
    const length = Math.min(memory.available(rva), LARGEST_UNWIND_INFO);
    const info = decodeUnwindInfo(memory.read(rva, length, 'unwind data'));
    if (info) return info;
    throw memory.error('malformed', `the unwind data at RVA 0x${hex(rva)} is cut short`, rva);
  }

  /** Without the entries that only pad a block. */
  get baseRelocations(): readonly PeBaseRelocation[] {
    const read = (memory: ImageMemory, { rva, size }: DataDirectory) =>
      readBaseRelocations(memory.read(rva, size, 'the base relocation table'));
    return this.#parse(Directory.BaseRelocation, read) ?? [];
  }

  get debugEntries(): readonly PeDebugEntry[] {
    return this.#parse(Directory.Debug, readDebugEntries) ?? [];
  }

  get tls(): PeTls | undefined {
    return this.#parse(Directory.Tls, readTls);
  }

  get loadConfig(): PeLoadConfig | undefined {
    return this.#parse(Directory.LoadConfig, readLoadConfig);
  }

  /** Nothing unless it is a .NET assembly. */
  get clr(): PeClrHeader | undefined {
    const read = (memory: ImageMemory, { rva }: DataDirectory) =>
      memory.record(CLR_HEADER, rva, 'the CLR header');
    return this.#parse(Directory.Clr, read);
  }

  #parse<T>(index: Directory, read: (memory: ImageMemory, at: DataDirectory) => T): T | undefined {
    const directory = this.dataDirectories[index];
    if (directory.rva === 0) return undefined;
    if (!this.#parsed.has(index)) this.#parsed.set(index, read(this.memory, directory));
    return this.#parsed.get(index) as T;
  }
}
