/**
 * `npm run bench -- [--rounds N] [--chart FILE] [WORD...]` times objkit beside its peers, for the
 * cases whose names have one of the words.
 *
 * Each file in cases/ exports a list of `{ name, needs, prepare }`. `prepare(cwd)` makes the inputs
 * in an empty folder and returns:
 *   commands: for each contender, its argument list. objkit is first, and then the reference.
 *   verify(stdout): throws unless objkit's result is right. `stdout(name)` is a contender's output.
 */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import setup from '../support/setup.js';
import { isInstalled, packagesFor } from '../support/tools.js';
import { drawChart } from './chart.js';
import { measure } from './measure.js';
import { inEmptyFolder } from './support.js';

const { values, positionals: words } = parseArgs({
  options: { rounds: { type: 'string', default: '5' }, chart: { type: 'string' } },
  allowPositionals: true,
});

async function loadCases() {
  const folder = new URL('cases/', import.meta.url);
  const modules = await Promise.all(
    readdirSync(folder).map((file) => import(new URL(file, folder))),
  );
  const cases = modules.flatMap((module) => module.default);
  return cases.filter(
    ({ name }) => words.length === 0 || words.some((word) => name.includes(word)),
  );
}

function runCase({ prepare }) {
  return inEmptyFolder((cwd) => {
    const { commands, verify } = prepare(cwd);
    const results = measure(commands, cwd, Number(values.rounds));
    verify((name) =>
      readFileSync(results.find((result) => result.name === name).outputPath, 'latin1'),
    );
    return results;
  });
}

function print([ours, ...peers]) {
  for (const { name, seconds, megabytes } of [ours, ...peers]) {
    const ratio =
      name === ours.name ? '' : `   objkit takes ${(ours.seconds / seconds).toFixed(2)} of this`;
    console.log(
      `  ${name.padEnd(22)}${seconds.toFixed(3).padStart(8)} s${megabytes.toFixed(0).padStart(7)} MB${ratio}`,
    );
  }
}

setup();
console.log(
  `${cpus().length} × ${cpus()[0].model}, Node ${process.version}, median of ${values.rounds}\n`,
);
const measured = [];
for (const each of await loadCases()) {
  console.log(each.name);
  const missing = ['time', ...each.needs].filter((need) => !isInstalled(need));
  if (missing.length > 0) {
    console.log(`  skipped: it needs the Debian packages ${packagesFor(missing).join(' ')}`);
    continue;
  }
  const results = runCase(each);
  print(results);
  measured.push({ name: each.name, results });
}
if (values.chart) writeFileSync(values.chart, drawChart(measured));
