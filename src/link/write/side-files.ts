/** The small files and reports that options ask for beside the output. */
import { ObjkitError } from '../../bytes/error.js';
import { encodeName } from '../../bytes/names.js';
import type { Link } from '../state.js';

/** Those that explain a link are written even if it failed. */
export function writeSideFiles(link: Link, succeeded: boolean): void {
  const { dependencyFile, whyExtract, stats, output } = link.options;
  if (succeeded && dependencyFile && output)
    writeText(link, dependencyFile, dependencyRules(link, output));
  if (whyExtract) writeText(link, whyExtract, extractionReasons(link));
  if (stats) link.diagnostics.note(passTimes(link));
}

/** Writes a text report; `-` is standard output. */
export function writeText({ host }: Link, path: string, text: string): void {
  if (path === '-') host.print(text);
  else host.write(path, (sink) => sink.write(0, encodeName(text)));
}

/** `--dependency-file`: a Makefile rule, and an empty one for each input in case it is deleted. */
function dependencyRules({ dependencies }: Link, output: string): string {
  const broken = [output, ...dependencies].find((path) => path.includes('\n'));
  if (broken) {
    const reason = `a dependency file cannot hold the name ${JSON.stringify(broken)}`;
    throw new ObjkitError('unsupported', reason);
  }
  // The colon of a drive is left alone, as Make on Windows expects.
  const quote = (path: string) =>
    path.replace(/(\\*)([ \t#]|(?<!^[a-z]):)/gi, '$1$1\\$2').replaceAll('$', '$$$$');
  const inputs = [...dependencies].map(quote);
  return `${[`${quote(output)}:`, ...inputs].join(' \\\n  ')}\n${inputs.map((input) => `\n${input}:\n`).join('')}`;
}

/** `--why-extract`, in lld's columns. */
function extractionReasons(link: Link): string {
  const rows = link.files.flatMap(({ kind, member, source }) => {
    if (kind === 'internal' || member?.symbol === undefined) return [];
    const symbol = link.display(link.symbols.text(member.symbol));
    return `${member.neededBy?.source.name ?? '<internal>'}\t${source.name}\t${symbol}\n`;
  });
  return `reference\textracted\tsymbol\n${rows.join('')}`;
}

/** `--stats`. */
function passTimes({ timings, files, sections, symbols }: Link): string {
  const row = (label: string, value: number, unit = '') =>
    `  ${label.padEnd(28)}${String(value).padStart(9)}${unit}`;
  return [
    'statistics',
    row('files', files.length),
    row('sections', sections.count),
    row('symbols', symbols.count),
    ...timings.map(([pass, milliseconds]) => row(pass, milliseconds, ' ms')),
  ].join('\n');
}
