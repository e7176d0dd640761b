import { objkit, run } from './run.js';

const CONTEXT_LINES = 2;

/** Describes the first line on which two outputs differ; nothing if they are equal. */
export function firstDifference(expected, actual) {
  if (expected === actual) return undefined;
  const [theirs, ours] = [expected.split('\n'), actual.split('\n')];
  let line = 0;
  while (theirs[line] === ours[line]) line++;
  const show = (text) => (text === undefined ? '(end of output)' : JSON.stringify(text));
  return [
    `line ${line + 1} differs`,
    ...theirs
      .slice(Math.max(0, line - CONTEXT_LINES), line)
      .map((text) => `         ${show(text)}`),
    `  GNU    ${show(theirs[line])}`,
    `  objkit ${show(ours[line])}`,
  ].join('\n');
}

/**
 * Runs a command of objkit and the GNU tool of that name (or `options.reference`), and describes
 * the first difference in standard output or exit status; nothing if there is none. Where GNU's
 * tools fail with some other status, objkit's have 1.
 */
export function differenceFromGnu(command, args, { reference = command, ...options } = {}) {
  // Latin-1 keeps every byte.
  const settings = { ...options, encoding: 'latin1' };
  const expected = run(reference, args, settings);
  const actual = objkit([command, ...args], settings);
  const difference =
    firstDifference(expected.stdout, actual.stdout) ??
    (Math.min(expected.status, 1) !== actual.status &&
      `GNU ended with ${expected.status}, objkit with ${actual.status}`);
  return difference
    ? `${command} ${args.join(' ').slice(0, 300)}: ${difference}\n${actual.stderr}`
    : undefined;
}

/** Fails the test with the first difference. */
export function expectSameAsGnu(command, args, options) {
  const difference = differenceFromGnu(command, args, options);
  if (difference) throw new Error(difference);
}
