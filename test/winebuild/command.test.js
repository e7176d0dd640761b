import { beforeAll, expect, it } from 'vitest';
import { describeWith, workspace } from '../support/index.js';
import { WINEBUILD } from './support.js';

describeWith(['gcc', 'multilib', 'winegcc'], 'the winebuild command', () => {
  const here = workspace({
    'main.c':
      'int Used(); __attribute__((weak)) int Weak(); int main() { return Used() + Weak(); }',
    'used.c': 'int First(), Inner(); int Used() { return First() + Inner(); }',
    'inner.c': 'int Second(); int Inner() { return Second(); }',
    'extra.c': 'int Third(); int Extra() { return Third(); }',
    'api.spec': ['First', 'Second', 'Third', 'Weak'].map((name) => `@ cdecl ${name}()\n`).join(''),
    'libdata.def': 'EXPORTS\nUsed DATA\n',
    'libidle.def': 'EXPORTS\nIdle\n',
    'forward.spec': '@ cdecl Far() idle.Gone',
    'undefined.spec': '\n@ cdecl Nowhere()',
    'import.spec': '@ cdecl -import Nowhere()',
    'syscall.spec': '@ stdcall -syscall NtClose(long)',
    'set.spec': 'apiset api-ms-a-l1-1-0 = a.dll',
    'one.rc': '1 RCDATA { "one" }',
    'other.rc': '1 RCDATA { "other" }',
  });
  const winebuild = (line) =>
    here.run(WINEBUILD, line.split(' '), { env: { PATH: here.path('bin') } });
  const importsOf = (line) => winebuild(`--exe -F a ${line}`).stdout.match(/(?<=^__imp_)\w+/gm);

  beforeAll(() => {
    // Only Node is on the path: no assembler, linker or nm can be started.
    here.check('mkdir', ['bin']);
    here.check('ln', ['-s', process.execPath, 'bin/node']);
    here.check('gcc', ['-c', 'main.c', 'used.c', 'inner.c', 'extra.c']);
    here.check('gcc', ['-m32', '-c', 'main.c', '-o', 'narrow.o']);
    here.check('gcc', ['-flto', '-c', 'main.c', '-o', 'slim.o']);
    for (const name of ['one', 'other']) here.check('wrc', ['-o', `${name}.res`, `${name}.rc`]);
    winebuild('--implib -E api.spec -o libapi.a');
    winebuild('--staticlib -o libown.a inner.o used.o extra.o');
  });

  it('takes from archives what a link would', () => {
    expect(importsOf('main.o libown.a libapi.a')).toEqual(['First', 'Second']);
    expect(importsOf('main.o -u Extra -L . -lown -lapi')).toEqual(['First', 'Second', 'Third']);
    expect(importsOf('main.o libapi.a libown.a')).toBeNull();
  });

  it('writes the archive that ar does', () => {
    here.check('ar', ['rcD', 'gnu.a', 'inner.o', 'used.o', 'extra.o']);
    expect(here.read('libown.a').equals(here.read('gnu.a'))).toBe(true);
  });

  it('warns only when asked to', () => {
    const line = '--dll -E forward.spec main.o libidle.def -o quiet.o';
    expect(winebuild(line)).toMatchObject({ status: 0, stderr: '' });
    expect(winebuild(`${line} -w`).stderr.split('\n')).toEqual([
      'objkit winebuild: warning: idle.dll is imported, but none of its symbols is used',
      "objkit winebuild: warning: forward.spec:1: the forward 'idle.Gone' is not exported by idle.dll",
      '',
    ]);
  });

  it.each([
    ['-F a', 'no mode is given'],
    ['--dll --exe', '--dll and --exe exclude each other'],
    ['--def', '--def needs a .spec or .def file'],
    ['--exe absent.o', 'absent.o: No such file or directory'],
    ['--exe main.o -labsent', 'cannot find -labsent'],
    ['--exe main.c', 'main.c: file format not recognized'],
    ['--exe narrow.o', 'narrow.o: expected an ELF object for x86-64'],
    ['--exe -m32 narrow.o libown.a', 'libown.a(used.o): expected an ELF object for i386'],
    ['--exe slim.o', 'slim.o: its imports are hidden in LTO bytecode'],
    ['--exe main.o -L. -ldata', "libdata.def:2: a Winelib module cannot import the data 'Used'"],
    ['--exe one.res other.res', 'other.res: duplicate resource (type RcData, name 1'],
    ['--dll -E undefined.spec main.o', "undefined.spec:2: the function 'Nowhere' is not defined"],
    ['--dll -E import.spec main.o', "import.spec:1: the function 'Nowhere' is in none of"],
    ['--dll -E syscall.spec', 'syscall.spec:1: cannot generate a -syscall thunk'],
    ['--dll -m16', 'cannot generate the 16-bit code of a Win16 module'],
    ['--dll -b aarch64-linux-gnu', 'cannot generate code for aarch64'],
    ['--dll -E set.spec', 'set.spec:1: API sets need --data-only'],
    ['--dll --data-only -E api.spec', 'api.spec:1: a data-only module can export only forwards'],
    ['--resources main.o', 'main.o: not a Win32 .res file'],
    ['--dll -b x86_64-w64-mingw32 -r main.o', 'main.o: not a'],
    ['--builtin main.o', 'main.o: not a PE module'],
  ])('fails cleanly for %s', (line, message) => {
    const { status, stderr } = winebuild(`${line} -o failed.o`);
    expect(stderr).toContain(message);
    expect(status).toBe(1);
    expect(here.exists('failed.o')).toBe(false);
  });
});
