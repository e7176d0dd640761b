export type { ElfNote } from '../formats/elf/notes.js';
export type { ElfVersion, VersionDefinition, VersionNeed } from '../formats/elf/versions.js';
export {
  listDynamicEntries,
  listGroups,
  listNotes,
  listResources,
  listSegments,
  type DynamicEntry,
  type SectionGroup,
  type Segment,
} from './tables/layout.js';
export {
  libraryName,
  listExports,
  listImports,
  listVersions,
  neededLibraries,
  type Export,
  type Import,
  type Versions,
} from './tables/linkage.js';
export { listSymbols, type SymbolQuery } from './nm/select.js';
export { measureSize, type MeasureOptions, type MemorySize } from './size/measure.js';
