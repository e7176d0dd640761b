import { copyFile, openInput } from '../../edit/copy/copy.js';
import { isRawFormat } from '../../formats/raw/target.js';
import { nodeEnvironment } from '../../host/environment.js';
import { openSource } from '../../host/file-source.js';
import { isSameFile, statusOf } from '../../host/file-status.js';
import { replaceFile } from '../../host/replace-file.js';
import type { Context } from '../context.js';
import { tuneEngineFor } from '../engine.js';
import type { CopySettings } from '../options/copy.js';

/** Runs objcopy or strip on the file at `from`. It is changed in place if `to` is the same file. */
export function copyPath(from: string, to: string, settings: CopySettings, context: Context): void {
  const input = openInput(openSource(from), settings, nodeEnvironment);
  if (input.format === 'archive') tuneEngineFor('archiveEdits');
  const inputTarget = input.format === 'archive' ? input.format : input.targetName;
  const outputTarget = settings.outputTarget ?? inputTarget;
  if (settings.verbose)
    context.out.line(`copy from \`${from}' [${inputTarget}] to \`${to}' [${outputTarget}]`);
  const isLinked = input.format !== 'archive' && input.kind !== 'relocatable';
  const options = { ...settings, warn: (message: string) => context.warn(message) };
  if (outputTarget === 'srec')
    options.headers = [{ format: 'raw', name: to }, ...(options.headers ?? [])];
  replaceFile(to, (sink) => copyFile(input, sink, options, nodeEnvironment), {
    inPlace: isSameFile(from, to),
    mode: isLinked && !isRawFormat(outputTarget) ? 0o777 : undefined,
    times: settings.preserveDates ? statusOf(from) : undefined,
  });
}
