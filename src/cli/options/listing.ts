/** The options that the listing commands share. */
import { closestMatch } from '../../bytes/suggest.js';
import { Listing } from '../../inspect/output/listing.js';
import { readableTargets } from '../../inspect/input/targets.js';
import type { UnicodeStyle } from '../../inspect/output/unicode.js';
import type { Context } from '../context.js';
import { choiceArgument, toggle, usageError, type Option } from '../options.js';
import { DEMANGLE_OPTION, recurseLimitOptions, type DemanglingSettings } from './demangling.js';

export interface ListingSettings extends DemanglingSettings {
  unicode?: UnicodeStyle;
  colour?: 'auto' | 'always' | 'never';
  json?: boolean;
  target?: string;
}

export const listingDefaults = (): ListingSettings => ({ style: 'none', recurseLimit: true });

const UNICODE_STYLES = [
  'default',
  'locale',
  'show',
  'invalid',
  'hex',
  'escape',
  'highlight',
] as const;
const UNICODE_LETTERS = new Map([
  ['d', 'default'],
  ['l', 'locale'],
  ['s', 'show'],
  ['i', 'invalid'],
  ['x', 'hex'],
  ['e', 'escape'],
  ['h', 'highlight'],
]);

export const unicodeOption = (flags: string): Option<ListingSettings> => ({
  flags,
  help: `Show characters outside ASCII as: ${UNICODE_STYLES.join(', ')}`,
  apply(settings, value, spelling) {
    const style = choiceArgument(UNICODE_LETTERS.get(value) ?? value, spelling, UNICODE_STYLES);
    settings.unicode =
      style === 'default' || style === 'locale' || style === 'show' ? undefined : style;
  },
});

export const COLOUR_OPTION: Option<ListingSettings> = {
  flags: '--color[=WHEN]',
  help: 'Use colour: auto (on a terminal; the default), always or never',
  apply: (settings, value, spelling) =>
    (settings.colour = choiceArgument(value || 'always', spelling, ['auto', 'always', 'never'])),
};

export const LISTING_OPTIONS: readonly Option<ListingSettings>[] = [
  DEMANGLE_OPTION,
  ...recurseLimitOptions(false),
  toggle('--json', 'json', 'Print JSON, as docs/json.md describes it'),
  COLOUR_OPTION,
];

export async function createListing(settings: ListingSettings, context: Context): Promise<Listing> {
  const { style, recurseLimit, unicode, colour, json } = settings;
  const palette =
    json || colour === 'never' ? undefined : await context.palette(colour === 'always');
  return new Listing(
    context,
    { demangle: style === 'none' ? undefined : { style, recurseLimit }, unicode },
    palette,
  );
}

/** The files to read: with none named, `a.out`. */
export const inputPaths = (operands: string[]) => (operands.length > 0 ? operands : ['a.out']);

/** An argument of which only the first letter counts, in either case. */
export function byInitial<Choice extends string>(
  value: string,
  spelling: string,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find(([initial]) => initial === value[0]?.toLowerCase());
  return choiceArgument(choice ?? value, spelling, choices);
}

export const targetOption = (flags: string): Option<{ target?: string }> => ({
  flags,
  help: "Read files in this format, such as binary; 'objkit objdump -i' lists them",
  apply(settings, value) {
    if (value !== 'default' && !readableTargets().has(value)) {
      const near = closestMatch(value, readableTargets().keys());
      throw usageError(`unknown target '${value}'${near ? `; did you mean '${near}'?` : ''}`);
    }
    settings.target = value;
  },
});
