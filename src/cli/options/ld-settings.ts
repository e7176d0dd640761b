/** The state of ld's command line as it is read, and builders for the rows of its option tables. */
import type { ElfOptions } from '../../link/elf/options.js';
import type { LinkOptions } from '../../link/link.js';
import type { CommonOptions, InputMode, LinkInput } from '../../link/options.js';
import type { PeOptions } from '../../link/pe/options.js';
import type { KeysFor, Option } from '../options.js';

export interface LdSettings {
  readonly options: LinkOptions;
  /** What the options so far say about the next input. */
  mode: InputMode;
  readonly savedModes: InputMode[];
  /** The groups that are open, the outermost first. */
  readonly open: { kind: 'group' | 'lazy'; inputs: LinkInput[] }[];
  /** What to print before linking: 1 is the version, and 2 the emulations too. */
  banner: number;
  printSysroot: boolean;
  forceExeSuffix: boolean;
  showWarnings: boolean;
  /** Whether unresolved symbols that are reported are errors. */
  unresolvedAreErrors: boolean;
}

export type LdOption = Option<LdSettings>;

export function addInput({ open, options }: LdSettings, input: LinkInput): void {
  (open.at(-1) ?? options).inputs.push(input);
}

/** Notes each use of options that belong to one format, since the format is known only later. */
export function onlyFor(format: 'elf' | 'pe', options: readonly LdOption[]): LdOption[] {
  return options.map((option) => ({
    ...option,
    apply(settings, value, spelling) {
      settings.options.spellings[format].push(spelling);
      option.apply(settings, value, spelling);
    },
  }));
}

/** Builders of the usual kinds of row, for one group of the link's options. */
function rowsFor<Group>(select: (options: LinkOptions) => Group) {
  const custom = (
    flags: string,
    help: string,
    apply: (group: Group, value: string, spelling: string) => void,
  ): LdOption => ({
    flags,
    help,
    apply: ({ options }, value, spelling) => apply(select(options), value, spelling),
  });
  const set = <Key extends keyof Group>(flags: string, help: string, key: Key, value: Group[Key]) =>
    custom(flags, help, (group) => (group[key] = value));
  return {
    custom,
    set,
    /** Stores the argument. */
    text: (flags: string, help: string, key: KeysFor<Group, string>) =>
      custom(flags, help, (group, value) => ((group[key] as string) = value)),
    /** Adds the argument to a list, split at `separator` if one is given. */
    list: (flags: string, help: string, key: KeysFor<Group, string[]>, separator?: RegExp) =>
      custom(flags, help, (group, value) =>
        (group[key] as string[]).push(...(separator ? value.split(separator) : [value])),
      ),
    /** `--NAME` and `--no-NAME`. */
    toggle: (name: string, help: string, key: KeysFor<Group, boolean>) => [
      set(`--${name}`, help, key, true as Group[typeof key]),
      set(`--no-${name}`, `Undo --${name}`, key, false as Group[typeof key]),
    ],
  };
}

export const common = rowsFor<CommonOptions>((options) => options);
export const elf = rowsFor<ElfOptions>((options) => options.elf);
export const pe = rowsFor<PeOptions>((options) => options.pe);
