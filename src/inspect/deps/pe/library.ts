/** What a loader reads from one PE module, in an image or in a Winelib file. */
import { lazy } from '../../../bytes/lazy.js';
import type { ByteSource } from '../../../bytes/source.js';
import { elfTarget } from '../../../formats/elf/target.js';
import type { PeDirectories } from '../../../formats/pe/directories.js';
import type { PeExport } from '../../../formats/pe/exports.js';
import { PeImage } from '../../../formats/pe/image.js';
import type { PeImportedSymbol } from '../../../formats/pe/imports.js';
import type { Machine } from '../../../model/object-file.js';
import { HEAD_SIZE } from '../../../model/target.js';
import { isAnyCpu, isIlOnly, notPeError, openImage } from '../../identify/images.js';
import type { ElfLibrary } from '../elf/library.js';
import type { LinuxSystem } from '../elf/system.js';
import { dependentAssemblies } from './assemblies.js';

export type Wanted = Pick<PeImportedSymbol, 'name' | 'ordinal'>;

/** An import or an export by name, or by ordinal as `#12`: how forwarders spell them. */
export const symbolKey = ({ name, ordinal }: Wanted): string => name ?? `#${ordinal}`;

export class PeLibrary {
  readonly isAnyCpu: boolean;
  /** Whether the .NET runtime loads it, and not the system's loader. */
  readonly isManaged: boolean;
  readonly wineMark: PeImage['wineMark'];
  readonly assemblies = lazy(() => dependentAssemblies(this.module));
  private readonly exports = new Map<string, PeExport>();

  /** Reads the tables that no loader can do without. `elf` is the file, if it is Winelib. */
  constructor(
    readonly module: PeDirectories,
    readonly machine: Machine,
    readonly elf?: ElfLibrary,
  ) {
    const image = module instanceof PeImage ? module : undefined;
    this.isAnyCpu = image !== undefined && isAnyCpu({ image, machine });
    this.isManaged = image !== undefined && isIlOnly(image);
    this.wineMark = image?.wineMark;
    void module.imports;
    for (const entry of module.exports?.symbols ?? []) {
      this.exports.set(`#${entry.ordinal}`, entry);
      if (entry.name !== undefined) this.exports.set(entry.name, entry);
    }
  }

  /** A placeholder has no exports of its own: Wine loads its real module in its place. */
  find(key: string): Pick<PeExport, 'forwarder'> | undefined {
    return this.wineMark === 'placeholder' ? {} : this.exports.get(key);
  }
}

/** Throws unless the file is a PE image or a Winelib module. */
export function readPeLibrary(source: ByteSource, linux: LinuxSystem): PeLibrary {
  const head = source.head(HEAD_SIZE);
  const elf = elfTarget.recognize(head, source) ? linux.library(source) : undefined;
  if (elf?.winelib) return new PeLibrary(elf.winelib, elf.machine, elf);
  const pe = openImage(source);
  if (pe) return new PeLibrary(pe.image, pe.machine);
  throw notPeError(source, 'unrecognized');
}
