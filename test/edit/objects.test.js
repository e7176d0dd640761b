import { beforeAll, expect, it } from 'vitest';
import { describeWith, TOOLCHAIN, workspace } from '../support/index.js';
import { describeFile, differenceInCopies, SHAPES, SHAPES_OUTPUT } from './support.js';

const words = (line) => line.split(' ');

describeWith(['gcc', 'multilib', 'binutils'], 'objcopy and strip on an ELF object', () => {
  const folder = workspace({
    blob: '0123456789abcdef',
    list: 'main\r\nexported # kept\r\n',
    pairs: 'main m\n',
  });
  const objkit = (line) => folder.objkit(words(line));
  beforeAll(() => {
    folder.check('g++', ['-g', '-c', SHAPES, '-o', 'a.o']);
    folder.check('g++', ['-g', '-m32', '-c', SHAPES, '-o', 'rel.o']);
  });

  it.each([
    'objcopy',
    'strip',
    'strip -g --keep-file-symbols --keep-section .debug_abbrev',
    'strip --strip-unneeded',
    'strip -x',
    'strip -K main -K calls',
    'strip -N unused_helper',
    'strip --only-keep-debug',
    'objcopy -j .data',
    'objcopy -R .debug* -R !.debug_str -R .rela.text --remove-relocations .eh*',
    'objcopy --add-section .a=blob --add-section .note.b=blob --set-section-flags .a=alloc,code',
    'objcopy --update-section .comment=blob --set-section-alignment .comment=16',
    'objcopy --rename-section .data=.ro,alloc,load,readonly,data,contents --prefix-alloc-sections .p',
    'objcopy --set-section-flags .bss=alloc,load,contents --change-section-address .data=0x40',
    'objcopy -L exported -W main --globalize-symbol unused_helper --localize-hidden',
    'objcopy --keep-global-symbols list',
    'objcopy --weaken -w -L *_value -L !weak*',
    'objcopy --prefix-symbols p_ --redefine-syms pairs',
    'objcopy --add-symbol x=.text:4,function,weak --add-symbol y=77,global,before=main --add-symbol z=1,object',
    'objcopy --add-gnu-debuglink blob',
  ])("equals GNU's: %s", (line) => {
    const [command, ...args] = words(line);
    expect(differenceInCopies(folder, command, args, 'a.o')).toBeUndefined();
  });

  it.each(['objcopy', 'strip --strip-unneeded'])(
    'keeps the addends in the fields of REL: %s',
    (line) => {
      const [command, ...args] = words(line);
      expect(differenceInCopies(folder, command, args, 'rel.o')).toBeUndefined();
    },
  );

  it.each([
    ['a.o', 'zlib', /\.debug_info .* C /],
    ['rel.o', 'zlib', /\.debug_info .* C /],
    ['a.o', 'zstd', /\.debug_info .* C /],
    ['a.o', 'zlib-gnu', /\.rela\.zdebug_info/],
  ])('compresses %s with %s so that GNU and objkit get it back', (input, style, header) => {
    expect(objkit(`objcopy --compress-debug-sections=${style} ${input} small.o`).status).toBe(0);
    expect(folder.check('readelf', ['-SW', 'small.o'])).toMatch(header);
    folder.check('objcopy', ['--decompress-debug-sections', 'small.o', 'gnu.o']);
    objkit('objcopy --decompress-debug-sections small.o ours.o');
    for (const copy of ['gnu.o', 'ours.o'])
      expect(describeFile(folder.path(copy))).toBe(describeFile(folder.path(input)));
  });

  it('gives a section that is renamed to .init_array that type', () => {
    objkit('objcopy --rename-section .data=.init_array a.o renamed.o');
    expect(folder.check('readelf', ['-SW', 'renamed.o'])).toMatch(/ \.init_array +INIT_ARRAY/);
  });

  it('decompresses zstd', () => {
    folder.check('objcopy', ['--compress-debug-sections=zstd', 'a.o', 'zstd.o']);
    objkit('objcopy --decompress-debug-sections zstd.o');
    expect(describeFile(folder.path('zstd.o'))).toBe(describeFile(folder.path('a.o')));
  });

  it('dumps a section', () => {
    objkit('objcopy --dump-section .text=ours.bin a.o /dev/null');
    folder.check('objcopy', words('--dump-section .text=gnu.bin a.o copy.o'));
    expect(folder.read('ours.bin')).toEqual(folder.read('gnu.bin'));
  });

  it('renames a symbol whose name ends another, and leaves the other alone', () => {
    folder.write('tails.c', 'int long_tail, tail;');
    folder.check('gcc', ['-c', 'tails.c']);
    objkit('objcopy --redefine-sym tail=end tails.o');
    expect(folder.check('nm', ['-j', 'tails.o'])).toBe('end\nlong_tail\n');
  });

  it('strips each member of an archive, which still links', () => {
    folder.check('ar', words('rc lib.a blob a.o'));
    expect(objkit('strip --strip-unneeded lib.a').status).toBe(0);
    expect(folder.check('ar', words('t lib.a'))).toBe('blob\na.o\n');
    expect(folder.read('lib.a').includes('.debug_info')).toBe(false);
    folder.check('g++', ['lib.a']);
    expect(folder.check('./a.out')).toBe(SHAPES_OUTPUT);
  });

  it('splits DWARF for gcc', () => {
    const split = (name, ...flags) =>
      folder.run('g++', ['-v', '-g', '-gsplit-dwarf', '-c', SHAPES, '-o', name, ...flags]);
    split('split.o');
    const expected = ['split.o', 'split.dwo'].map((name) => describeFile(folder.path(name)));
    expect(split('split.o', '-B', TOOLCHAIN).stderr).toContain(
      `${TOOLCHAIN}/objcopy --extract-dwo`,
    );
    expect(['split.o', 'split.dwo'].map((name) => describeFile(folder.path(name)))).toEqual(
      expected,
    );
  });

  it.each([
    ['objcopy -N calls a.o out.o', "`calls' because it is named in a relocation"],
    ['objcopy -R .text a.o out.o', "`.text' required but not present"],
    ['objcopy --update-section .none=blob a.o out.o', '.none: it does not exist'],
    ['objcopy --add-section .text=blob a.o out.o', '.text exists already'],
    ['objcopy --extract-symbol a.o out.o', "'--extract-symbol' is not supported"],
    ['objcopy --gap-fill 1 a.o out.o', 'does not apply to elf64-x86-64'],
    ['objcopy -O elf64-s390 a.o out.o', 'the byte orders differ'],
    ['objcopy --redefine-syms list a.o out.o', 'list:1: expected an old name and a new one'],
    ['strip blob -o out.o', 'blob: file format not recognized'],
  ])('refuses, and writes nothing: %s', (line, message) => {
    expect(objkit(line)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
    expect(folder.exists('out.o')).toBe(false);
  });
});

describeWith(['clang', 'llvm', 'lld'], "Clang's objects", () => {
  const SOURCE = `static int one(void) { return 1; } int two(void) { return 2; }
    extern int far(void); void *table[] = { one, two }; int call(void) { return far() + 1; }`;

  it.each([
    'armv7a-linux-gnueabihf',
    'aarch64-linux',
    'mips-linux',
    'mips64el-linux',
    'powerpc64le-linux',
    'riscv64-linux',
  ])('lose nothing for %s', (triple) => {
    const folder = workspace({ 'a.c': SOURCE });
    folder.check('clang-19', [`--target=${triple}`, '-g', '-O1', '-c', 'a.c']);
    expect(folder.objkit(words('objcopy a.o b.o')).stderr).toBe('');
    expect(describeFile(folder.path('b.o'))).toBe(describeFile(folder.path('a.o')));
  });

  it('keep the list of significant addresses true when symbols move', () => {
    const folder = workspace({ 'a.c': SOURCE });
    folder.check('clang-19', words('-g -O1 -c a.c'));
    folder.objkit(words('objcopy -g -L call a.o'));
    const list = folder.check('llvm-readobj-19', words('--addrsig a.o'));
    expect([...list.matchAll(/Sym: (\w+)/g)].map((match) => match[1]).sort()).toEqual([
      'one',
      'two',
    ]);
  });
});
