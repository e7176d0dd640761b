export type {
  DefExport,
  DefImport,
  DefSection,
  DefSize,
  ModuleDefinition,
  SectionAttribute,
} from './definition.js';
export { parseDef } from './parse.js';
export { writeDef } from './write.js';
