import { beforeAll, expect, it } from 'vitest';
import {
  describeWith,
  expectSameAsGnu,
  fixture,
  msvcDll,
  WINE_DLLS,
  workspace,
} from '../../support/index.js';
import { seededRandom } from '../../sweep/disassembly.js';

const [PROGRAM, TEMPLATES, EDGES] = ['program.c', 'templates.cc', 'edges.s'].map((name) =>
  fixture('disassembly', name),
);

describeWith(['binutils', 'gcc', 'multilib'], 'objdump -d on ELF', () => {
  const { cwd, check, objkit, write } = workspace();
  beforeAll(() => {
    check('gcc', ['-g', '-O1', '-o', 'program', PROGRAM]);
    check('gcc', ['-g', '-O1', '-c', '-o', 'program.o', PROGRAM]);
    check('gcc', ['-m32', '-O1', '-s', '-shared', '-fPIC', '-o', 'stripped32.so', PROGRAM]);
    check('g++', ['-g', '-c', '-o', 'templates.o', TEMPLATES]);
    check('as', ['-o', 'edges.o', EDGES]);
    check('ar', ['rc', 'all.a', 'program.o', 'templates.o', 'edges.o']);
    const random = seededRandom(3);
    write(
      'noise',
      Uint8Array.from({ length: 3000 }, () => random(256)),
    );
  });

  it.each([
    '-d program stripped32.so',
    '-DR -M intel program',
    '-Dr all.a',
    '-drwC all.a',
    '-dz --no-show-raw-insn edges.o',
    '-drF --no-addresses edges.o program',
    '-dr --prefix-addresses program.o',
    '-d --insn-width=3 edges.o',
    '-D --show-all-symbols -j .data program',
    '-d -j .rodata -j .bss program',
    '--disassemble=accumulate program',
    '--disassemble=unsized edges.o',
    '--disassemble=gap edges.o',
    '-C --disassemble=combine(int) templates.o',
    '-d --start-address=2 --stop-address=0x30 edges.o',
    '-dr --adjust-vma=0xffffffff80000000 edges.o',
    '-d --adjust-vma=0xfffff000 program',
    '-dlC --inlines program templates.o',
    '-S all.a',
    '--source-comment --file-start-context --disassemble=main program',
    `-Sl --prefix=/nowhere --prefix-strip=1 -I ${fixture('disassembly')} program`,
    '-D -b binary -m i386:x86-64 noise',
    '-D -b binary -m i8086 --adjust-vma=0x7c00 noise',
    '-d -m i386 edges.o',
  ])('%s', (line) => expectSameAsGnu('objdump', line.split(' '), { cwd }));

  it('colours the parts of an instruction, and changes nothing else', () => {
    const plain = objkit(['objdump', '-dr', 'program']).stdout;
    const coloured = objkit(['objdump', '-dr', '--disassembler-color=on', 'program']).stdout;
    expect(coloured).toContain('\x1b[33mtest   \x1b[39m\x1b[34m%edi\x1b[39m,');
    expect(coloured.replaceAll('\x1b', '~').replace(/~\[\d+m/g, '')).toBe(plain);
  });

  it.each([
    ['-D -b binary noise', 'cannot disassemble for an unknown machine'],
    ['-d -m vax program', 'cannot disassemble for vax'],
    ['-d --insn-width=0 program', "'--insn-width' needs a number from 1"],
    ['-d --visualize-jumps program', "'--visualize-jumps' is not supported"],
  ])('refuses %s', (line, message) => {
    const { status, stderr } = objkit(['objdump', ...line.split(' ')]);
    expect(stderr).toContain(message);
    expect(status).toBe(1);
  });

  it('escapes the names in a file that is large enough for a rehearsal', () => {
    write('large.s', '"a\x07b": jmp "a\x07b"\n.data\n.zero 1 << 20\n');
    check('as', ['-o', 'large.o', 'large.s']);
    expect(objkit(['objdump', '-d', 'large.o']).stdout).toContain('<a^Gb>');
    expectSameAsGnu('objdump', ['-d', 'large.o'], { cwd });
  });

  it.each(['i386:x86-64', 'i386', 'i8086'])(
    'follows repeated %s branches as they wrap',
    (machine) => {
      const random = seededRandom(5);
      const distance = (size) =>
        Array.from({ length: size }, () => [0, 0x7f, 0x80, 0xff][random(4)]);
      const branches = Array.from({ length: 200 }, () => [
        0xeb,
        ...distance(1),
        0x0f,
        0x84,
        ...distance(4),
        0x90,
        0x90,
      ]);
      write('branches', Uint8Array.from(branches.flat()));
      for (const start of ['0', '0xfffffc00']) {
        const args = ['-D', '-b', 'binary', '-m', machine, `--adjust-vma=${start}`, 'branches'];
        const instructions = (text) => text.replace(/^ *\w+:/gm, '');
        expect(instructions(objkit(['objdump', ...args]).stdout)).toBe(
          instructions(check('objdump', args)),
        );
      }
    },
  );

  it('warns of a word of -M that means nothing, and goes on', () => {
    const { status, stdout, stderr } = objkit(['objdump', '-d', '-Mintel,no-aliases', 'edges.o']);
    expect(stderr).toContain("unknown disassembler option 'no-aliases'");
    expect(stdout).toContain('movabs rax,');
    expect(status).toBe(0);
  });
});

describeWith(['binutils', 'mingw32', 'clang'], 'objdump -d on COFF and PE', () => {
  const { cwd, check } = workspace();
  beforeAll(() => {
    check('i686-w64-mingw32-gcc', ['-O1', '-o', 'program.exe', PROGRAM]);
    check('i686-w64-mingw32-gcc', ['-O1', '-c', '-o', 'program.o', PROGRAM]);
    check('clang-19', ['--target=x86_64-pc-windows-msvc', '-c', '-o', 'templates.obj', TEMPLATES]);
  });

  it.each(['-dC program.exe', '-Dr program.o templates.obj'])('%s', (line) =>
    expectSameAsGnu('objdump', line.split(' '), { cwd }),
  );
});

describeWith(['binutils', 'openssl', 'multilib', 'libwine'], 'objdump -d on real libraries', () => {
  it.each([
    ['att', () => '/usr/lib/x86_64-linux-gnu/libcrypto.so.3'],
    ['intel', () => '/usr/lib/x86_64-linux-gnu/libc.so.6'],
    ['att', () => '/usr/lib32/libm.so.6'],
    ['intel', () => `${WINE_DLLS}/kernel32.dll`],
    ['att', () => msvcDll('x64')],
  ])('file %# in %s syntax', (syntax, path) =>
    expectSameAsGnu('objdump', ['-d', '-M', syntax, path()]),
  );
});

describeWith(['arm64'], 'objdump -d on a machine with no decoder', () => {
  it('says so by name', () => {
    const { status, stderr } = workspace().objkit([
      'objdump',
      '-d',
      '/usr/aarch64-linux-gnu/lib/libc.so.6',
    ]);
    expect(stderr).toContain('libc.so.6: cannot disassemble for aarch64');
    expect(status).toBe(1);
  });
});
