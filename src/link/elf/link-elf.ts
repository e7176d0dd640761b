/** The ELF back end, as a list of passes. */
import { rawFormatOf } from '../layout/raw-image.js';
import type { Scripts } from '../script/scripts.js';
import type { Link } from '../state.js';
import { checkRequiredSymbols } from '../symbols/errors.js';
import { readElfInputs } from './input/read-inputs.js';
import { builtInScript } from './layout/built-in-script.js';
import { ElfLayout, type ElfLayoutSettings } from './layout/elf-layout.js';
import { MACHINES } from './machines/all.js';
import type { LinkMachine } from './machines/machine.js';
import type { ElfOptions } from './options.js';
import { PlainDisplacements } from './relocation/displacements.js';
import { scanRelocations } from './relocation/scan.js';
import { collectGarbage, dropOrphanedDescriptions } from './sections/collect-garbage.js';
import { combineEditors, reverseConstructorLists } from './sections/edits.js';
import { SectionLoader } from './sections/loader.js';
import { MergedSections } from './sections/merge.js';
import { chooseStack, confineComment } from './sections/notes.js';
import { createSections } from './sections/own.js';
import { SyntheticSections } from './sections/synthetic.js';
import { ElfLink } from './state.js';
import { defineBoundarySymbols } from './symbols/boundaries.js';
import { bindSymbols, markExports } from './symbols/exports.js';
import { declareLinkerSymbols } from './symbols/linker-defined.js';
import { assignVersions } from './symbols/versions.js';
import { EhFrames } from './unwind/eh-frame.js';
import { finishUnwindTables } from './unwind/finish.js';
import { addPltUnwindSection } from './unwind/plt.js';
import { writeOutput } from './write/output.js';

export function linkElf(
  link: Link,
  scripts: Scripts,
  options: ElfOptions,
  machineName: keyof typeof MACHINES,
): void {
  const machine = MACHINES[machineName];
  const elf = new ElfLink(link, options, machine);
  const settings = layoutSettings(options, machine);
  const script = () => builtInScript(link.options, settings);
  const loader = new SectionLoader(link);
  const synthetic = new SyntheticSections(link);
  const pltUnwind = addPltUnwindSection(elf, synthetic);

  const inputs = link.pass('read inputs', () => readElfInputs(elf, scripts, script));
  settings.stack = chooseStack(elf, scripts.isCustom);
  const own = link.pass('add sections', () => createSections(elf, scripts, synthetic, pltUnwind));
  const layout = new ElfLayout(link, scripts, settings);
  link.pass('declare symbols', () => layout.declareSymbols());
  declareLinkerSymbols(elf);
  const versions = link.pass('assign versions', () => assignVersions(elf, scripts));
  link.pass('mark exports', () => markExports(elf, scripts));
  checkRequiredSymbols(link);

  link.pass('match sections', () => layout.matchSections());
  const ehFrames = link.pass('read unwind tables', () => new EhFrames(elf, loader));
  link.pass('collect garbage', () => collectGarbage(elf, loader, ehFrames));
  dropOrphanedDescriptions(elf);
  link.pass('place sections', () => layout.placeSections());
  confineComment(elf, synthetic);
  const moveBoundaries = defineBoundarySymbols(elf);
  link.pass('bind symbols', () => bindSymbols(elf));

  link.pass('trim unwind tables', () => ehFrames.trim());
  const merges = !elf.isRelocatable && !rawFormatOf(link, scripts);
  const merged = link.pass('merge constants', () => new MergedSections(elf, loader, merges));
  const editor = combineEditors(ehFrames, reverseConstructorLists(elf));
  const plan = { ...own, loader, merged, editor, displacements: new PlainDisplacements(elf) };
  link.pass('scan relocations', () => scanRelocations(elf, scripts, plan, inputs));
  link.pass('size GOT and PLT', () => own.tables?.finish());
  link.pass('build dynamic tables', () => own.dynamic?.build(versions));
  link.pass('index unwind tables', () => finishUnwindTables(elf, own, ehFrames));
  inputs.dependencies.checkUndefined();
  synthetic.dropUnused();
  link.diagnostics.checkpoint();

  const resize = () => [moveBoundaries(), own.tables?.relocations.packed.resize()].includes(true);
  const outputs = link.pass('assign addresses', () => layout.assignAddresses(resize));
  writeOutput(elf, scripts, layout, outputs, plan);
}

/** The script that lays a link out if it has none of its own, for `--verbose`. */
export function defaultElfScript(
  options: Link['options'],
  elf: ElfOptions,
  machine: keyof typeof MACHINES,
): string {
  return builtInScript(options, layoutSettings(elf, MACHINES[machine]));
}

function layoutSettings(
  options: ElfOptions,
  { records, imageBase, pageSize }: LinkMachine,
): ElfLayoutSettings {
  const { separateCode, relro, bindNow } = options;
  const maxPageSize = options.maxPageSize ?? Math.max(pageSize, options.commonPageSize ?? 0);
  const commonPageSize = Math.min(options.commonPageSize ?? pageSize, maxPageSize);
  return { records, imageBase, maxPageSize, commonPageSize, separateCode, relro, bindNow };
}
