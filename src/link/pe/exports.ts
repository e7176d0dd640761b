/** The image's exports, and the .def file and import library that describe them. */
import { ObjkitError } from '../../bytes/error.js';
import { baseName } from '../../bytes/paths.js';
import { writeArchive } from '../../formats/archive/write/archive.js';
import { symbolFor } from '../../formats/def/decoration.js';
import type { DefExport } from '../../formats/def/definition.js';
import { mergeExports, stdcallAlias } from '../../formats/def/exports.js';
import { assignOrdinals, exportedName, type NumberedExport } from '../../formats/def/ordinals.js';
import { writeDef } from '../../formats/def/write.js';
import { exportObject, type ExportEntry } from '../../formats/implib/export-object.js';
import { importsOf } from '../../formats/implib/imports.js';
import { importLibraryMembers } from '../../formats/implib/library.js';
import { SymbolState } from '../symbols.js';
import { writeText } from '../write/side-files.js';
import { automaticExports, isForImportLibrary } from './auto-export.js';
import type { Hints } from './hints.js';
import type { PeInputFormat } from './input/format.js';
import { sectionsByShortName } from './input/sections.js';
import type { ImageSettings } from './settings.js';
import { PeFlag, type PeLink } from './state.js';

export const EXPORT_SECTION = '.edata';

export interface Exports {
  /** The name that importers know the image by. */
  readonly module: string;
  readonly entries: readonly NumberedExport[];
}

export function collectExports(pe: PeLink): Exports {
  const { options, definition, link } = pe;
  const given = definition.exports;
  const isAutomatic =
    options.exportAllSymbols || (pe.isDll && given.length === 0 && !hasOwnTable(pe));
  const named = new Set(given.map(({ name }) => name));
  const automatic = isAutomatic && !options.excludeAllSymbols ? automaticExports(pe) : [];
  const all = [...given, ...automatic.filter(({ name }) => !named.has(name))];
  const spelt = options.killAt ? all.map((entry) => stdcallAlias(entry) ?? entry) : all;
  const aliases = options.addStdcallAlias
    ? spelt.flatMap((entry) => stdcallAlias({ ...entry, ordinal: undefined }) ?? [])
    : [];
  const taken = new Set(spelt.map(({ name }) => name));
  const merged = mergeExports(
    [...spelt, ...aliases.filter(({ name }) => !taken.has(name))],
    ({ name }) => {
      if (options.warnDuplicateExports) link.diagnostics.warn(`duplicate EXPORT: ${name}`);
    },
  );
  return { module: definition.name ?? baseName(pe.output), entries: assignOrdinals(merged) };
}

/** Whether an object brings a finished export table, as those of `dlltool -e` and winebuild do. */
function hasOwnTable({ link }: PeLink): boolean {
  return sectionsByShortName(link).has(EXPORT_SECTION);
}

export function createExportTable(
  pe: PeLink,
  format: PeInputFormat,
  exports: Exports,
  hints: Hints,
): void {
  const { link, machine, options } = pe;
  if (exports.entries.length === 0 || hasOwnTable(pe)) return;
  const entries = exports.entries.flatMap((entry) => resolveExport(pe, entry, hints) ?? []);
  link.diagnostics.checkpoint();
  const table = {
    module: exports.module,
    machine: machine.name,
    entries,
    timestamp: options.timestamp,
  };
  format.addGenerated(`${exports.module} (exports)`, exportObject(table));
}

function resolveExport(pe: PeLink, entry: NumberedExport, hints: Hints): ExportEntry | undefined {
  const { symbols, diagnostics } = pe.link;
  const { name, target = name, ordinal, noName } = entry;
  const row = { name: noName ? undefined : exportedName(entry), ordinal };
  const symbol = pe.cSymbol(target);
  const isDefined = symbols.state[pe.resolve(symbol)] === SymbolState.Defined;
  if (isDefined && !symbols.has(symbol, PeFlag.AutoImported)) {
    return { ...row, target: symbolFor(target, pe.symbolPrefix), isForwarder: false };
  }
  if (entry.target?.includes('.')) return { ...row, target, isForwarder: true };
  const hint = isDefined
    ? `it is data in another DLL: forward it, as ${name} = DLL.${target}`
    : hints(symbol);
  diagnostics.error(
    describe(entry, `cannot export ${name}: symbol not defined${hint ? `\n  ${hint}` : ''}`),
  );
  return undefined;
}

function describe({ place }: DefExport, reason: string): string {
  return new ObjkitError('link', reason, place).message;
}

/** `--output-def`. */
export function writeDefFile(
  { link, options, definition, isDll }: PeLink,
  { entries }: Exports,
  { imageBase }: ImageSettings,
): void {
  if (options.outputDef === undefined) return;
  const base = definition.name === undefined ? undefined : imageBase;
  const kind = isDll ? 'library' : 'program';
  writeText(
    link,
    options.outputDef,
    writeDef({ ...definition, kind, base, exports: [...entries], excludedSymbols: [] }),
  );
}

/** `--out-implib`. A program that exports nothing gets none, as with GNU ld. */
export function writeImportLibrary(pe: PeLink, { module, entries }: Exports): void {
  const { link, options, machine, symbolPrefix } = pe;
  if (options.outputImplib === undefined || (!pe.isDll && entries.length === 0)) return;
  const imports = importsOf(entries, symbolPrefix, { compatibleNames: options.compatImplib });
  const members = importLibraryMembers({
    dll: module,
    machine: machine.name,
    entries: imports,
    symbolPrefix,
  });
  const copies = pe.objects
    .filter((object) => isForImportLibrary(pe, object))
    .map(({ member, source }) => ({
      name: member?.name ?? baseName(source.name),
      contents: source,
    }));
  link.host.write(options.outputImplib, (sink) =>
    writeArchive([...members, ...copies], sink, link.host),
  );
}
