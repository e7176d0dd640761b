import { defineCommand } from '../command.js';
import { changeMembers, indexArchive, readMembers, type ArJob } from '../editing/ar-operations.js';
import { runMriScript } from '../editing/mri-session.js';
import { readInputText } from '../input-lines.js';
import { usageError } from '../options.js';
import { AR_OPTIONS, expandKey, type ArSettings } from '../options/ar.js';

export default defineCommand<ArSettings>({
  name: 'ar',
  summary: 'Make, change, list and unpack archives',
  usage: '[-]{dmpqrstx}[modifier...] [MEMBER] [COUNT] archive [file...]',
  helpFlags: '-h',
  versionFlags: '-V',
  options: AR_OPTIONS,
  prepare: expandKey,
  defaults: () => ({}),
  run(settings, operands, context) {
    const { operation, realStatus, index, onlyNewer } = settings;
    if (operation === 'M') return runMriScript(readInputText(), realStatus, context);
    if (!operation && !index) throw usageError('no operation given');
    if (onlyNewer && !realStatus) context.warn("'u' has no effect without 'U'");
    const job = jobOf(settings, operands);
    if (operation && 'dmqr'.includes(operation)) return changeMembers(job, context);
    if (operation) readMembers(job, context);
    if (index) indexArchive(job.path, realStatus, context);
  },
});

function jobOf(settings: ArSettings, operands: string[]): ArJob {
  const { side, counted, operation, dependencies, thin } = settings;
  const next = (what: string) => {
    const operand = operands.shift();
    if (operand === undefined) throw usageError(`no ${what} given`);
    return operand;
  };
  if (counted && operation !== 'd' && operation !== 'x') throw usageError("'N' needs 'd' or 'x'");
  if (dependencies !== undefined && (thin || (operation !== 'r' && operation !== 'q')))
    throw usageError("'l' needs 'q' or 'r', and an archive that is not thin");
  const position = side && { side, name: next('member') };
  const instance = counted ? Number(next('count')) : 1;
  if (!Number.isInteger(instance) || instance < 1) throw usageError('the count must be 1 or more');
  return { ...settings, position, instance, path: next('archive'), names: operands };
}
