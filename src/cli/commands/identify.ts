import { attempt, type ObjkitError } from '../../bytes/error.js';
import { nodeEnvironment } from '../../host/environment.js';
import type { Identity } from '../../inspect/identify/identity.js';
import { canonicalMachine, runsOn } from '../../inspect/identify/machines.js';
import { printIdentity } from '../../inspect/identify/print.js';
import { Scan } from '../../inspect/identify/scan.js';
import { jsonText } from '../../inspect/output/json-text.js';
import { defineCommand } from '../command.js';
import type { Context } from '../context.js';
import { toggle, usageError } from '../options.js';
import {
  COLOUR_OPTION,
  createListing,
  listingDefaults,
  type ListingSettings,
} from '../options/listing.js';
import { ProgressLine } from '../progress.js';

type Settings = ListingSettings & { machine?: string };

export default defineCommand<Settings>({
  name: 'identify',
  summary: 'Say what each binary in files and folders is',
  usage: '[option...] path...',
  own: true,
  options: [
    toggle('--json', 'json', 'Print a JSON array, with one record a binary'),
    {
      flags: '--expect-machine=MACHINE',
      help: 'Fail if a binary is for another machine than this: x86-64, i386, aarch64...',
      apply: (settings, value) => (settings.machine = canonicalMachine(value)),
    },
    COLOUR_OPTION,
  ],
  defaults: listingDefaults,
  async run(settings, paths, context) {
    if (paths.length === 0) throw usageError('no file or folder given');
    const { json, machine } = settings;
    const listing = await createListing(settings, context);
    const binaries = scan(
      paths,
      context,
      json ? undefined : (identity) => printIdentity(listing, identity),
    );
    if (json) context.out.line(jsonText(binaries, 2));
    for (const binary of binaries) {
      if (machine && !runsOn(binary, machine))
        context.fail(`${binary.path}: is for ${binary.machine}, not ${machine}`);
    }
  },
});

/** Keeps the progress line out of the way of all other output. */
function scan(paths: string[], context: Context, print?: (identity: Identity) => void): Identity[] {
  const line = new ProgressLine();
  const binaries: Identity[] = [];
  const named = new Set(paths);
  let isNamed = false;
  let files = 0;
  const aside = (write: () => void) => {
    line.clear();
    write();
    context.out.flush();
  };
  const fail = (error: ObjkitError) => aside(() => context.fail(error));
  const scanner = new Scan(nodeEnvironment, {
    // What is merely met in a folder never fails the scan.
    warn: (error) =>
      isNamed && (error.code === 'truncated' || error.code === 'malformed')
        ? fail(error)
        : aside(() => context.warn(error.message)),
    progress(path) {
      isNamed = named.has(path);
      line.update(`Scanning: ${files++} files, ${binaries.length} binaries`);
    },
  });
  const add = (path: string) => {
    for (const identity of scanner.binariesAt(path)) {
      binaries.push(identity);
      if (print && context.outIsTerminal) aside(() => print(identity));
      else print?.(identity);
    }
  };
  for (const path of paths) attempt(() => add(path), fail);
  line.clear();
  return binaries;
}
