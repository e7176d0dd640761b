import { spawn } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { describeWith, fixture, OBJKIT, ROOT, workspace } from '../support/index.js';

const OBJECT = fs.readFileSync(fixture('demo', 'greeting.o'));
const COFF_OBJECT = fs.readFileSync(fixture('demo', 'greeting.obj'));
const E_SHOFF = 0x28;
const NOBODY = 65534;

describeWith(['binutils', 'mingw'], 'a truncated file', () => {
  const { check, objkit, read, write } = workspace({ 'a.o': OBJECT, 'a.obj': COFF_OBJECT });
  const made = {
    'a.so': ['ld', '-shared', 'a.o', '-o', 'a.so'],
    'a.a': ['ar', 'rc', 'a.a', 'a.o'],
    'a.dll': ['x86_64-w64-mingw32-ld', '--shared', '--noinhibit-exec', 'a.obj', '-o', 'a.dll'],
  };
  const READERS = ['nm', 'objdump -x', 'size', 'objcopy', 'strip', 'identify'];

  it.each([
    ['a.o', [...READERS, 'addr2line 0 -e', 'ld -r -o out']],
    ['a.so', [...READERS, 'deps', 'ld -shared a.o -o out', 'winebuild --fixup-ctors']],
    ['a.obj', [...READERS, 'ld -m i386pep -r -o out', 'dlltool -z out']],
    ['a.dll', [...READERS, 'deps', 'winebuild --builtin']],
    ['a.a', [...READERS, 'ar t', 'ranlib', 'ld -r --whole-archive -o out']],
  ])('like %s is named, and gives status 1', (name, commands) => {
    if (made[name]) check(made[name][0], made[name].slice(1));
    const cut = read(name).subarray(0, read(name).length >> 1);
    const file = `cut-${name}`;
    write(file, cut);
    const outcomes = commands.map((command) => {
      const { status, stderr } = objkit([...command.split(' '), file]);
      return [command, status, /cut.*truncated/.test(stderr)];
    });
    expect(outcomes).toEqual(commands.map((command) => [command, 1, true]));
    expect(read(file)).toEqual(cut);
  });

  it('has one entry in JSON, and one message', () => {
    write('cut.obj', COFF_OBJECT.subarray(0, -60));
    const { stdout, stderr } = objkit(['objdump', '--json', '-ft', 'cut.obj']);
    expect(JSON.parse(stdout)).toMatchObject([{ format: 'coff', errors: [{ code: 'truncated' }] }]);
    expect(objkit(['objdump', '-ft', 'cut.obj']).stderr).toBe(stderr);
  });
});

describe('standard input that cannot be read', () => {
  it.each(['c++filt', 'ar -M'])('is reported by %s', (command) => {
    const script = `"$0" "$1" ${command} < .`;
    const { status, stderr } = workspace().run('sh', ['-c', script, process.execPath, OBJKIT]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/standard input: .* directory\n$/)]);
  });
});

describe('a file over 4 GiB', () => {
  it('is listed like a small one', () => {
    const { objkit, path } = workspace({ 'small/a.o': OBJECT });
    // Every section, and their table, lie past a hole.
    const shift = 5n << 30n;
    const moved = Buffer.from(OBJECT);
    const table = Number(moved.readBigUInt64LE(E_SHOFF));
    const fields = [E_SHOFF];
    for (let header = table + 64; header < moved.length; header += 64) fields.push(header + 24);
    for (const at of fields) moved.writeBigUInt64LE(moved.readBigUInt64LE(at) + shift, at);
    const descriptor = fs.openSync(path('a.o'), 'w');
    for (const at of [0, Number(shift)]) fs.writeSync(descriptor, moved, 0, moved.length, at);
    fs.closeSync(descriptor);

    for (const command of ['nm', 'size', 'objdump -drst']) {
      const args = [...command.split(' '), 'a.o'];
      expect(objkit(args)).toEqual({ ...objkit(args, { cwd: path('small') }), status: 0 });
    }
    expect(objkit(['objdump', '-h', 'a.o']).stdout).toMatch(/\.text .* 140000040 /);
  });
});

describe.skipIf(process.platform === 'win32')('the old file stays whole', () => {
  const FILES = { 'a.o': OBJECT, large: new Uint8Array(1 << 20) };
  const GROW = [process.execPath, OBJKIT, 'objcopy', '--add-section', '.large=large', 'a.o'];

  it('when there is no room for the new one', () => {
    const { cwd, read, run } = workspace(FILES);
    const { status, stderr } = run('sh', ['-c', 'ulimit -f 16; exec "$@"', 'sh', ...GROW]);
    expect([status, stderr]).toEqual([1, 'objkit objcopy: a.o: File too large\n']);
    expect(read('a.o')).toEqual(OBJECT);
    expect(fs.readdirSync(cwd).sort()).toEqual(['a.o', 'large']);
  });

  it('in a read-only folder', () => {
    const { cwd, path, read, run } = workspace(FILES);
    // Root may write anywhere, so it runs a copy of the command as someone else.
    fs.cpSync(join(ROOT, 'dist/cli/objcopy.cjs'), path('cli/objcopy.cjs'));
    fs.cpSync(join(ROOT, 'dist/toolchain/objcopy'), path('toolchain/objcopy'));
    for (const name of fs.readdirSync(cwd, { recursive: true })) fs.chmodSync(path(name), 0o755);
    fs.chmodSync(cwd, 0o555);
    const user = process.getuid() === 0 ? { uid: NOBODY } : {};
    const { status, stderr } = run(process.execPath, ['toolchain/objcopy', '-S', 'a.o'], user);
    fs.chmodSync(cwd, 0o755);
    expect([status, stderr]).toEqual([1, 'objkit objcopy: a.o: Permission denied\n']);
    expect(read('a.o')).toEqual(OBJECT);
  });

  it('when the writer is killed', async () => {
    const { cwd, read } = workspace(FILES);
    const script = `
      import { writeSync } from 'node:fs';
      import { writeFile } from ${JSON.stringify(join(ROOT, 'dist/lib/node.js'))};
      writeFile('a.o', (sink) => {
        sink.write(0, new Uint8Array(1 << 20));
        writeSync(1, 'half way');
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000);
      });`;
    const writer = spawn(process.execPath, ['--input-type=module', '-e', script], { cwd });
    await once(writer.stdout, 'data');
    writer.kill('SIGKILL');
    expect(await once(writer, 'exit')).toEqual([null, 'SIGKILL']);
    expect(read('a.o')).toEqual(OBJECT);
  });
});
