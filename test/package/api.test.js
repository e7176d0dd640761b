import { cpSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { check, ROOT, workspace } from '../support/index.js';
import { Api } from './api.js';

const tool = (name) => join(ROOT, 'node_modules/.bin', name);

describe('the package', () => {
  const copy = workspace();
  let api;

  beforeAll(() => {
    for (const part of ['bin', 'dist/cli', 'dist/lib', 'LICENSE'])
      cpSync(join(ROOT, part), copy.path(part), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), copy.path('node_modules'));
    // Without its scripts, so that packing it does not build it again.
    copy.write(
      'package.json',
      JSON.stringify({ ...JSON.parse(check('npm', ['pkg', 'get'], { cwd: ROOT })), scripts: {} }),
    );
    check(tool('tsc'), ['--emitDeclarationOnly', '--outDir', copy.path('dist/types')], {
      cwd: ROOT,
    });
    api = new Api(copy.path('dist/types'));
  });

  it('has the API of the snapshot; after a deliberate change, `vitest -u` updates that', async () => {
    await expect(api.describe()).toMatchFileSnapshot('api.txt');
  });

  it('spells out its types, and infers none from a schema or a table', () => {
    expect(api.declaringFiles).toContain('formats/elf/native.d.ts');
    expect(api.declaringFiles.filter((file) => /^bytes\/(record|fields)\./.test(file))).toEqual([]);
    expect(api.leakedValues).toEqual([]);
  });

  it("needs no other package's types, typed-binary's included", () => {
    expect(api.loadedFiles.filter((file) => file.startsWith('..'))).toEqual([]);
    expect(api.errors).toEqual([]);
  });

  it('shows users every member of the native unions', () => {
    const sources = readdirSync(copy.path('dist/types'), { recursive: true });
    const joinsUnion = (file) =>
      file.endsWith('.d.ts') && copy.read(`dist/types/${file}`).includes('declare module');
    expect(api.declaringFiles).toEqual(expect.arrayContaining(sources.filter(joinsUnion)));
  });

  it('documents all that it declares', () => {
    expect(api.undocumented).toEqual([]);
  });

  it('is laid out as every resolver expects', () => {
    expect(copy.check(tool('publint'), ['--strict'])).toContain('All good');
    expect(copy.run(tool('attw'), ['--pack', '--profile', 'esm-only'])).toMatchObject({
      status: 0,
    });
  });
});
