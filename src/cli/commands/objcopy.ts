import { defineCommand } from '../command.js';
import { copyPath } from '../editing/copy-path.js';
import { usageError } from '../options.js';
import { COPY_OPTIONS, setting, supportedTargets, type CopySettings } from '../options/copy.js';
import { checkInterleave, OUTPUT_OPTIONS } from '../options/objcopy-output.js';
import { SECTION_OPTIONS } from '../options/objcopy-sections.js';
import { SYMBOL_OPTIONS } from '../options/objcopy-symbols.js';

export default defineCommand<CopySettings>({
  name: 'objcopy',
  summary: 'Copy a file, changing its sections, its symbols or its format',
  usage: '[option...] input [output]',
  helpFlags: '-h, -H',
  versionFlags: '-V',
  epilogue: () => supportedTargets('objcopy'),
  options: [
    setting('-S, --strip-all', 'Remove all symbols and relocations', { strip: 'all' }),
    setting('-g, --strip-debug', 'Remove debug sections and symbols', { strip: 'debug' }),
    setting('--extract-dwo', 'Copy only the .dwo sections', { strip: 'non-dwo' }),
    ...COPY_OPTIONS,
    ...SECTION_OPTIONS,
    ...SYMBOL_OPTIONS,
    ...OUTPUT_OPTIONS,
  ],
  defaults: () => ({}),
  run(settings, [input, output = input, extra], context) {
    if (input === undefined) throw usageError('no input file given');
    if (extra !== undefined) throw usageError(`unexpected argument '${extra}'`);
    checkInterleave(settings);
    const { setStart, changeStart: by = 0n } = settings;
    const startAddress = setStart === undefined ? { by } : { to: setStart + by };
    copyPath(input, output, { ...settings, startAddress }, context);
  },
});
