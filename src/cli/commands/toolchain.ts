import { join } from 'node:path';
import { withSlashes } from '../../host/system.js';
import { defineCommand } from '../command.js';
import { usageError } from '../options.js';

export default defineCommand({
  name: 'toolchain',
  summary: "Print the folder of launchers under the tools' usual names, for gcc -B and PATH",
  usage: '',
  own: true,
  options: [],
  defaults: () => undefined,
  run(_settings, operands, { out }) {
    if (operands.length > 0) throw usageError(`unexpected argument '${operands[0]}'`);
    // The build puts the launchers beside the folder of this command's bundle.
    out.line(withSlashes(join(__dirname, '..', 'toolchain')));
  },
});
