import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createObject, encodeArchive, encodeObject } from '../../dist/lib/index.js';
import { describeWith, workspace } from '../support/index.js';

const NAMES = 40;
const name = fc.nat(NAMES - 1).map((number) => `s${number}`);
const member = fc.record({
  defines: fc.uniqueArray(name, { minLength: 1, maxLength: 3 }),
  uses: fc.uniqueArray(fc.tuple(name, fc.constantFrom('global', 'global', 'weak')), {
    minLength: 2,
    maxLength: 5,
    selector: ([used]) => used,
  }),
});
const archive = fc.array(member, { minLength: 5, maxLength: 30, size: 'max' });

/** Definitions are weak, so that several members may have one. A local symbol marks the member. */
function encodeMember({ defines, uses }, mark) {
  const draft = createObject('elf64-x86-64');
  const section = draft.addSection('.text', { kind: 'code', contents: Uint8Array.of(0xc3) });
  draft.addSymbol(mark, { section, binding: 'local' });
  for (const defined of defines) draft.addSymbol(defined, { section, binding: 'weak' });
  for (const [used, binding] of uses)
    if (!defines.includes(used)) draft.addSymbol(used, { binding });
  return encodeObject(draft);
}

describeWith(['binutils'], 'archives', () => {
  it("give GNU ld's members in its order, alone, repeated and in groups", () => {
    const line = fc.constantFrom('a.a b.a', 'a.a b.a a.a', '--start-group a.a b.a --end-group');
    let extracted = 0;
    const property = fc.property(archive, archive, line, (first, second, inputs) => {
      const space = workspace();
      for (const [file, members] of Object.entries({ a: first, b: second })) {
        const named = members.map((each, at) => ({
          name: `${at}.o`,
          contents: encodeMember(each, `mark_${file}${at}`),
        }));
        space.write(`${file}.a`, encodeArchive(named));
      }
      const args = ['-r', '-u', first.at(-1).defines[0], ...inputs.split(' ')];
      space.check('ld.bfd', [...args, '-o', 'gnu']);
      expect(space.objkit(['ld', ...args, '-o', 'ours']).stderr).toBe('');
      const marks = (file) => space.check('nm', ['-nj', file]).match(/^mark_.*/gm);
      expect(marks('ours')).toEqual(marks('gnu'));
      extracted += marks('gnu').length;
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
    expect(extracted).toBeGreaterThan(100);
  });
});
