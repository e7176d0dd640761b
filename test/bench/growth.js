/**
 * `npm run bench:growth` shows how time and memory grow when an input has ten times the objects,
 * symbols, sections or archive members. It exits with 1 if either grows more than twelvefold.
 */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { check } from '../support/run.js';
import setup from '../support/setup.js';
import { measure } from './measure.js';
import { inEmptyFolder, objkitCommand } from './support.js';

setup();
const { createObject, encodeObject } = await import('objkit');

const FACTOR = 10;
const MOST_GROWTH = 12;
const ROUNDS = 3;
const JMP = [0xe9, 0, 0, 0, 0];
const EMULATIONS = { 'elf64-x86-64': 'elf_x86_64', 'pe-x86-64': 'i386pep' };

/** An object with some of `count` functions, each of which jumps to the one after it. */
function ringOfFunctions(target, { from, to, count, sectionEach }) {
  const object = createObject(target);
  const shared = sectionEach ? undefined : object.addSection('.text', { kind: 'code' });
  const prefix = target.startsWith('pe') ? '.text$f' : '.text.f';
  const symbols = new Map();
  for (let at = from; at < to; at++) {
    const section = shared ?? object.addSection(prefix + at, { kind: 'code' });
    symbols.set(at, object.addSymbol(`f${at}`, { section, value: section.append(JMP) }));
  }
  for (const [at, { section, value }] of symbols) {
    const next = (at + 1) % count;
    const symbol = symbols.get(next) ?? object.addSymbol(`f${next}`);
    section.addRelocation({ offset: Number(value) + 1, symbol, type: 'pc32', addend: -4 });
  }
  return encodeObject(object);
}

function oneObject(cwd, target, count, sectionEach) {
  const bytes = ringOfFunctions(target, { from: 0, to: count, count, sectionEach });
  writeFileSync(join(cwd, 'all.o'), bytes);
  return ['all.o'];
}

function manyObjects(cwd, target, count) {
  return Array.from({ length: count }, (_, at) => {
    writeFileSync(join(cwd, `${at}.o`), ringOfFunctions(target, { from: at, to: at + 1, count }));
    return `${at}.o`;
  });
}

/** The members are in the worst order: each needs the one before it. */
function oneArchive(cwd, target, count) {
  const [node, ...args] = objkitCommand('ar', 'rcs', 'all.a');
  check(node, [...args, ...manyObjects(cwd, target, count).reverse()], { cwd });
  return ['all.a'];
}

const SHAPES = [
  { name: 'objects', count: 2000, make: manyObjects },
  { name: 'symbols', count: 50_000, make: (...args) => oneObject(...args, false) },
  { name: 'sections', count: 10_000, make: (...args) => oneObject(...args, true) },
  { name: 'members', count: 2000, make: oneArchive },
];

function commandsFor(target, files) {
  const commands = {
    ld: ['ld', '-m', EMULATIONS[target], '-u', 'f0', '-e', 'f0', ...files, '-o', 'ld.out'],
    nm: ['nm', ...files],
    objdump: ['objdump', '-dr', ...files],
    ...(files.length === 1 && { objcopy: ['objcopy', '-g', files[0], 'objcopy.out'] }),
    ...(files[0].endsWith('.o') && { ar: ['ar', 'rcs', 'ar.out', ...files] }),
  };
  return Object.fromEntries(
    Object.entries(commands).map(([name, args]) => [name, objkitCommand(...args)]),
  );
}

/** Every function must be in what was listed or written. */
function verify({ name, outputPath }, cwd, count) {
  const isListing = name === 'nm' || name === 'objdump';
  const text = isListing
    ? readFileSync(outputPath, 'utf8')
    : check('llvm-nm-19', [`${name}.out`], { cwd });
  const found = text.match(/ T f\d+$|<f\d+>:$/gm)?.length;
  if (found !== count) throw new Error(`${name} has ${found} of ${count} functions`);
}

function measureShape({ make }, target, count) {
  return inEmptyFolder((cwd) => {
    const results = measure(commandsFor(target, make(cwd, target, count)), cwd, ROUNDS);
    for (const result of results) verify(result, cwd, count);
    return results;
  });
}

for (const target of Object.keys(EMULATIONS)) {
  for (const shape of SHAPES) {
    const counts = [shape.count, shape.count * FACTOR];
    console.log(`${target}: ${counts.join(' to ')} ${shape.name}`);
    const [small, large] = counts.map((count) => measureShape(shape, target, count));
    large.forEach(({ name, seconds, megabytes }, at) => {
      const [time, memory] = [seconds / small[at].seconds, megabytes / small[at].megabytes];
      console.log(
        `  ${name.padEnd(8)} time ×${time.toFixed(1)} to ${seconds.toFixed(2)} s, memory ×${memory.toFixed(1)} to ${megabytes.toFixed(0)} MB`,
      );
      if (Math.max(time, memory) > MOST_GROWTH) process.exitCode = 1;
    });
  }
}
