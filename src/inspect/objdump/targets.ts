/** objdump -i. */
import type { Printer } from '../../bytes/printer.js';
import { GNU_VERSION, VERSION } from '../../bytes/version.js';
import { readableTargets } from '../input/targets.js';

const TABLE_WIDTH = 80;

/** Lists each target with its families, and then the same as tables. */
export function printTargets(out: Printer): void {
  const targets = readableTargets();
  const families = [...new Set([...targets.values()].flatMap(({ family }) => family ?? []))];
  out.line(`BFD header file version (objkit ${VERSION}) ${GNU_VERSION}`);
  for (const [name, { endianness, family }] of targets) {
    const order = endianness ? `${endianness} endian` : 'endianness unknown';
    out.line(name).line(` (header ${order}, data ${order})`);
    for (const each of family ? [family] : families) out.line(`  ${each}`);
  }
  const margin = Math.max(...families.map(({ length }) => length));
  for (const names of wrapWords([...targets.keys()], TABLE_WIDTH - margin - 1)) {
    out.line().line(`${' '.repeat(margin)} ${names.join(' ')} `);
    for (const family of families) {
      const suits = (name: string) => (targets.get(name)?.family ?? family) === family;
      const cells = names.map((name) => (suits(name) ? name : '-'.repeat(name.length)));
      out.line(`${family.padStart(margin)} ${cells.join(' ')}`);
    }
  }
}

function wrapWords(words: readonly string[], width: number): string[][] {
  const lines: string[][] = [];
  for (const word of words) {
    const last = lines.at(-1);
    if (last && [...last, word].join(' ').length < width) last.push(word);
    else lines.push([word]);
  }
  return lines;
}
