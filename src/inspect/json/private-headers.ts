/** objdump --json -p: the format-neutral linkage, and then the format's own tables. */
import type { ElfNativeFile } from '../../formats/elf/native.js';
import type { PeImage } from '../../formats/pe/image.js';
import type { Resource } from '../../formats/res/resource.js';
import { readWinelibModule } from '../../formats/winelib/winelib.js';
import type { ObjectFile } from '../../model/object-file.js';
import { listDynamicEntries, listGroups, listNotes, listSegments } from '../tables/layout.js';
import {
  libraryName,
  listExports,
  listImports,
  listVersions,
  neededLibraries,
  peExports,
  peImports,
} from '../tables/linkage.js';
import type { Fields } from './document.js';

export function describePrivateHeaders(file: ObjectFile): Fields {
  const { native } = file;
  return {
    libraryName: () => libraryName(file),
    neededLibraries: () => neededLibraries(file),
    imports: () => listImports(file),
    exports: () => listExports(file),
    ...(native.format === 'elf' && describeElf(file, native)),
    ...(native.format === 'pe' && describePe(native)),
    ...(native.format === 'coff' && { header: native.header }),
  };
}

function describeElf(file: ObjectFile, { header }: ElfNativeFile): Fields {
  const { type, machine, flags, osAbi, abiVersion } = header;
  return {
    header: { type, machine, flags, osAbi, abiVersion },
    segments: () =>
      listSegments(file).map((segment) => ({
        ...segment,
        fileOffset: BigInt(segment.fileOffset),
        fileSize: BigInt(segment.fileSize),
        memorySize: BigInt(segment.memorySize),
        alignment: BigInt(segment.alignment),
      })),
    dynamic: () => listDynamicEntries(file),
    versions: () => listVersions(file),
    winelib: () => describeWinelib(file),
    notes: () =>
      listNotes(file).map(({ owner, type, description }) => ({ owner, type, description })),
    groups: () =>
      listGroups(file).map((group) => ({
        ...group,
        sections: group.sections.map(({ index }) => index),
      })),
  };
}

function describePe(image: PeImage): Fields {
  return {
    header: image.header,
    optionalHeader: image.optionalHeader,
    dataDirectories: image.dataDirectories,
    resources: () => image.resources.map(describeResource),
    runtimeFunctions: () => image.runtimeFunctions,
    baseRelocations: () => image.baseRelocations,
    debugEntries: () => image.debugEntries,
    tls: () => image.tls,
    overlay: () => image.overlay,
  };
}

function describeWinelib(file: ObjectFile): Fields | undefined {
  const module = readWinelibModule(file);
  if (!module) return undefined;
  return {
    header: module.header,
    optionalHeader: module.optionalHeader,
    libraryName: () => module.exports?.dllName,
    imports: () => peImports(module),
    exports: () => peExports(module),
    resources: () => module.resources.map(describeResource),
  };
}

function describeResource({ type, name, language, codePage, data }: Resource): Fields {
  return { type, name, language, codePage, size: data.length };
}
