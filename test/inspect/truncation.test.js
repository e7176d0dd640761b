import { beforeAll, expect, it } from 'vitest';
import { describeWith, workspace } from '../support/index.js';

/** Too few bytes to tell a COFF object from any other file. */
const SHORTEST = 20;
const CUTS = 40;

describeWith(['binutils', 'gcc', 'mingw'], 'files cut at many lengths', () => {
  const { check, objkit, read, write } = workspace({
    'a.c': 'int a_variable = 1; int a_function(void) { return a_variable; }',
  });
  beforeAll(() => {
    check('gcc', ['-c', 'a.c']);
    check('gcc', ['-shared', '-fPIC', 'a.c', '-o', 'a.so']);
    check('x86_64-w64-mingw32-gcc', ['-c', 'a.c', '-o', 'a.obj']);
    check('x86_64-w64-mingw32-gcc', ['-shared', 'a.c', '-o', 'a.dll']);
    check('ar', ['qc', 'a.a', 'a.o', 'a.o', 'a.o']);
  });

  /** The lengths crowd at both ends, where the headers and the last tables are. */
  function cutsOf(name) {
    const bytes = read(name);
    const lengths = Array.from({ length: CUTS }, (_, step) => {
      const share = (1 - Math.cos((Math.PI * step) / (CUTS - 1))) / 2;
      return SHORTEST + 2 * Math.floor((share * (bytes.length - SHORTEST - 2)) / 2) + 1;
    });
    return [...new Set([65, ...lengths])].map((length) => {
      write(`cut-${length}-${name}`, bytes.subarray(0, length));
      return `cut-${length}-${name}`;
    });
  }

  it.each(['a.o', 'a.so', 'a.obj', 'a.dll', 'a.a'])('like %s all fail, with status 1', (name) => {
    const files = cutsOf(name);
    const isLinked = name === 'a.so' || name === 'a.dll';
    for (const command of ['nm', 'size', 'objdump -f', 'identify', ...(isLinked ? ['deps'] : [])]) {
      const { status, stderr } = objkit([...command.split(' '), ...files]);
      const isReported = (file) =>
        new RegExp(`^objkit \\w+: ${file}\\S*: file (truncated|format not)`, 'm').test(stderr);
      expect([command, status, files.filter((file) => !isReported(file))]).toEqual([
        command,
        1,
        [],
      ]);
    }
  });

  it.each(['a.obj', 'a.dll'])('like %s without its last byte fail in addr2line', (name) => {
    write('cut', read(name).subarray(0, -1));
    const { status, stderr } = objkit(['addr2line', '-e', 'cut', '0']);
    expect([status, stderr]).toEqual([1, expect.stringContaining('truncated')]);
  });
});
