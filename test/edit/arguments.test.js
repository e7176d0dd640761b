/** A caller's mistakes are named, where they could have hung or spoilt the output silently. */
import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import {
  createImportLibrary,
  createObject,
  encodeArchive,
  encodeObject,
  objcopy,
  openArchive,
  openObject,
  parseDef,
} from '../../src/index.js';

function build(target, fill) {
  const draft = createObject(target);
  fill(draft);
  return encodeObject(draft);
}

const OBJECT = build('elf64-x86-64', (draft) =>
  draft.addSection('.data', { contents: new Uint8Array(8) }),
);
const usage = (text) =>
  expect.objectContaining({ code: 'usage', message: expect.stringContaining(text) });

describe('bytes', () => {
  it('may come from another realm', () => {
    expect(openObject(runInNewContext('Uint8Array').from(OBJECT)).format).toBe('elf');
  });

  it.each([['a.o'], [new ArrayBuffer(8)], [new Uint32Array(8)]])('are not %o', (input) => {
    expect(() => openObject(input)).toThrow(usage('Uint8Array'));
    expect(() => objcopy(input)).toThrow(usage('Uint8Array'));
  });
});

describe.each(['elf32-i386', 'pe-i386'])('a draft for %s', (target) => {
  it('cuts contents to the size that is given with them', () => {
    const contents = new Uint8Array(200).fill(7);
    const bytes = build(target, (draft) => draft.addSection('.a', { contents, size: 2 }));
    expect([...openObject(bytes).sections.find('.a').contents()]).toEqual([7, 7]);
  });

  it.each([
    ['kind of a section', (draft) => draft.addSection('.a', { kind: 'text' })],
    ['size of a section', (draft) => draft.addSection('.a', { kind: 'bss', size: -1 })],
    ['not a power of two', (draft) => draft.addSection('.a', { alignment: 3 })],
    ['section of a symbol', (draft) => draft.addSymbol('a', { section: '.text' })],
    ['binding of a symbol', (draft) => draft.addSymbol('a', { binding: 'extern' })],
    ['has a NUL', (draft) => draft.addSymbol('a\0b')],
    ['does not fit', (draft) => draft.addSymbol('a', { section: 'absolute', value: 1n << 33n })],
    [
      'relocation UNKNOWN',
      (draft) =>
        draft
          .addSection('.a', { size: 4 })
          .addRelocation({ offset: 0, type: 70_000, symbol: draft.addSymbol('a') }),
    ],
    ['only a getter', (draft) => (draft.target = createObject('elf64-x86-64').target)],
  ])('refuses with "%s"', (message, fill) => {
    expect(() => build(target, fill)).toThrow(message);
  });
});

it.each([
  [{ strip: 'everything' }, 'strip mode'],
  [{ compressDebugSections: 'gzip' }, 'compression'],
  [{ reverseBytes: -1 }, 'bytes to reverse'],
  [{ interleave: { breadth: 0, first: 0, width: 1 } }, 'interleave breadth'],
])('objcopy refuses %j', (options, message) => {
  expect(() => objcopy(OBJECT, options)).toThrow(usage(message));
});

it("keeps members whose names look like an archive's own", () => {
  const names = ['__.SYMDEF', '__.SYMDEF.o', '#1/3', '/'];
  for (const name of names) {
    const [member] = openArchive(encodeArchive([{ name, contents: OBJECT }]));
    expect(member).toMatchObject({ name, size: OBJECT.length });
  }
});

it('makes an import library only for a named DLL and a known machine', () => {
  expect(() => createImportLibrary(parseDef('EXPORTS f'), 'i386')).toThrow(usage('name the DLL'));
  expect(() => createImportLibrary(parseDef('LIBRARY a'), 'aarch64')).toThrow(usage('machine'));
});
