import { nodeEnvironment } from '../../host/environment.js';
import { openSource } from '../../host/file-source.js';
import { Listing } from '../../inspect/output/listing.js';
import { SizeListing, type SizeOptions } from '../../inspect/size/size.js';
import { defineCommand } from '../command.js';
import { choiceArgument, ignored, setTo, toggle, type Option } from '../options.js';
import { byInitial, inputPaths, targetOption } from '../options/listing.js';

type Settings = SizeOptions & { target?: string };

const FORMATS = ['berkeley', 'sysv', 'gnu'] as const;
const RADIXES = { 8: 8, 10: 10, 16: 16 } as const;

const set = setTo<Settings>;

const options: readonly Option<Settings>[] = [
  {
    flags: '--format=FORMAT',
    help: `The output format: ${FORMATS.join(', ')}`,
    apply: (settings, value, spelling) => (settings.format = byInitial(value, spelling, FORMATS)),
  },
  set('-A', 'The same as --format=sysv: list each section', { format: 'sysv' }),
  set('-B', 'The same as --format=berkeley (the default)', { format: 'berkeley' }),
  set('-G', 'The same as --format=gnu: count read-only data as data', { format: 'gnu' }),
  {
    flags: '--radix=RADIX',
    help: 'Show numbers in base 8, 10 or 16',
    apply: (settings, value, spelling) =>
      (settings.radix = RADIXES[choiceArgument(value, spelling, ['8', '10', '16'])]),
  },
  set('-o', 'The same as --radix=8', { radix: 8 }),
  set('-d', 'The same as --radix=10 (the default)', { radix: 10 }),
  set('-x', 'The same as --radix=16', { radix: 16 }),
  toggle('-t, --totals', 'totals', 'End with the sums over all files'),
  toggle('--common', 'common', 'Count common symbols too'),
  targetOption('--target=TARGET'),
  ignored('-f', 'it is there for old scripts'),
];

export default defineCommand<Settings>({
  name: 'size',
  summary: 'Show the sizes of the sections of object files',
  usage: '[option...] [file...]',
  helpFlags: '-h, -H, -?',
  versionFlags: '-v, -V',
  options,
  defaults: () => ({}),
  run(settings, operands, context) {
    const sizes = new SizeListing(new Listing(context), {
      ...settings,
      environment: nodeEnvironment,
    });
    for (const path of inputPaths(operands)) context.attempt(() => sizes.add(openSource(path)));
    sizes.finish();
  },
});
