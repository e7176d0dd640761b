import { nodeEnvironment } from '../../host/environment.js';
import { openSource } from '../../host/file-source.js';
import { JsonDocument, type Describer } from '../../inspect/json/document.js';
import { describeDump } from '../../inspect/json/objdump.js';
import { startDump } from '../../inspect/objdump/dump.js';
import { printDump } from '../../inspect/objdump/objdump.js';
import { SectionFilter, VIEWS, type DumpOptions } from '../../inspect/objdump/options.js';
import { printTargets } from '../../inspect/objdump/targets.js';
import { defineCommand } from '../command.js';
import { tuneEngineFor } from '../engine.js';
import { integerArgument, refused, toggle, usageError, type Option } from '../options.js';
import { DISASSEMBLY_OPTIONS } from '../options/disassembly.js';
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

type Settings = DumpOptions & ListingSettings & { listTargets?: boolean };

const addressOption = (
  flags: string,
  key: 'startAddress' | 'stopAddress',
  help: string,
): Option<Settings> => ({
  flags,
  help,
  apply(settings, value, spelling) {
    settings[key] = BigInt.asUintN(64, integerArgument(value, spelling));
    const { startAddress, stopAddress } = settings;
    if (startAddress !== undefined && stopAddress !== undefined && stopAddress <= startAddress) {
      throw usageError('the start address must be before the stop address');
    }
  },
});

const options: readonly Option<Settings>[] = [
  toggle('-a, --archive-headers', 'archiveHeader', "Show each archive member's header"),
  toggle('-f, --file-headers', 'fileHeader', 'Show the file header'),
  toggle('-p, --private-headers', 'privateHeaders', "Show the format's own headers and tables"),
  toggle('-h, --section-headers, --headers', 'sections', 'Show the section headers'),
  toggle('-t, --syms', 'symbols', 'Show the symbol table'),
  toggle('-T, --dynamic-syms', 'dynamicSymbols', 'Show the dynamic symbol table'),
  toggle('-r, --reloc', 'relocations', 'Show the relocations'),
  toggle('-R, --dynamic-reloc', 'dynamicRelocations', 'Show the dynamic relocations'),
  toggle('-s, --full-contents', 'contents', "Show the sections' contents"),
  {
    flags: '-x, --all-headers',
    help: 'The same as -a -f -p -h -t -r',
    apply(settings) {
      settings.archiveHeader = settings.fileHeader = settings.privateHeaders = true;
      settings.sections = settings.symbols = settings.relocations = true;
    },
  },
  {
    flags: '-j, --section=NAME',
    help: 'Show only this section; may be repeated',
    apply: (settings, value) => (settings.onlySections ??= []).push(value),
  },
  addressOption('--start-address=ADDRESS', 'startAddress', 'Show nothing before this address'),
  addressOption('--stop-address=ADDRESS', 'stopAddress', 'Show nothing after this address'),
  toggle('-w, --wide', 'wide', 'Do not fit the output to 80 columns'),
  toggle('-F, --file-offsets', 'fileOffsets', 'Show file offsets'),
  toggle('--special-syms', 'specialSymbols', "Show the machine's special symbols too"),
  toggle('-l, --line-numbers', 'lineNumbers', 'Show source files and lines'),
  ...DISASSEMBLY_OPTIONS,
  ...LISTING_OPTIONS,
  unicodeOption('-U, --unicode=STYLE'),
  targetOption('-b, --target=TARGET'),
  toggle('-i, --info', 'listTargets', 'List the formats and machines that can be read'),
  {
    flags: '--adjust-vma=OFFSET',
    help: "Add this to each section's address",
    apply: (settings, value, spelling) => (settings.adjustVma = integerArgument(value, spelling)),
  },
  {
    flags: '-E, --endian=ORDER',
    help: 'The byte order of code to disassemble; only little (L) is supported',
    apply(_settings, value, spelling) {
      if (byInitial(value, spelling, ['little', 'big']) === 'big')
        throw usageError('objkit disassembles no big-endian machine');
    },
  },
  ...[
    '-W[LETTERS], --dwarf[=SECTIONS]',
    '--dwarf-depth=N',
    '--dwarf-start=N',
    '--dwarf-check',
    '-g, --debugging',
    '-e, --debugging-tags',
    '-G, --stabs',
    '-L, --process-links',
    '--ctf[=SECTION]',
    '--ctf-parent=NAME',
    '--sframe[=SECTION]',
  ].map((flags) => refused(flags, 'objkit reads only lines from debug information')),
  refused('-P, --private=OPTIONS', 'no format that objkit reads has such views'),
];

export default defineCommand<Settings>({
  name: 'objdump',
  summary: 'Show the headers, tables and contents of object files',
  usage: 'option... [file...]',
  helpFlags: '-H',
  versionFlags: '-v, -V',
  options,
  defaults: listingDefaults,
  async run(settings, operands, context) {
    if (settings.listTargets) return printTargets(context.out);
    if (!VIEWS.some((view) => settings[view]))
      throw usageError('nothing to show: choose a view, such as -x');
    if (settings.disassemble) tuneEngineFor('disassembly');
    const listing = await createListing(settings, context);
    const filter = new SectionFilter(settings.onlySections);
    const dumpOptions = { ...settings, environment: nodeEnvironment };
    const json = settings.json ? new JsonDocument(context) : undefined;
    const describer: Describer = {
      object: (file, origin) => describeDump(startDump(listing, file, dumpOptions, filter), origin),
    };
    for (const path of inputPaths(operands)) {
      if (json) json.add(path, openSource, dumpOptions, describer);
      else context.attempt(() => printDump(listing, openSource(path), dumpOptions, filter));
    }
    json?.finish();
    for (const name of filter.unmatched) {
      context.fail(`section '${name}' mentioned in a -j option, but not found in any input file`);
    }
  },
});
