/** The Linux system that ELF files are loaded on: its folders, and the libraries read so far. */
import type { Environment, FileSystem } from '../../../bytes/environment.js';
import { attempt } from '../../../bytes/error.js';
import { lazy } from '../../../bytes/lazy.js';
import { getOrCreate } from '../../../bytes/maps.js';
import { baseName, folderName, joinPath } from '../../../bytes/paths.js';
import type { ByteSource } from '../../../bytes/source.js';
import { readText } from '../../../bytes/text.js';
import { DT } from '../../../formats/elf/constants.js';
import { readLibraryCache } from '../../../formats/ld-so/cache.js';
import { configuredLibraryFolders } from '../../../formats/ld-so/conf.js';
import type { Machine } from '../../../model/object-file.js';
import { confine, openRegular } from '../sysroot.js';
import { ElfLibrary } from './library.js';

/** What a loader has built in. */
export interface Platform {
  /** The path of musl's loader, if the file is for musl. */
  readonly musl?: string;
  /** The values of `$LIB` and `$PLATFORM`. */
  readonly lib: string;
  readonly name: string;
  readonly defaultFolders: readonly string[];
}

const MUSL_FOLDERS = '/lib:/usr/local/lib:/usr/lib';
/** The baseline of each, where it is not the processor's name in a multiarch tuple. */
const PLATFORM_NAMES: Partial<Record<string, string>> = { i386: 'i686', arm: 'v7l' };

export class LinuxSystem {
  /** Empty for the host's own root. */
  readonly root: string;
  readonly files: FileSystem;
  readonly configuredFolders = lazy(() =>
    attempt(
      () => configuredLibraryFolders(this.files, this.root),
      () => [],
    ),
  );
  private readonly libraries = new Map<string, ElfLibrary>();
  private readonly caches = new Map<string, ReadonlyMap<string, string[]> | null>();

  constructor(
    private readonly environment: Environment,
    sysroot: string | undefined,
  ) {
    const { files } = environment;
    this.root = sysroot === undefined ? '' : files.realPath(sysroot).replace(/\/$/, '');
    this.files = this.root === '' ? files : confine(files, this.root);
  }

  /** Where a path that a file or the configuration names is on the host. */
  rooted(path: string): string {
    return path.startsWith('/') ? this.root + path : path;
  }

  /** `path` with its folder made real, so that the sysroot is seen in it however it was spelt. */
  anchored(path: string): string {
    return joinPath(this.files.realPath(folderName(path)), baseName(path));
  }

  /** The same file gives the same object, under any name. */
  library(source: ByteSource): ElfLibrary {
    return getOrCreate(
      this.libraries,
      this.files.realPath(source.name),
      () => new ElfLibrary(source, this.environment),
    );
  }

  /** Null if the system has no ld.so.cache that can be read. */
  cache({ endianness }: Machine): ReadonlyMap<string, string[]> | null {
    return getOrCreate(this.caches, endianness, () => {
      const source = openRegular(this.files, this.rooted('/etc/ld.so.cache'));
      return (
        attempt(
          () => source && readLibraryCache(source, endianness),
          () => undefined,
        ) ?? null
      );
    });
  }

  platformOf(file: ElfLibrary): Platform {
    const [cpu, abi] = multiarchTuple(file);
    const name = PLATFORM_NAMES[cpu] ?? cpu;
    const musl = this.muslLoader(file, abi.endsWith('hf') ? `${cpu}hf` : cpu);
    if (musl) return { musl, lib: 'lib', name, defaultFolders: this.muslFolders(musl) };
    // Distributions build glibc for the layout that they use.
    const layouts = [
      `lib/${cpu}-linux-${abi}`,
      abi === 'gnux32' ? 'libx32' : `lib${file.machine.bits}`,
    ];
    const foldersOf = (lib: string) => [this.rooted(`/${lib}`), this.rooted(`/usr/${lib}`)];
    const holds = (name: string) => (lib: string) =>
      foldersOf(lib).some((folder) =>
        attempt(
          () => this.files.kind(joinPath(folder, name)),
          () => undefined,
        ),
      );
    const lib = layouts.find(holds('libc.so.6')) ?? layouts.find(holds('.')) ?? 'lib';
    return { lib, name, defaultFolders: [...new Set([lib, 'lib'].flatMap(foldersOf))] };
  }

  /** A library names no interpreter, but the name of its C library tells. */
  private muslLoader({ interpreter, dynamic }: ElfLibrary, cpu: string): string | undefined {
    if (interpreter) return baseName(interpreter).startsWith('ld-musl-') ? interpreter : undefined;
    const needed = dynamic.names(DT.NEEDED);
    const loader = `/lib/ld-musl-${cpu}.so.1`;
    if (needed.some((name) => name.startsWith('libc.musl-'))) return loader;
    return needed.includes('libc.so') && openRegular(this.files, this.rooted(loader))
      ? loader
      : undefined;
  }

  /** PREFIX/lib/ld-musl-CPU.so.1 reads PREFIX/etc/ld-musl-CPU.path. */
  private muslFolders(loader: string): string[] {
    const name = baseName(loader).replace(/\.so.*/s, '.path');
    const source = openRegular(
      this.files,
      this.rooted(joinPath(folderName(folderName(loader)), `etc/${name}`)),
    );
    const list = source ? readText(source) : MUSL_FOLDERS;
    return list
      .split(/[:\n]/)
      .filter(Boolean)
      .map((folder) => this.rooted(folder));
  }
}

/** The first and last parts of Debian's name for an architecture: `x86_64`-linux-`gnu`. */
function multiarchTuple({ machine, isHardFloat }: ElfLibrary): [cpu: string, abi: string] {
  const [isWide, isLittle] = [machine.bits === 64, machine.endianness === 'little'];
  switch (machine.name) {
    case 'x86-64':
      return ['x86_64', isWide ? 'gnu' : 'gnux32'];
    case 'arm':
      return ['arm', isHardFloat ? 'gnueabihf' : 'gnueabi'];
    case 'mips':
      return [`mips${isWide ? '64' : ''}${isLittle ? 'el' : ''}`, isWide ? 'gnuabi64' : 'gnu'];
    case 'powerpc64':
      return [isLittle ? 'powerpc64le' : 'powerpc64', 'gnu'];
    case 's390':
      return [isWide ? 's390x' : 's390', 'gnu'];
    case 'riscv':
    case 'sparc':
      return [isWide ? `${machine.name}64` : machine.name, 'gnu'];
    default:
      return [machine.name, 'gnu'];
  }
}
