/** objcopy's options for sections. */
import { copyToSink } from '../../bytes/sink.js';
import type { AddressChange, SectionChange, SectionContents } from '../../edit/copy/options.js';
import { openSource } from '../../host/file-source.js';
import { replaceFile } from '../../host/replace-file.js';
import { SectionFlag } from '../../model/flags.js';
import {
  choiceArgument,
  integerArgument,
  pairArgument,
  powerOfTwoArgument,
  usageError,
} from '../options.js';
import { compressionArgument } from './compression.js';
import { listing, setting, type CopyOption, type ListOf } from './copy.js';

const FLAGS = {
  alloc: SectionFlag.Alloc,
  load: SectionFlag.Load,
  noload: SectionFlag.NeverLoad,
  readonly: SectionFlag.ReadOnly,
  debug: SectionFlag.Debugging,
  code: SectionFlag.Code,
  data: SectionFlag.Data,
  rom: 0,
  exclude: SectionFlag.Exclude,
  share: SectionFlag.Shared,
  contents: SectionFlag.HasContents,
  merge: SectionFlag.Merge,
  strings: SectionFlag.Strings,
};
const FLAG_NAMES = Object.keys(FLAGS) as (keyof typeof FLAGS)[];

/** A flag may be abbreviated, and in either case. */
function parseFlags(words: readonly string[], spelling: string): number {
  return words.reduce((flags, word) => {
    const name = FLAG_NAMES.find((each) => each.startsWith(word.toLowerCase())) ?? word;
    return flags | FLAGS[choiceArgument(name, spelling, FLAG_NAMES)];
  }, 0);
}

function change(
  flags: string,
  help: string,
  parse: (value: string, spelling: string) => SectionChange,
): CopyOption {
  const apply: CopyOption['apply'] = (settings, value, spelling) =>
    (settings.changeSections ??= []).push(parse(value, spelling));
  return { flags, help, apply };
}

function addressChange(flags: string, help: string, fields: ('vma' | 'lma')[]): CopyOption {
  return change(`${flags}=PATTERN{=,+,-}VALUE`, help, (text, spelling) => {
    const match = /^(.+?)(=)(.*)$/.exec(text) ?? /^(.+)([+-])(.*)$/.exec(text);
    if (!match) throw usageError(`option '${spelling}' needs =, + or - in '${text}'`);
    const [, pattern, sign, digits] = match;
    const value = integerArgument(digits, spelling);
    const address: AddressChange =
      sign === '=' ? { to: value } : { by: sign === '-' ? -value : value };
    return { pattern, ...Object.fromEntries(fields.map((field) => [field, address])) };
  });
}

function fromFile(flags: string, help: string, list: ListOf<SectionContents>): CopyOption {
  const apply: CopyOption['apply'] = (settings, text, spelling) => {
    const [name, path] = pairArgument(text, spelling);
    (settings[list] ??= []).push({ name, contents: openSource(path) });
  };
  return { flags, help, apply };
}

const CHANGES: readonly CopyOption[] = [
  change(
    '--set-section-flags=PATTERN=FLAGS',
    `Set flags: ${FLAG_NAMES.join(', ')}`,
    (text, spelling) => {
      const [pattern, flags] = pairArgument(text, spelling);
      return { pattern, flags: parseFlags(flags.split(','), spelling) };
    },
  ),
  change('--set-section-alignment=PATTERN=BYTES', "Set sections' alignment", (text, spelling) => {
    const [pattern, bytes] = pairArgument(text, spelling);
    return { pattern, alignment: powerOfTwoArgument(bytes, spelling) };
  }),
  addressChange('--adjust-section-vma, --change-section-address', 'Change both addresses', [
    'vma',
    'lma',
  ]),
  addressChange('--change-section-lma', "Change sections' load addresses", ['lma']),
  addressChange('--change-section-vma', "Change sections' run addresses", ['vma']),
];

export const SECTION_OPTIONS: readonly CopyOption[] = [
  listing('-j, --only-section=PATTERN', 'Copy only these sections', 'onlySections'),
  fromFile('--add-section=NAME=FILE', 'Add a section that holds FILE', 'addSections'),
  fromFile('--update-section=NAME=FILE', "Replace a section's contents", 'updateSections'),
  {
    flags: '--dump-section=NAME=FILE',
    help: "Write a section's contents to FILE",
    apply(settings, text, spelling) {
      const [name, path] = pairArgument(text, spelling);
      (settings.dumpSections ??= []).push({
        name,
        receive: (contents) => replaceFile(path, (sink) => copyToSink(contents, sink, 0)),
      });
    },
  },
  {
    flags: '--rename-section=OLD=NEW[,FLAGS]',
    help: 'Rename a section, and perhaps set its flags',
    apply(settings, text, spelling) {
      const [from, value] = pairArgument(text, spelling);
      const [to, ...words] = value.split(',');
      const flags = words.length > 0 ? parseFlags(words, spelling) : undefined;
      if (settings.renameSections?.some((other) => other.from === from))
        throw usageError(`section ${from} is renamed twice`);
      (settings.renameSections ??= []).push({ from, to, flags });
    },
  },
  ...CHANGES,
  setting('--prefix-sections=TEXT', 'Prefix every section', (text) => ({ prefixSections: text })),
  setting('--prefix-alloc-sections=TEXT', 'Prefix the sections that take memory', (text) => ({
    prefixAllocSections: text,
  })),
  setting('--add-gnu-debuglink=FILE', 'Link to a separate debug file', (path) => ({
    debugLink: openSource(path),
  })),
  setting(
    '--compress-debug-sections[=TYPE]',
    'Compress DWARF: zlib (the default), zlib-gabi, zlib-gnu, zstd or none',
    (type, spelling) => ({ compressDebugSections: compressionArgument(type || 'zlib', spelling) }),
  ),
  setting('--decompress-debug-sections', 'Decompress DWARF', { compressDebugSections: 'none' }),
];
