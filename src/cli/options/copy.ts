/** The options that objcopy and strip share. */
import type { CopyOptions } from '../../edit/copy/options.js';
import { allVariants } from '../../formats/writers.js';
import { Reply } from '../help.js';
import { ignored, refused, type KeysFor, type Option } from '../options.js';

export interface CopySettings extends CopyOptions {
  /** From `--set-start`, and from the later of `--change-start` and `--change-addresses`. */
  setStart?: bigint;
  changeStart?: bigint;
  preserveDates?: boolean;
  verbose?: boolean;
}

export type CopyOption = Option<CopySettings>;

/** The settings that are lists of `Item`. */
export type ListOf<Item> = KeysFor<CopySettings, Item[]>;

/** An option whose effect is to set some settings, perhaps from its argument. */
export function setting(
  flags: string,
  help: string,
  change: CopySettings | ((value: string, spelling: string) => CopySettings),
): CopyOption {
  const apply: CopyOption['apply'] = (settings, value, spelling) =>
    Object.assign(settings, typeof change === 'function' ? change(value, spelling) : change);
  return { flags, help, apply };
}

/** An option that adds its argument to a list. */
export function listing(flags: string, help: string, list: ListOf<string>): CopyOption {
  return { flags, help, apply: (settings, name) => (settings[list] ??= []).push(name) };
}

const targetNames = () => [...new Set(allVariants().map(({ name }) => name))];
const named = (target: string) => (target === 'default' ? targetNames()[0] : target);

/** Build systems look for this line to learn what the tool can write. */
export const supportedTargets = (command: string) =>
  `${command}: supported targets: ${targetNames().join(' ')}`;

export const COPY_OPTIONS: readonly CopyOption[] = [
  setting('-I, --input-target=NAME', 'Read the input as NAME', (name) => ({ inputTarget: name })),
  setting('-O, --output-target=NAME', 'Write a NAME file', (name) => ({
    outputTarget: named(name),
  })),
  setting('-F, --target=NAME', 'Both -I and -O', (name) => ({
    inputTarget: name,
    outputTarget: named(name),
  })),
  setting('-p, --preserve-dates', "Give the output the input's times", { preserveDates: true }),
  setting('-D, --enable-deterministic-archives', "Zero members' dates and owners (the default)", {
    keepMemberStatus: false,
  }),
  setting('-U, --disable-deterministic-archives', "Keep members' dates and owners", {
    keepMemberStatus: true,
  }),
  listing('-R, --remove-section=PATTERN', 'Remove sections', 'removeSections'),
  listing('--keep-section=PATTERN', 'Keep sections that would go', 'keepSections'),
  listing('--remove-relocations=PATTERN', "Remove sections' relocations", 'removeRelocations'),
  setting('--strip-dwo', 'Remove the .dwo sections', { strip: 'dwo' }),
  setting('--strip-unneeded', 'Remove the symbols that linking does not need', {
    strip: 'unneeded',
  }),
  setting('--only-keep-debug', 'Make a separate debug file', { strip: 'non-debug' }),
  listing('-N, --strip-symbol=NAME', 'Remove a symbol', 'stripSymbols'),
  listing('-K, --keep-symbol=NAME', 'Keep a symbol that would go', 'keepSymbols'),
  setting('--keep-file-symbols', 'Keep the names of source files', { keepFileSymbols: true }),
  setting('--keep-section-symbols', 'Keep section symbols', { keepSectionSymbols: true }),
  setting('-w, --wildcard', 'Symbol names are patterns', { wildcard: true }),
  setting('-x, --discard-all', 'Remove local symbols', { discard: 'all' }),
  setting('-X, --discard-locals', "Remove the compiler's local labels", { discard: 'labels' }),
  refused('-M, --merge-notes', 'notes are kept as they are'),
  ignored('--no-merge-notes', 'notes are kept as they are'),
  setting('-v, --verbose', 'Name each file', { verbose: true }),
  {
    flags: '--info',
    help: 'List the targets that can be written',
    apply() {
      throw new Reply(targetNames().join('\n'));
    },
  },
];
