/**
 * Runs the commands and the library on damaged copies of small files. A case is at fault if it
 * throws anything but an ObjkitError, or takes over 2 s of processor time or 256 MB.
 *
 *     npm run build && node test/sweep/fuzz.js [--count N] [--first N] [--keep FOLDER] [target...]
 *
 * The same numbers and targets give the same cases. `--keep` holds the seeds from run to run, and
 * gets the input of each kind of fault.
 */
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { bundleProduct } from '../fuzz/bundle.js';
import { Cases } from '../fuzz/cases.js';
import { fuzz } from '../fuzz/fuzz.js';
import { buildSeeds } from '../fuzz/seeds.js';
import { TARGETS } from '../fuzz/targets.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    count: { type: 'string', default: '1000000' },
    first: { type: 'string', default: '0' },
    keep: { type: 'string' },
  },
});
const unknown = positionals.find((name) => !Object.hasOwn(TARGETS, name));
if (unknown) throw new Error(`'${unknown}' is none of: ${Object.keys(TARGETS).join(', ')}`);

const folder = resolve(values.keep ?? mkdtempSync(join(tmpdir(), 'objkit-fuzz-')));
const plan = {
  first: Number(values.first),
  count: Number(values.count),
  targets: positionals.length > 0 ? positionals : Object.keys(TARGETS),
  bundle: join(folder, 'product.cjs'),
  seedFolder: join(folder, 'seeds'),
};
if (!existsSync(plan.seedFolder)) buildSeeds(plan.seedFolder);
await bundleProduct(plan.bundle);

const { faults, refusals, accepted } = await fuzz(plan, ({ kind, number, job, cost }) => {
  const measured = cost ? ` (${cost.seconds.toFixed(1)} s, ${Math.round(cost.megabytes)} MB)` : '';
  console.log(`${kind}${measured}\n  case ${number}-${basename(job.seed)}: ${job.args.join(' ')}`);
});
for (const refusal of refusals) console.log(refusal.trim());
const each = Math.floor(plan.count / plan.targets.length);
for (const name of plan.targets) console.log(`${name}: ${each} cases, ${accepted[name]} accepted`);
console.log(
  `${faults.length} kinds of fault, in ${faults.reduce((sum, { count }) => sum + count, 0)} cases`,
);

if (values.keep) {
  const cases = new Cases(plan);
  for (const { job, number } of faults)
    writeFileSync(join(folder, `${number}-${basename(job.seed)}`), await cases.damage(job, number));
} else {
  rmSync(folder, { recursive: true });
}
process.exitCode = faults.length > 0 ? 1 : 0;
