/** The commands on Node for Windows, which runs under Wine. */
import { cpSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { describeWith, ROOT, windowsNode, workspace } from '../support/index.js';

/** Wine's drive Z: is the root folder. */
const onDrive = (path) => `Z:${path.replaceAll('/', '\\')}`;

const HOME = 'Prögram Files';

describeWith(['wine', 'gcc', 'binutils', 'mingw'], 'on Windows', () => {
  const work = workspace({
    'main.c': 'int answer(void); int start(void) { return answer(); }',
    'answer.c': 'int answer(void) { return 42; }',
    'root/usr/lib/libanswer.so': 'GROUP(/lib/libanswer.a)',
  });
  const here = onDrive(work.cwd);

  /** Runs a line of cmd with the launchers on the path. */
  function cmd(line, { status = 0, input = '' } = {}) {
    const folders = [dirname(windowsNode()), work.path(`${HOME}/dist/toolchain`)];
    // In a variable, the line's quotes reach cmd as they are.
    const env = { LINE: line, WINEPATH: folders.map(onDrive).join(';'), LC_ALL: 'C.UTF-8' };
    work.write('input', input);
    const result = work.wine('cmd', ['/c', '%LINE% < input > output 2> errors'], { env });
    const errors = work.read('errors').toString();
    expect(result.status, errors).toBe(status);
    return status === 0 ? work.read('output').toString() : errors;
  }

  beforeAll(() => {
    for (const part of ['bin', 'dist'])
      cpSync(join(ROOT, part), work.path(`${HOME}/${part}`), { recursive: true });
    work.write('sub dir/.keep', '');
    work.check('gcc', ['-c', 'main.c', 'answer.c']);
    work.check('x86_64-w64-mingw32-gcc', ['-c', 'main.c', '-o', 'sub dir/mäin.obj']);
    work.check('x86_64-w64-mingw32-gcc', ['-c', 'answer.c', '-o', 'sub dir/答.obj']);
    // Node refuses the Windows 7 that Wine 8 claims to be.
    work.wine('reg', [
      'add',
      'HKCU\\Software\\Wine\\AppDefaults\\node.exe',
      '/v',
      'Version',
      '/d',
      'win10',
      '/f',
    ]);
  });

  it('prints the folder of the launchers', () => {
    const folder = cmd(`node "${HOME}\\bin\\objkit.js" toolchain`);
    expect(folder).toBe(`Z:${work.path(HOME)}/dist/toolchain\n`);
  });

  it('archives, links over an old output and strips a program that runs', () => {
    work.write('a program.exe', 'old');
    work.write('link.rsp', `"sub dir\\mäin.obj" "-L${here}\\sub dir" -lanswer\r\n-e start`);
    cmd(`ar rcT "sub dir\\libanswer.a" "sub dir\\答.obj"`);
    cmd(`ld @link.rsp -o "${here}\\a program.exe"`);
    cmd('strip "a program.exe"');
    expect(work.wine('./a program.exe').status).toBe(42);
  });

  it('takes NUL for the device', () => {
    cmd('ld main.o answer.o -e start -o NUL --version-script nul');
    expect(readdirSync(work.cwd).filter((name) => /^nul$/i.test(name))).toEqual([]);
  });

  it('finds the files that a script names by drive', () => {
    work.write('part.ld', 'mark = 1;');
    work.write(
      'main.ld',
      `INCLUDE ${here}\\part.ld SECTIONS { .text : { ${here}\\answer.o(.text) } }`,
    );
    cmd('ld -T main.ld main.o -o scripted');
    expect(cmd('nm -j scripted')).toBe('answer\nmark\nstart\n');
  });

  it("keeps a sysroot's scripts inside it", () => {
    work.write('root/lib/.keep', '');
    work.check('ar', ['rc', 'root/lib/libanswer.a', 'answer.o']);
    const trace = cmd('ld --sysroot=.\\root -L=/usr/lib main.o -lanswer -e start -t');
    expect(trace).toContain('.\\root/lib/libanswer.a');
  });

  it('leaves the bytes of the standard streams alone', () => {
    work.write('bytes', 'a\nb\r\n\x1a\0c');
    work.check('ar', ['rc', 'bytes.a', 'bytes']);
    expect(cmd('ar p bytes.a')).toBe('a\nb\r\n\x1a\0c');
    expect(cmd('c++filt', { input: '_Z1fv é\r\n' })).toBe('f() é\r\n');
  });

  it('extracts no member onto a drive or a device', () => {
    for (const name of ['Z:drive', 'nul']) work.write(`odd/${name}`, 'x');
    work.check('ar', ['rc', 'odd.a', 'odd/Z:drive', 'odd/nul']);
    expect(cmd('ar x odd.a', { status: 1 }).match(/cannot extract/g)).toHaveLength(2);
  });
});
