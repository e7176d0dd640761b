/** What benchmark cases share. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { firstDifference } from '../support/differential.js';
import { OBJKIT } from '../support/paths.js';
import { run } from '../support/run.js';

export const objkitCommand = (...args) => [process.execPath, OBJKIT, ...args];

export function inEmptyFolder(work) {
  const cwd = mkdtempSync(join(tmpdir(), 'objkit-bench-'));
  try {
    return work(cwd);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export function assertEqual(expected, actual) {
  const difference = firstDifference(expected, actual);
  if (difference) throw new Error(`objkit's result is wrong: ${difference}`);
}

/** The arguments that a compiler driver would give its linker, so that only the linker is timed. */
export function linkerArguments(driver, args, cwd) {
  const line = run(driver, ['-###', '-fno-use-linker-plugin', ...args], { cwd }).stderr.match(
    /^ \S*collect2 (.*)/m,
  )[1];
  return line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
}
