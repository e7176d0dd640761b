/** What a linked file takes from others and offers to them, in one shape for every format. */
import { DT, STV, symbolVisibility } from '../../formats/elf/constants.js';
import { readDynamic } from '../../formats/elf/dynamic.js';
import {
  readVersionDefinitions,
  readVersionNeeds,
  type VersionDefinition,
  type VersionNeed,
} from '../../formats/elf/versions.js';
import type { PeImage } from '../../formats/pe/image.js';
import { readWinelibModule } from '../../formats/winelib/winelib.js';
import { SymbolFlag } from '../../model/flags.js';
import type { ObjectFile } from '../../model/object-file.js';
import { ABSOLUTE_SECTION, UNDEFINED_SECTION } from '../../model/section.js';
import type { ASymbol } from '../../model/symbol.js';

/** A symbol that the loader must find in another module. */
export interface Import {
  /** Nothing for an import by ordinal. */
  readonly name?: string;
  readonly ordinal?: number;
  /** Where it is expected. ELF says so only for a versioned symbol. */
  readonly library?: string;
  readonly version?: string;
  /** Whether the file loads without it. */
  readonly weak: boolean;
  /** Whether its library is loaded only on the first call. */
  readonly delayed: boolean;
}

/** A symbol that other modules can use. */
export interface Export {
  /** Nothing for an export by ordinal only. */
  readonly name?: string;
  readonly ordinal?: number;
  /** Nothing for a forwarder. */
  readonly address?: bigint;
  /** `DLL.name` or `DLL.#ordinal`, if another module supplies it. */
  readonly forwarder?: string;
  readonly version?: string;
  /** For a versioned symbol: whether a reference without a version binds to it. */
  readonly isDefault?: boolean;
}

/** The symbol versions that an ELF file defines, and those that it needs of each library. */
export interface Versions {
  readonly defined: readonly VersionDefinition[];
  readonly needed: readonly VersionNeed[];
}

/** A PE image, or the PE module inside a Winelib file. */
type PeModule = Pick<PeImage, 'imports' | 'delayImports' | 'exports' | 'optionalHeader'>;

/**
 * The libraries that the loader loads with a file, in its order. Delay-loaded DLLs are not among
 * them.
 */
export function neededLibraries({ native }: ObjectFile): string[] {
  if (native.format === 'elf') return readDynamic(native.reader).names(DT.NEEDED);
  if (native.format === 'coff-import') return [native.dll];
  return native.format === 'pe' ? [...new Set(native.imports.map(({ dll }) => dll))] : [];
}

/** What a library calls itself: its soname, or the name in its export directory. */
export function libraryName({ native }: ObjectFile): string | undefined {
  if (native.format === 'elf') return readDynamic(native.reader).names(DT.SONAME).at(0);
  return native.format === 'pe' ? native.exports?.dllName : undefined;
}

/**
 * What a linked file or a short import member imports. A Winelib file's PE imports follow its ELF
 * ones.
 */
export function listImports(file: ObjectFile): Import[] {
  const { native } = file;
  if (native.format === 'pe') return peImports(native);
  if (native.format === 'coff-import') {
    const { importName: name, ordinalOrHint, dll: library } = native;
    return [
      {
        name,
        ordinal: name === undefined ? ordinalOrHint : undefined,
        library,
        weak: false,
        delayed: false,
      },
    ];
  }
  const winelib = readWinelibModule(file);
  const own = [...file.dynamicSymbols].filter(isImported).map((symbol) => ({
    name: symbol.name,
    library: symbol.version?.library,
    version: symbol.version?.name,
    weak: symbol.has(SymbolFlag.Weak),
    delayed: false,
  }));
  return winelib ? [...own, ...peImports(winelib)] : own;
}

/** A variable that an executable copies from a library is defined, but with a needed version. */
function isImported({ section, flags, version }: ASymbol): boolean {
  return (
    !(flags & SymbolFlag.Local) && (section === UNDEFINED_SECTION || version?.library !== undefined)
  );
}

export function peImports({ imports, delayImports }: PeModule): Import[] {
  return [...imports, ...delayImports].flatMap(({ dll: library, symbols }, index) =>
    symbols.map(({ name, ordinal }) => ({
      name,
      ordinal,
      library,
      weak: false,
      delayed: index >= imports.length,
    })),
  );
}

/** What an executable or a library exports. A Winelib file's PE exports follow its ELF ones. */
export function listExports(file: ObjectFile): Export[] {
  const { native } = file;
  if (native.format === 'pe') return peExports(native);
  const winelib = readWinelibModule(file);
  const own = [...file.dynamicSymbols].filter(isExported).map(({ name, address, version }) => ({
    name,
    address,
    version: version?.name,
    isDefault: version?.isDefault,
  }));
  return winelib ? [...own, ...peExports(winelib)] : own;
}

function isExported(symbol: ASymbol): boolean {
  if (symbol.has(SymbolFlag.Local) || isImported(symbol)) return false;
  // Each version has a symbol that only bears its name.
  if (symbol.section === ABSOLUTE_SECTION && symbol.name === symbol.version?.name) return false;
  const { native } = symbol;
  const visibility = native.format === 'elf' ? symbolVisibility(native.other) : STV.DEFAULT;
  return visibility === STV.DEFAULT || visibility === STV.PROTECTED;
}

export function peExports({ exports, optionalHeader }: PeModule): Export[] {
  return (exports?.symbols ?? []).map(({ name, ordinal, rva, forwarder }) => ({
    name,
    ordinal,
    address: forwarder === undefined ? optionalHeader.imageBase + BigInt(rva) : undefined,
    forwarder,
  }));
}

/** Both lists are empty for a file that is not ELF, or not versioned. */
export function listVersions({ native }: ObjectFile): Versions {
  if (native.format !== 'elf') return { defined: [], needed: [] };
  const reader = native.dynamicReader();
  return { defined: readVersionDefinitions(reader), needed: readVersionNeeds(reader) };
}
