import { Arena } from '../../bytes/transient.js';
import { nodeEnvironment } from '../../host/environment.js';
import { openSource } from '../../host/file-source.js';
import { JsonDocument } from '../../inspect/json/document.js';
import { symbolDescriber } from '../../inspect/json/nm.js';
import type { NmFormat } from '../../inspect/nm/formats.js';
import { printSymbolListing, type NmOptions } from '../../inspect/nm/nm.js';
import { defineCommand } from '../command.js';
import { tuneEngineFor } from '../engine.js';
import { choiceArgument, ignored, setTo, toggle, type Option } from '../options.js';
import {
  byInitial,
  createListing,
  inputPaths,
  LISTING_OPTIONS,
  listingDefaults,
  targetOption,
  unicodeOption,
  type ListingSettings,
} from '../options/listing.js';

type Settings = NmOptions & ListingSettings;

const FORMATS: readonly NmFormat[] = ['bsd', 'sysv', 'posix', 'just-symbols'];
const RADIXES = { d: 10, o: 8, x: 16 } as const;
const MANY_FILES = 20;

const set = setTo<Settings>;

const options: readonly Option<Settings>[] = [
  toggle('-a, --debug-syms', 'debugSymbols', 'List debugging symbols too'),
  toggle('-A, -o, --print-file-name', 'printFileName', "Start each line with the file's name"),
  toggle('-D, --dynamic', 'dynamic', 'List the dynamic symbols, not the normal ones'),
  toggle('-g, --extern-only', 'externalOnly', 'List only external symbols'),
  set('-u, --undefined-only', 'List only undefined symbols', { only: 'undefined' }),
  set('-U, --defined-only', 'List only defined symbols', { only: 'defined' }),
  toggle('-W, --no-weak', 'noWeak', 'Leave out weak symbols'),
  toggle('--special-syms', 'specialSymbols', "List the machine's special symbols too"),
  toggle('--synthetic', 'synthetic', 'List symbols worked out from the code too, such as name@plt'),
  toggle('-l, --line-numbers', 'lineNumbers', "Show each symbol's source file and line"),
  toggle('-s, --print-armap', 'printIndex', "List an archive's index too"),
  toggle('-S, --print-size', 'printSize', 'Show the sizes of defined symbols'),
  {
    flags: '-f, --format=FORMAT',
    help: `The output format: ${FORMATS.join(', ')}`,
    apply: (settings, value, spelling) => (settings.format = byInitial(value, spelling, FORMATS)),
  },
  set('-B', 'The same as --format=bsd (the default)', { format: 'bsd' }),
  set('-P, --portability', 'The same as --format=posix', { format: 'posix' }),
  set('-j, --just-symbols', 'The same as --format=just-symbols', { format: 'just-symbols' }),
  set('-n, -v, --numeric-sort', 'Sort by address', { sort: 'address' }),
  set('--size-sort', 'Sort by size, and leave out symbols that have none', { sort: 'size' }),
  set('-p, --no-sort', "Keep the symbol table's order", { sort: 'none' }),
  toggle('-r, --reverse-sort', 'reverse', 'Reverse the sort'),
  {
    flags: '-t, --radix=RADIX',
    help: 'Show values in decimal (d), octal (o) or hex (x)',
    apply: (settings, value, spelling) =>
      (settings.radix = RADIXES[choiceArgument(value.slice(0, 1), spelling, ['d', 'o', 'x'])]),
  },
  {
    flags: '--ifunc-chars=CHARS',
    help: 'The letters for global and local indirect functions',
    apply: (settings, value) => (settings.ifuncLetters = value),
  },
  set('--with-symbol-versions', 'Show @version after names (the default)', { noVersions: false }),
  toggle('--without-symbol-versions', 'noVersions', 'Leave out @version'),
  ...LISTING_OPTIONS,
  set('--no-demangle', 'Show names as they are stored (the default)', { style: 'none' }),
  unicodeOption('--unicode=STYLE'),
  targetOption('--target=TARGET'),
  toggle('--quiet', 'quiet', 'Say nothing of files that have no symbols'),
  ignored('--plugin=NAME', 'objkit loads no plugins'),
  ignored('-e', 'it is there for old scripts'),
  {
    flags: '-X MODE',
    help: "No effect: AIX's option, of which only 32_64 is accepted",
    apply: (_settings, value, spelling) => choiceArgument(value, spelling, ['32_64']),
  },
];

export default defineCommand<Settings>({
  name: 'nm',
  summary: 'List the symbols of object files',
  usage: '[option...] [file...]',
  helpFlags: '-h, -H',
  versionFlags: '-V',
  options,
  defaults: listingDefaults,
  async run(settings, operands, context) {
    if (operands.length >= MANY_FILES) tuneEngineFor('symbols');
    const listing = await createListing(settings, context);
    const nmOptions = {
      ...settings,
      fileHeadings: operands.length > 1,
      environment: nodeEnvironment,
      arena: new Arena(),
    };
    const json = settings.json ? new JsonDocument(context) : undefined;
    for (const path of inputPaths(operands)) {
      if (json) json.add(path, openSource, nmOptions, symbolDescriber(listing, nmOptions));
      else context.attempt(() => printSymbolListing(listing, openSource(path), nmOptions));
    }
    json?.finish();
  },
});
