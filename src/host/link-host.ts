import { existsSync } from 'node:fs';
import type { LinkHost } from '../link/host.js';
import { runLink, type LinkOptions, type LinkReport } from '../link/link.js';
import type { LinkInput } from '../link/options.js';
import { nodeEnvironment } from './environment.js';
import { isSameFile } from './file-status.js';
import { compileLto } from './lto-wrapper.js';
import { removeRegularFile, replaceFile } from './replace-file.js';

/** Links files on disk. A failed link removes the output of an earlier one, as GNU ld does. */
export function linkOnDisk(options: LinkOptions, print: LinkHost['print']): LinkReport {
  const host: LinkHost = {
    ...nodeEnvironment,
    write: (path, fill, executable) =>
      replaceFile(path, fill, { mode: executable ? 0o777 : 0o666 }),
    print,
    compileLto,
  };
  const report = runLink(options, host);
  const { ok, output } = report;
  if (!ok && output !== undefined && existsSync(output) && !isAnInput(output, options, report))
    removeRegularFile(output);
  return report;
}

function isAnInput(output: string, { inputs }: LinkOptions, report: LinkReport): boolean {
  const named = (list: readonly LinkInput[]): string[] =>
    list.flatMap((input) =>
      'inputs' in input ? named(input.inputs) : 'path' in input ? [input.path] : [],
    );
  return [...report.inputs, ...named(inputs)].some(
    (path) => existsSync(path) && isSameFile(path, output),
  );
}
