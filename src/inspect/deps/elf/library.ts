/** What a loader reads from one ELF file. */
import type { Environment } from '../../../bytes/environment.js';
import { attempt } from '../../../bytes/error.js';
import { lazy } from '../../../bytes/lazy.js';
import { getOrCreate } from '../../../bytes/maps.js';
import { NameTable, NOT_FOUND } from '../../../bytes/name-table.js';
import { cString, cStringEnd } from '../../../bytes/names.js';
import type { ByteSource } from '../../../bytes/source.js';
import {
  DT,
  EM,
  PT,
  SHN,
  SHT,
  STB,
  symbolBinding,
  VER_NDX,
  VERSYM_HIDDEN,
  type DF_1,
} from '../../../formats/elf/constants.js';
import { readDynamic, type ElfDynamic } from '../../../formats/elf/dynamic.js';
import { openAsLoaded, readDynamicSymbols } from '../../../formats/elf/loaded.js';
import { describeMachine } from '../../../formats/elf/machines.js';
import type { ElfReader } from '../../../formats/elf/reader.js';
import { decodeRelocations } from '../../../formats/elf/relocation-reader.js';
import type { ElfSymbols } from '../../../formats/elf/symbol-reader.js';
import {
  readSymbolVersions,
  readVersionDefinitions,
  readVersionNeeds,
  type VersionNeed,
} from '../../../formats/elf/versions.js';
import type { WinelibModule } from '../../../formats/winelib/winelib.js';
import type { FileKind, Machine } from '../../../model/object-file.js';
import { elfKind, winelibOf } from '../../identify/images.js';

/** In `e_flags`. */
const EF_ARM_ABI_FLOAT_HARD = 0x400;
/** The index of a library's oldest version, which is what an unversioned reference was linked to. */
const FIRST_VERSION = 2;

/** A symbol that another module must define. */
export interface Reference {
  /** In the dynamic symbol table. */
  readonly index: number;
  readonly name: Uint8Array;
  readonly weak: boolean;
  readonly version?: string;
  /** The library that the version is expected of. */
  readonly library?: string;
}

/** The processor and calling convention, in words. Files work together if these are equal. */
export function describeAbi(reader: ElfReader): string {
  const { name, bits, endianness } = describeMachine(reader).machine;
  const { machine, flags } = reader.header;
  const float = machine === EM.ARM && flags & EF_ARM_ABI_FLOAT_HARD ? ', hard-float' : '';
  const order = endianness === 'big' ? ', big-endian' : '';
  return `${name === 'unknown' ? `machine ${machine}` : name} (${bits}-bit${order}${float})`;
}

export class ElfLibrary {
  readonly reader: ElfReader;
  readonly machine: Machine;
  readonly kind: FileKind;
  readonly dynamic: ElfDynamic;
  readonly symbols: ElfSymbols | undefined;
  readonly winelib: WinelibModule | undefined;
  readonly interpreter: string | undefined;
  readonly versionNeeds: readonly VersionNeed[];
  /** The names of the versions that it defines, by index. */
  readonly versions: ReadonlyMap<number, string>;
  readonly references: readonly Reference[];
  private readonly symbolVersions: Uint32Array;
  private readonly relocated = lazy(() => relocatedSymbols(this.reader));
  private readonly definitions = lazy(() => this.indexDefinitions());

  /** Reads every table that can be damaged, so that nothing throws later. */
  constructor(source: ByteSource, environment: Environment) {
    const reader = (this.reader = openAsLoaded(source));
    this.machine = describeMachine(reader).machine;
    this.kind = elfKind(reader);
    this.dynamic = readDynamic(reader);
    this.symbols = readDynamicSymbols(reader);
    this.winelib = this.symbols && winelibOf(source, this.symbols, environment);
    const segment = reader.segments.find(
      ({ type, fileSize }) => type === PT.INTERP && fileSize > 0,
    );
    this.interpreter =
      segment && cString(source.read(segment.offset, segment.fileSize, 'the interpreter'));
    this.versionNeeds = readVersionNeeds(reader);
    this.versions = new Map(readVersionDefinitions(reader).map(({ index, name }) => [index, name]));
    this.symbolVersions = readSymbolVersions(reader);
    this.references = this.symbols ? this.readReferences(this.symbols) : [];
  }

  get isHardFloat(): boolean {
    return (this.reader.header.flags & EF_ARM_ABI_FLOAT_HARD) !== 0;
  }

  /** Whether it has a symbol version table at all. */
  get isVersioned(): boolean {
    return this.symbolVersions.length > 0;
  }

  hasFlag(flag: DF_1): boolean {
    return (Number(this.dynamic.value(DT.FLAGS_1) ?? 0n) & flag) !== 0;
  }

  /**
   * Whether the loader looks a reference up at all: linkers leave some that nothing uses, as
   * winebuild does `WinMain`. MIPS binds its GOT without relocations.
   */
  uses({ index }: Reference): boolean {
    return (
      this.reader.header.machine === EM.MIPS ||
      attempt(
        () => this.relocated().all.has(index),
        () => true,
      )
    );
  }

  /** Whether a reference would bind to this file. `hash` is the name's, for a `NameTable`. */
  defines(name: Uint8Array, hash: number, version: string | undefined): boolean {
    const { names, lastRow, earlierRow } = this.definitions();
    const id = names.find(name, 0, name.length, hash);
    for (let row = id === NOT_FOUND ? 0 : lastRow[id]; row !== 0; row = earlierRow[row]) {
      const entry = this.symbolVersions.at(row) ?? VER_NDX.GLOBAL;
      const [index, isHidden] = [entry & ~VERSYM_HIDDEN, (entry & VERSYM_HIDDEN) !== 0];
      const matches =
        version === undefined
          ? !isHidden || index <= FIRST_VERSION
          : this.versions.get(index) === version || (index <= VER_NDX.GLOBAL && !isHidden);
      if (matches) return true;
    }
    return false;
  }

  /** The rows with one name are chained, each to the one before it. */
  private indexDefinitions() {
    const { symbols } = this;
    const names = new NameTable();
    const lastRow = new Uint32Array(symbols?.count ?? 0);
    const earlierRow = new Uint32Array(lastRow.length);
    for (let row = 1; symbols && row < symbols.count; row++) {
      if (symbols.section[row] === SHN.UNDEF || symbolBinding(symbols.info[row]) === STB.LOCAL)
        continue;
      const start = symbols.name[row];
      const id = names.intern(symbols.strings, start, cStringEnd(symbols.strings, start));
      earlierRow[row] = lastRow[id];
      lastRow[id] = row;
    }
    return { names, lastRow, earlierRow };
  }

  private readReferences({ count, strings, name, info, section }: ElfSymbols): Reference[] {
    const needed = new Map(
      this.versionNeeds.flatMap(({ library, versions }) =>
        versions.map(
          (version) =>
            [version.index & ~VERSYM_HIDDEN, { library, version: version.name }] as const,
        ),
      ),
    );
    const copied = this.kind === 'executable' ? this.relocated().copied : new Set();
    const references: Reference[] = [];
    for (let row = 1; row < count; row++) {
      const binding = symbolBinding(info[row]);
      if (section[row] !== SHN.UNDEF && !copied.has(row)) continue;
      if (binding === STB.LOCAL || strings[name[row]] === 0) continue;
      references.push({
        index: row,
        name: strings.subarray(name[row], cStringEnd(strings, name[row])),
        weak: binding === STB.WEAK,
        ...needed.get(this.symbolVersions[row] & ~VERSYM_HIDDEN),
      });
    }
    return references;
  }
}

/** The symbols that dynamic relocations name. Those in `copied` are defined only as room for a copy. */
function relocatedSymbols(reader: ElfReader): Record<'all' | 'copied', Set<number>> {
  const howtos = describeMachine(reader).howtos();
  const isCopy = new Map<number, boolean>();
  const [all, copied] = [new Set<number>(), new Set<number>()];
  const { type: types, link } = reader.sections;
  types.forEach((sectionType, index) => {
    if ((sectionType !== SHT.RELA && sectionType !== SHT.REL) || types[link[index]] !== SHT.DYNSYM)
      return;
    const { count, symbol, type } = decodeRelocations(reader, index, reader.sectionBytes(index));
    for (let row = 0; row < count; row++) {
      if (symbol[row] === 0) continue;
      all.add(symbol[row]);
      if (getOrCreate(isCopy, type[row], () => howtos.get(type[row]).name.endsWith('_COPY')))
        copied.add(symbol[row]);
    }
  });
  return { all, copied };
}
