import type { ByteSink } from '../../bytes/sink.js';
import { nodeEnvironment } from '../../host/environment.js';
import { openSource } from '../../host/file-source.js';
import { replaceFile, replaceFileWith } from '../../host/replace-file.js';
import { deferConstructors } from '../../winebuild/constructors.js';
import { writeBuiltin } from '../../winebuild/image/mark.js';
import type { WinebuildMode } from '../../winebuild/options.js';
import { DEFAULT_TARGET, withWidth } from '../../winebuild/target.js';
import { runWinebuild } from '../../winebuild/winebuild.js';
import { defineCommand } from '../command.js';
import type { Context } from '../context.js';
import { usageError } from '../options.js';
import { WINEBUILD_OPTIONS, type WinebuildSettings } from '../options/winebuild.js';

const NEED_AN_OUTPUT: readonly WinebuildMode[] = ['implib', 'staticlib', 'resources'];

export default defineCommand<WinebuildSettings>({
  name: 'winebuild',
  summary: 'Build the glue of Wine and Winelib modules, and their import libraries',
  usage: 'mode [option...] [file...]',
  helpFlags: '-h',
  options: WINEBUILD_OPTIONS,
  defaults: () => ({}),
  run(settings, files, context) {
    const { mode } = settings;
    if (mode === undefined) throw usageError('no mode is given, such as --dll, --exe or --def');
    if (mode !== 'builtin' && mode !== 'fixup-ctors') return build(mode, settings, files, context);
    if (files.length === 0) throw usageError(`--${mode} needs a file`);
    for (const path of files) context.attempt(() => editInPlace(path, settings));
  },
});

function build(
  mode: WinebuildMode,
  settings: WinebuildSettings,
  inputs: string[],
  context: Context,
) {
  const { output, bits, target = DEFAULT_TARGET } = settings;
  if (output === undefined && NEED_AN_OUTPUT.includes(mode)) {
    throw usageError(`--${mode} needs an output file: name it with -o`);
  }
  const options = { ...settings, mode, inputs, target: bits ? withWidth(target, bits) : target };
  const bytes = runWinebuild(options, nodeEnvironment, (message) => {
    if (settings.warnings) context.warn(message);
  });
  if (output === undefined) context.out.bytes(bytes);
  else replaceFileWith(output, bytes);
}

function editInPlace(path: string, { mode, preferNative }: WinebuildSettings): void {
  const source = openSource(path);
  const write =
    mode === 'builtin'
      ? (sink: ByteSink) => writeBuiltin(source, sink, preferNative)
      : deferConstructors(source);
  if (write) replaceFile(path, write, { inPlace: true });
}
