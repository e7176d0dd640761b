import { beforeAll, expect, it } from 'vitest';
import { createImportLibrary, readDllDefinition } from '../../../src/formats/implib/public.js';
import { mingw, X64, X86 } from '../../link/pe/support.js';
import { describeWith } from '../../support/index.js';

const SUCCESS = { status: 0, stderr: '' };

describeWith(['mingw', 'wine', 'lld', 'clang'], 'dlltool', () => {
  const w = mingw({
    'lib.c': `__declspec(dllexport) double scale(double x, double by) { return x * by; }
      __declspec(dllexport) int value = 5;
      int second(void) { return 2; }`,
    'lib.def': 'LIBRARY lib\nEXPORTS\nscale\nvalue DATA\nsecond @9 NONAME\n',
    'main.c': `#include <stdio.h>
      #include <windows.h>
      double scale(double, double); int second(void);
      int main(void) { int loaded = !!GetModuleHandleA("lib.dll"); printf("%d %g", loaded, scale(1.5, 4)); printf(" %d\\n", second()); }`,
  });
  const libraries = () =>
    w
      .gnuGcc('-print-libgcc-file-name')
      .trim()
      .replace(/\/[^/]*$/, '');
  const linkers = {
    objkit: w.gcc,
    'GNU ld': w.gnuGcc,
    lld: (command) =>
      w.check('clang-19', [
        `--target=${X64}`,
        '-fuse-ld=lld',
        `-L${libraries()}`,
        ...command.split(' '),
      ]),
  };
  beforeAll(() => {
    w.gcc('-c lib.c main.c');
    w.gnuGcc('-shared lib.o lib.def -o lib.dll');
    expect(w.dlltool('-d lib.def -l libplain.a -y liblate.a')).toMatchObject(SUCCESS);
  });

  it.each(Object.keys(linkers))('makes ordinary and delayed libraries that %s takes', (linker) => {
    linkers[linker]('main.o libplain.a');
    expect(w.output('a.exe')).toBe('1 6 2\n');
    linkers[linker]('main.o liblate.a -Wl,--gc-sections');
    expect(w.output('a.exe')).toBe('0 6 2\n');
  });

  it("has its linker take GNU's delayed libraries", () => {
    w.tool('dlltool', '-d lib.def -y libgnulate.a');
    w.gcc('main.o libgnulate.a');
    // GNU's resolver does not save floating-point arguments, so the product is left out.
    expect(w.output('a.exe')).toMatch(/^0 \S+ 2\n/);
  });

  it("spells an i386 alias as GNU's does", () => {
    const aliases = (library) =>
      w
        .check('nm', ['-gj', library])
        .match(/.*pre_.*/g)
        .sort();
    w.dlltool('-m i386 -p pre -d lib.def -l ours.a');
    w.check(`${X86}-dlltool`, '-p pre -d lib.def -l theirs.a'.split(' '));
    expect(aliases('ours.a')).toEqual(aliases('theirs.a'));
  });

  it('describes a DLL, and makes a library from it', () => {
    expect(w.dlltool('lib.dll -z out.def -l libdirect.a')).toMatchObject(SUCCESS);
    expect(w.read('out.def').toString()).toBe(
      'LIBRARY "lib.dll"\nEXPORTS\n    ord_9 @9 NONAME\n    scale @7\n    value @8 DATA\n',
    );
    w.gnuGcc('main.o libdirect.a -Wl,--defsym,second=ord_9,-u,ord_9');
    expect(w.output('a.exe')).toBe('1 6 2\n');
  });

  it('does the same from the library', () => {
    w.write('libapi.a', createImportLibrary(readDllDefinition(w.read('lib.dll')), 'x86-64'));
    expect(w.tool('dlltool', '-I libapi.a')).toBe('lib.dll\n');
  });

  it('makes an export table from objects', () => {
    expect(
      w.dlltool('lib.o --export-all-symbols --exclude-symbols value -D made.dll -e exports.o'),
    ).toMatchObject(SUCCESS);
    w.gnuGcc('-shared lib.o exports.o -o made.dll');
    expect(Object.keys(w.describe('made.dll').exports)).toEqual(
      expect.arrayContaining(['scale', 'value']),
    );
    w.gcc('-shared lib.o exports.o -o made.dll');
    expect(w.describe('made.dll').exports).toEqual({ scale: 1, second: 2, value: 3 });
  });

  it('identifies import libraries', () => {
    const kernel32 = w.gnuGcc('-print-file-name=libkernel32.a').trim();
    expect(w.dlltool(`-I ${kernel32}`).stdout).toBe(w.tool('dlltool', `-I ${kernel32}`));
    expect(w.dlltool('-I lib.o')).toMatchObject({
      status: 1,
      stderr: 'objkit dlltool: lib.o: not an import library\n',
    });
  });

  it('leaves no library after a mistake', () => {
    w.write('bad.def', 'EXPORTS\n  f = ,\n');
    expect(w.dlltool('-d bad.def -l libbad.a')).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('bad.def:2:7: expected a name'),
    });
    expect(w.exists('libbad.a')).toBe(false);
  });
});

describeWith(['mingw32'], 'dlltool for i386', () => {
  it.each(['', '-k', '--add-stdcall-underscore', '--no-leading-underscore', '-C'])(
    "defines and imports GNU's names with %j",
    (options) => {
      const w = mingw(
        {
          'a.def': 'LIBRARY a\nEXPORTS\nf@8\n@g@4\nv DATA\n?cpp@@YAXXZ\nr == real@4\no @5 NONAME\n',
        },
        X86,
      );
      const facts = () => {
        w.tool('ld', '--whole-archive liba.a -e 0');
        const symbols = w
          .tool('nm', '-gj --defined-only liba.a')
          .split('\n')
          .filter((line) => !/^$|:$/.test(line));
        return [symbols.toSorted(), w.describe('a.exe').imports.toSorted()];
      };
      expect(w.dlltool(`-m i386 ${options} -d a.def -l liba.a`)).toMatchObject(SUCCESS);
      const ours = facts();
      w.tool('dlltool', `${options} -d a.def -l liba.a`);
      expect(ours).toEqual(facts());
    },
  );
});
