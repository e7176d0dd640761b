import { encodeName } from '../../bytes/names.js';
import { Archive, isArchive } from '../../formats/archive/archive.js';
import { assignOrdinals } from '../../formats/def/ordinals.js';
import { writeDef } from '../../formats/def/write.js';
import { describeModule } from '../../formats/implib/describe-module.js';
import { dllsOfImportLibrary } from '../../formats/implib/identify.js';
import { encodeExportsObject, writeImportLibrary } from '../../formats/implib/write-module.js';
import { nodeEnvironment } from '../../host/environment.js';
import { openSource } from '../../host/file-source.js';
import { replaceFile, replaceFileWith } from '../../host/replace-file.js';
import { HEAD_SIZE } from '../../model/target.js';
import { defineCommand } from '../command.js';
import type { Context } from '../context.js';
import { usageError } from '../options.js';
import { DLLTOOL_OPTIONS, type DlltoolSettings } from '../options/dlltool.js';

function identify(path: string, strict: boolean | undefined, { out }: Context): void {
  const source = openSource(path);
  const dlls = isArchive(source.head(HEAD_SIZE))
    ? dllsOfImportLibrary(new Archive(source, nodeEnvironment.files))
    : [];
  if (dlls.length === 0) throw source.error('unrecognized', 'not an import library');
  if (strict && dlls.length > 1)
    throw source.error('usage', `is for ${dlls.length} DLLs, and not for one`);
  for (const dll of dlls) out.line(dll);
}

function writeOutputs(settings: DlltoolSettings, operands: string[]): void {
  const { inputDef, outputDef, outputExp, outputLib, outputDelaylib } = settings;
  if (inputDef === undefined && operands.length === 0) {
    throw usageError('nothing to read: give a .def file with -d, or objects, or a DLL');
  }
  const def = inputDef === undefined ? undefined : openSource(inputDef);
  const module = describeModule(def, operands.map(openSource), settings, nodeEnvironment);
  const { definition } = module;
  for (const [path, delayed] of [
    [outputLib, false],
    [outputDelaylib, true],
  ] as const) {
    if (path === undefined) continue;
    replaceFile(path, (sink) =>
      writeImportLibrary(module, { ...settings, delayed, label: path }, sink, nodeEnvironment),
    );
  }
  if (outputExp !== undefined) replaceFileWith(outputExp, encodeExportsObject(module, settings));
  if (outputDef !== undefined) {
    replaceFileWith(
      outputDef,
      encodeName(writeDef({ ...definition, exports: assignOrdinals(definition.exports) })),
    );
  }
}

export default defineCommand<DlltoolSettings>({
  name: 'dlltool',
  summary: 'Make import libraries and .def files from a .def file, from objects or from a DLL',
  usage: '[option...] [object... | dll]',
  helpFlags: '-h',
  versionFlags: '-V',
  options: DLLTOOL_OPTIONS,
  defaults: () => ({}),
  run(settings, operands, context) {
    const { outputLib, outputDelaylib, outputExp, outputDef } = settings;
    const outputs = [outputLib, outputDelaylib, outputExp, outputDef].filter(
      (path) => path !== undefined,
    );
    if (outputs.length > 0) writeOutputs(settings, operands);
    else if (settings.identify === undefined)
      throw usageError('nothing to do: give -l, -y, -z, -e or -I');
    if (settings.verbose) for (const path of outputs) context.report(`created ${path}`);
    if (settings.identify !== undefined)
      identify(settings.identify, settings.identifyStrict, context);
  },
});
