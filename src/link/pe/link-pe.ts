/** The PE back end: Windows programs, DLLs, drivers and EFI applications, and `-r` for COFF. */
import { ObjkitError } from '../../bytes/error.js';
import { SectionCharacteristic } from '../../formats/coff/constants.js';
import { writeObject } from '../../formats/writers.js';
import { readInputs, type Inputs } from '../input/read-inputs.js';
import { Layout } from '../layout/layout.js';
import { writeReports } from '../map/reports.js';
import type { Scripts } from '../script/scripts.js';
import type { Link } from '../state.js';
import { SymbolState } from '../symbols.js';
import { allocateCommons } from '../symbols/commons.js';
import { checkRequiredSymbols } from '../symbols/errors.js';
import { assignAddresses } from './base-relocations.js';
import { collectGarbage } from './collect-garbage.js';
import { collectExports, createExportTable, writeDefFile, writeImportLibrary } from './exports.js';
import { undefinedHints } from './hints.js';
import { createImportTables, dropUnusedThunks } from './imports.js';
import { PeInputFormat } from './input/format.js';
import { loadedShape } from './input/sections.js';
import { imageRules, objectRules } from './layout-rules.js';
import { MACHINES } from './machines/all.js';
import type { PeOptions } from './options.js';
import {
  applyFallbacks,
  autoImportData,
  dropNullFallbacks,
  fixUpStdcalls,
  readDefaultLibraries,
  searchForSubstitutes,
} from './resolve.js';
import { scanRelocations } from './scan-relocations.js';
import { imageScript, OBJECT_SCRIPT } from './script.js';
import { defineHeaderSymbols, imageSettings, requireEntry } from './settings.js';
import { PeLink } from './state.js';
import { createSyntheticSections, reservePseudoRelocations } from './synthetic.js';
import { entryPoint } from './write/headers.js';
import { Image } from './write/image.js';
import { writeImage } from './write/write-image.js';
import { draftObject } from './write/write-object.js';

export function linkPe(
  link: Link,
  scripts: Scripts,
  options: PeOptions,
  machine: keyof typeof MACHINES,
): void {
  if (link.options.emitRelocations) {
    throw new ObjkitError(
      'unsupported',
      '--emit-relocs is not supported for PE: an image has no place for them',
    );
  }
  const pe = new PeLink(link, scripts, options, MACHINES[machine]);
  if (pe.isRelocatable) linkObject(pe);
  else linkImage(pe);
}

function linkImage(pe: PeLink): void {
  const { link, scripts } = pe;
  const format = new PeInputFormat(pe);
  const inputs = link.pass('read inputs', () => readImageInputs(pe, format));
  const settings = imageSettings(pe);
  const hints = undefinedHints(pe, inputs);
  const layout = new Layout(link, scripts, imageRules(pe, settings));

  defineHeaderSymbols(pe, settings);
  link.pass('declare script symbols', () => layout.declareSymbols());
  link.pass('search for substitutes', () => searchForSubstitutes(pe, inputs));
  link.pass('fix up stdcalls', () => fixUpStdcalls(pe));
  link.pass('auto-import data', () => autoImportData(pe, inputs));
  link.pass('create import tables', () => createImportTables(pe, format));
  link.pass('drop unused thunks', () => dropUnusedThunks(pe));
  link.pass('allocate commons', () => placeCommons(pe));
  link.pass('apply fallbacks', () => applyFallbacks(pe));
  const exports = link.pass('collect exports', () => collectExports(pe));
  link.pass('create export table', () => createExportTable(pe, format, exports, hints));
  checkRequiredSymbols(link);

  const synthetic = link.pass('create sections', () => createSyntheticSections(pe));
  link.pass('match sections', () => layout.matchSections());
  if (link.options.gcSections) link.pass('collect garbage', () => collectGarbage(pe));
  const { addresses, autoImports } = link.pass('scan relocations', () =>
    scanRelocations(pe, hints),
  );
  reservePseudoRelocations(pe, synthetic.pseudoRelocations, autoImports);
  link.pass('place sections', () => layout.placeSections());
  const baseRelocations = link.pass('assign addresses', () =>
    assignAddresses(pe, layout, synthetic.baseRelocations, addresses, settings.imageBase),
  );

  writeReports(link, layout, { path: pe.output, format: format.targetName.replace('pe', 'pei') });
  link.diagnostics.checkpoint();

  const image = new Image(pe, settings);
  const addressOfEntryPoint = entryPoint(image, requireEntry(pe));
  const contents = { synthetic, autoImports, baseRelocations, addressOfEntryPoint };
  link.host.write(pe.output, (sink) => writeImage(image, contents, sink), true);
  writeDefFile(pe, exports, settings);
  link.pass('write import library', () => writeImportLibrary(pe, exports));
}

function linkObject(pe: PeLink): void {
  const { link, scripts } = pe;
  const format = new PeInputFormat(pe);
  link.pass('read inputs', () =>
    readInputs(
      link,
      scripts,
      format,
      scripts.useBuiltIn(() => OBJECT_SCRIPT),
    ),
  );
  const layout = new Layout(link, scripts, objectRules(pe));

  link.pass('declare script symbols', () => layout.declareSymbols());
  dropNullFallbacks(pe);
  link.pass('create import tables', () => createImportTables(pe, format));
  if (link.options.defineCommon || scripts.commonAllocation === 'force') placeCommons(pe);
  checkRequiredSymbols(link);
  link.pass('match sections', () => layout.matchSections());
  if (link.options.gcSections) link.pass('collect garbage', () => collectGarbage(pe));
  link.pass('place sections', () => layout.placeSections());
  const outputs = link.pass('assign addresses', () => layout.assignAddresses());

  writeReports(link, layout, { path: pe.output, format: format.targetName });
  const draft = link.pass('draft object', () => draftObject(pe, outputs));
  link.diagnostics.checkpoint();
  link.host.write(pe.output, (sink) => writeObject(draft, sink));
}

function readImageInputs(pe: PeLink, format: PeInputFormat): Inputs {
  const entry = requireEntry(pe);
  const inputs = readInputs(
    pe.link,
    pe.scripts,
    format,
    pe.scripts.useBuiltIn(() => imageScript(pe.machine.name, pe.symbolPrefix)),
  );
  // A .def file may have turned out to describe a DLL, or a script to name the entry point.
  if (requireEntry(pe) !== entry) inputs.searchAgain();
  readDefaultLibraries(format, inputs);
  dropNullFallbacks(pe);
  pe.link.diagnostics.checkpoint();
  return inputs;
}

function placeCommons({ link, commonAlignments }: PeLink): void {
  const { state, value } = link.symbols;
  for (const [symbol, alignment] of commonAlignments) {
    if (state[symbol] === SymbolState.Common) value[symbol] = alignment;
  }
  const { UninitializedData, Read, Write } = SectionCharacteristic;
  allocateCommons(link, () => loadedShape('COMMON', UninitializedData | Read | Write));
}
