/** Option tables. A command declares each option once; parsing, help and completion read it. */
import { ObjkitError } from '../bytes/error.js';
import { parseCInteger } from '../bytes/numbers.js';
import { closestMatch } from '../bytes/suggest.js';

export interface Option<Settings> {
  /**
   * Its spellings as help shows them, the last one with the argument if it takes one:
   * `-a, --all`, `-o, --output=FILE`, `-z KEYWORD`, `-C, --demangle[=STYLE]`. An optional argument
   * must be attached, and only the spelling that shows it takes it.
   */
  readonly flags: string;
  readonly help: string;
  /** `value` is empty if there is no argument. `spelling` is the one used, with its dashes. */
  apply(settings: Settings, value: string, spelling: string): void;
}

/** The settings that can hold a `Value`. */
export type KeysFor<Settings, Value> = {
  [Key in keyof Settings]-?: Value extends Settings[Key] ? Key : never;
}[keyof Settings];

/** An option that turns a setting on. */
export function toggle<Key extends string>(
  flags: string,
  key: Key,
  help: string,
): Option<Partial<Record<Key, boolean>>> {
  return { flags, help, apply: (settings) => (settings[key] = true) };
}

/** An option that gives settings fixed values. */
export function setTo<Settings extends object>(
  flags: string,
  help: string,
  values: Partial<Settings>,
): Option<Settings> {
  return { flags, help, apply: (settings) => Object.assign(settings, values) };
}

/** An option that stores its argument. */
export function store<Key extends string>(
  flags: string,
  key: Key,
  help: string,
): Option<Partial<Record<Key, string>>> {
  return { flags, help, apply: (settings, value) => (settings[key] = value) };
}

/** An option that is accepted and has no effect, for a reason that help gives. */
export function ignored(flags: string, reason: string): Option<unknown> {
  return { flags, help: `No effect: ${reason}`, apply() {} };
}

/** An option of the GNU tool that objkit knows and does not offer. */
export function refused(flags: string, reason: string): Option<unknown> {
  return {
    flags,
    help: `Not supported: ${reason}`,
    apply(_settings, _value, spelling) {
      throw usageError(`option '${spelling}' is not supported: ${reason}`);
    },
  };
}

export interface Spelling<Settings> {
  /** With its dashes. */
  readonly text: string;
  readonly argument: 'none' | 'required' | 'optional';
  readonly option: Option<Settings>;
}

export function spellingsOf<Settings>(option: Option<Settings>): Spelling<Settings>[] {
  const words = option.flags.split(', ');
  const required = /^[^[]*[= ]/.test(words[words.length - 1]);
  return words.map((word) => ({
    text: word.replace(/[[= ].*/, ''),
    argument: required ? 'required' : word.includes('[') ? 'optional' : 'none',
    option,
  }));
}

export function usageError(reason: string): ObjkitError {
  return new ObjkitError('usage', reason);
}

export const withoutDashes = (spelling: string): string => spelling.replace(/^--?/, '');

/** The error for an unknown option, which suggests the closest of the `known` spellings. */
export function unrecognizedOption(typed: string, known: readonly string[]): ObjkitError {
  const byName = new Map(known.map((text) => [withoutDashes(text), text]));
  const near = typed.length > 2 && closestMatch(withoutDashes(typed), byName.keys());
  const hint = near ? `; did you mean '${byName.get(near)}'?` : '';
  return usageError(`unrecognized option '${typed}'${hint}`);
}

/** An option's argument as an integer in C's notation. */
export function integerArgument(value: string, spelling: string): bigint {
  const integer = parseCInteger(value);
  if (integer === undefined)
    throw usageError(`option '${spelling}' needs a number, not '${value}'`);
  return integer;
}

/** An option's argument, which must be a power of two. */
export function powerOfTwoArgument(value: string, spelling: string): number {
  const integer = integerArgument(value, spelling);
  if (integer > 0n && (integer & (integer - 1n)) === 0n) return Number(integer);
  throw usageError(`option '${spelling}' needs a power of two, not '${value}'`);
}

/** An option's `NAME=VALUE`, split at its first `=`. */
export function pairArgument(text: string, spelling: string): [name: string, value: string] {
  const at = text.indexOf('=');
  if (at < 1) throw usageError(`option '${spelling}' needs NAME=VALUE, not '${text}'`);
  return [text.slice(0, at), text.slice(at + 1)];
}

/** An option's argument, which must be one of `choices`. */
export function choiceArgument<const Choice extends string>(
  value: string,
  spelling: string,
  choices: readonly Choice[],
): Choice {
  const choice = choices.find((candidate) => candidate === value);
  if (choice !== undefined) return choice;
  throw usageError(`option '${spelling}' takes one of ${choices.join(', ')}; not '${value}'`);
}
