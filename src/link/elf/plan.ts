import type { PlainDisplacements } from './relocation/displacements.js';
import type { SectionEditor } from './sections/edits.js';
import type { SectionLoader } from './sections/loader.js';
import type { MergedSections } from './sections/merge.js';
import type { OwnSections } from './sections/own.js';

/** Where the bytes of every section will come from. */
export interface Plan extends OwnSections {
  readonly loader: SectionLoader;
  readonly merged: MergedSections;
  readonly editor: SectionEditor;
  readonly displacements: PlainDisplacements;
}
