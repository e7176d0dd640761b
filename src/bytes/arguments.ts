/** Checks of a library caller's arguments, for the mistakes that would otherwise spoil a file silently. */
import { ObjkitError } from './error.js';

/** Throws unless `value` is left out, or is one of `choices`. */
export function checkChoice<T extends string>(
  what: string,
  value: T | undefined,
  choices: readonly T[],
): void {
  if (value === undefined || choices.includes(value)) return;
  throw new ObjkitError('usage', `the ${what} must be one of ${choices.join(', ')}, not ${value}`);
}

/** Throws unless `value` is left out, or is a whole number from `least` up. */
export function checkCount(what: string, value: number | undefined, least = 0): void {
  if (value === undefined || (Number.isInteger(value) && value >= least)) return;
  throw new ObjkitError(
    'usage',
    `the ${what} must be a whole number from ${least} up, not ${value}`,
  );
}

/** Returns `name`, unless a string table would cut it short. */
export function checkedName(name: string): string {
  if (!name.includes('\0')) return name;
  throw new ObjkitError('usage', `the name ${JSON.stringify(name)} has a NUL in it`);
}
