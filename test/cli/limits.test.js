/** Small inputs that ask for a great deal. */
import { readFileSync, truncateSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { link, objcopy } from '../../dist/lib/index.js';
import { memoryFiles } from '../../src/bytes/portable.js';
import { configuredLibraryFolders } from '../../src/formats/ld-so/conf.js';
import { describeWith, fixture, workspace } from '../support/index.js';

const demo = (name) => readFileSync(fixture('demo', name));
const OBJECT = demo('greeting.o');
const COFF_FIRST_SECTION = { size: 20 + 16, pointer: 20 + 20 };

/** Files 0 to 30, of which each but the last names the next twice. */
const doubling = (name) =>
  Object.fromEntries(
    Array.from({ length: 31 }, (_, at) => [at, at < 30 ? name(at + 1).repeat(2) : ' ']),
  );

describe('a limit stops', () => {
  it('response files that multiply', () => {
    const { objkit } = workspace(doubling((next) => `@${next} `));
    expect(objkit(['nm', '@0']).stderr).toMatch(/\d+: more than 2000 response files/);
  });

  it('scripts that multiply', () => {
    const { objkit } = workspace(doubling((next) => `INPUT(${next}) `));
    expect(objkit(['ld', '0']).stderr).toMatch(/\d+: more than 10000 scripts/);
  });

  it('a chain of includes in ld.so.conf', () => {
    const names = ['ld.so.conf', ...Array(40).keys()];
    const chain = names.map((name, next) => [`/etc/${name}`, Buffer.from(`include ${next}`)]);
    const files = memoryFiles(Object.fromEntries(chain));
    expect(() => configuredLibraryFolders(files)).toThrow('includes nest more than 32 deep');
  });

  it.each([
    ['greeting.o', 'elf_x86_64'],
    ['greeting.obj', 'i386pep'],
  ])('the link of a %s of 4 GiB', (name, emulation) => {
    const { objkit, path } = workspace({ huge: demo(name) });
    truncateSync(path('huge'), 2 ** 32);
    expect(objkit(['ld', '-m', emulation, '-r', 'huge'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('huge: an object to link must be under 4 GiB'),
    });
  });

  it('a text that no string could hold', () => {
    const { objkit, path } = workspace({ huge: '' });
    truncateSync(path('huge'), 2 ** 30);
    expect(objkit(['nm', '@huge']).stderr).toContain(
      'huge: a text of 1073741824 bytes is too large',
    );
  });
});

describe('a script', () => {
  it('may have a rule for each of very many functions', () => {
    const rule = (_, at) => `*(.text._ZN4some${at}functionWithALongNameEPKcm)`;
    const rules = Array.from({ length: 150_000 }, rule).join('\n');
    const { objkit } = workspace({ 'a.o': OBJECT, 'a.ld': `SECTIONS { .text : { ${rules} } }` });
    expect(objkit(['ld', '-r', '-T', 'a.ld', 'a.o'])).toMatchObject({ status: 0, stderr: '' });
  });
});

describe('an output in memory', () => {
  const messages = (request, files) =>
    link(request, files).diagnostics.flatMap((each) =>
      each.severity === 'error' ? each.message : [],
    );

  it.each([
    ['a gap', '.data : { LONG(0) . += 0x40000000; LONG(0) }', /padding/],
    ['a fill', '.text : { *(.text) . += 0x40000000; } =0xcc', /padding/],
    ['its size', '.data : { LONG(0) . += 0x1000000000; LONG(0) }', /too large to make in memory/],
  ])('is refused for %s', (_, section, reason) => {
    const files = { 'a.o': OBJECT, 'a.ld': Buffer.from(`SECTIONS { ${section} }`) };
    const request = { inputs: ['a.o', { kind: 'script', path: 'a.ld' }], output: 'out' };
    expect(messages(request, files)).toEqual([expect.stringMatching(reason)]);
  });

  it('is refused for a COFF section that has a size and no bytes', () => {
    const object = demo('greeting.obj');
    object.writeUInt32LE(2 ** 30, COFF_FIRST_SECTION.size);
    object.writeUInt32LE(0, COFF_FIRST_SECTION.pointer);
    const request = { inputs: ['a.obj'], output: 'out', emulation: 'i386pep' };
    expect(messages(request, { 'a.obj': object })).toEqual([expect.stringMatching(/padding/)]);
  });

  it('is refused for records that lie far apart', () => {
    const records = Buffer.from('S3060000000001F8\nS3064000000001B8\n');
    expect(() => objcopy(records, { outputTarget: 'binary' })).toThrow(
      expect.objectContaining({ code: 'limit' }),
    );
  });
});

describeWith(['make'], 'a dependency file', () => {
  it('refuses a name with a line break', () => {
    const { objkit } = workspace({ 'a\nb.o': OBJECT });
    const { status, stderr } = objkit(['ld', '-shared', 'a\nb.o', '--dependency-file=out.d']);
    expect([status, stderr]).toEqual([1, expect.stringContaining('cannot hold the name')]);
  });

  it('names its inputs so that make finds them', () => {
    const name = 'é #1: $x.o';
    const { check, objkit, write } = workspace({ [name]: OBJECT });
    objkit(['ld', '-shared', name, '-o', 'out', '--dependency-file', 'out.d']);
    write('Makefile', 'include out.d\nout: ; $(info $<)\n');
    expect(check('make', ['-sB', 'out'])).toBe(`${name}\n`);
  });
});
