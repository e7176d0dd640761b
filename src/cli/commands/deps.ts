import { nodeEnvironment } from '../../host/environment.js';
import { describeProblem, printGraph, printTree } from '../../inspect/deps/print.js';
import type { DependencyReport } from '../../inspect/deps/report.js';
import { DependencyResolver } from '../../inspect/deps/resolver.js';
import { jsonText } from '../../inspect/output/json-text.js';
import { defineCommand } from '../command.js';
import { toggle, usageError, type Option } from '../options.js';
import {
  COLOUR_OPTION,
  createListing,
  listingDefaults,
  type ListingSettings,
} from '../options/listing.js';

interface Settings extends ListingSettings {
  folders: string[];
  maxVersions: string[];
  sysroot?: string;
  winePrefix?: string;
  host?: string;
  dot?: boolean;
}

const options: readonly Option<Settings>[] = [
  {
    flags: '-L, --library-path=DIR',
    help: "Search DIR: after a PE file's own folder, or before LD_LIBRARY_PATH",
    apply: (settings, value) => settings.folders.push(value),
  },
  {
    flags: '--sysroot=DIR',
    help: 'Look for ELF libraries as if DIR were the root folder',
    apply: (settings, value) => (settings.sysroot = value),
  },
  {
    flags: '--wine-prefix=DIR',
    help: "Look for the system's DLLs in this Wine prefix",
    apply: (settings, value) => (settings.winePrefix = value),
  },
  {
    flags: '--host=PROGRAM',
    help: 'Take the files as plugins of PROGRAM, which may supply their symbols',
    apply: (settings, value) => (settings.host = value),
  },
  {
    flags: '--max-version=VERSION',
    help: 'Fail if a newer version than this, such as GLIBC_2.28, is needed; one for each family',
    apply: (settings, value) => settings.maxVersions.push(...value.split(',')),
  },
  toggle('--json', 'json', 'Print a JSON array, with one report a file'),
  toggle('--dot', 'dot', 'Print a Graphviz graph'),
  COLOUR_OPTION,
];

export default defineCommand<Settings>({
  name: 'deps',
  summary: 'Show the libraries that a file loads, and why it would fail to',
  usage: '[option...] file...',
  own: true,
  options,
  defaults: () => ({ ...listingDefaults(), folders: [], maxVersions: [] }),
  async run(settings, paths, context) {
    const { json, dot } = settings;
    if (paths.length === 0) throw usageError('no file given');
    if (json && dot) throw usageError("options '--json' and '--dot' cannot be used together");
    const { LD_LIBRARY_PATH: libraryPath, SystemRoot: windowsFolder } = process.env;
    const resolver = new DependencyResolver(nodeEnvironment, {
      ...settings,
      libraryPath,
      windowsFolder,
    });
    const listing = await createListing(settings, context);
    const reports: DependencyReport[] = [];
    const check = (path: string) => {
      const report = resolver.resolve(path);
      reports.push(report);
      if (!json && !dot) printTree(listing, report);
      for (const problem of report.problems) {
        if (problem.severity === 'error') context.fail(describeProblem(problem));
        else context.warn(describeProblem(problem));
      }
      const truncation = resolver.truncationOf(path);
      if (truncation) context.fail(truncation);
    };
    for (const path of paths) context.attempt(() => check(path));
    if (json) context.out.line(jsonText(reports, 2));
    if (dot) printGraph(listing, reports);
  },
});
