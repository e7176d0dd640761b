import { describe, expect, it } from 'vitest';
import { memoryFiles } from '../../src/bytes/portable.js';
import { parseArguments } from '../../src/cli/getopt.js';
import { expandResponseFiles } from '../../src/cli/response-files.js';

const FLAGS = [
  '-a, --all',
  '-o, --output=FILE',
  '-C, --demangle[=STYLE]',
  '-static',
  '--omagic',
  '--allow',
];

function parse(line, grammar = {}) {
  const seen = [];
  const options = FLAGS.map((flags) => ({
    flags,
    apply: (_, value, spelling) => seen.push(value ? `${spelling}:${value}` : spelling),
  }));
  const operands = parseArguments({ options, ...grammar }, line.split(' '), undefined);
  return [...seen, ...operands].join(' ');
}

describe('options', () => {
  it.each([
    ['x -aCoout y', '-a -C -o:out x y'],
    ['--output=f --output g --outp h', '--output:f --output:g --output:h'],
    ['--demangle x --demangle=rust', '--demangle --demangle:rust x'],
    ['-static - -- -a', '-static - -a'],
  ])('reads %s', (line, read) => expect(parse(line)).toBe(read));

  it("reads ld's long options with one dash, unless they could name an output", () => {
    expect(parse('-all -dem -omagic', { singleDashLongOptions: true })).toBe(
      '--all --demangle -o:magic',
    );
  });

  it("groups ld's letters only if none takes an argument", () => {
    const grammar = { singleDashLongOptions: true };
    expect(parse('-aC -allo', grammar)).toBe('-a -C --allow');
    expect(() => parse('-aolow', grammar)).toThrow("did you mean '--allow'");
  });

  it.each([
    ['--al', 'ambiguous'],
    ['--all=1', 'does not take an argument'],
    ['-o', 'requires an argument'],
    ['--outptu=f', "did you mean '--output'"],
    ['-ax', "unrecognized option '-x'"],
  ])('refuses %s', (line, message) => expect(() => parse(line)).toThrow(message));
});

describe('response files', () => {
  const expand = (args, files) =>
    expandResponseFiles(
      args,
      memoryFiles(
        Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])),
      ),
    );

  it('nest, with quotes and escapes', () => {
    const files = { outer: `a\\ b "c d" '' @inner`, inner: Buffer.from('\ufeffé\r\n', 'utf16le') };
    expect(expand(['--rsp-quoting=posix', '@outer', '@none'], files)).toEqual([
      'a b',
      'c d',
      '',
      'é',
      '@none',
    ]);
  });

  it('keep the backslashes of Windows paths on request', () => {
    const files = { args: String.raw`C:\a\b.o "C:\Program Files\\" a\"b` };
    expect(expand(['--rsp-quoting=windows', '@args'], files)).toEqual([
      'C:\\a\\b.o',
      'C:\\Program Files\\',
      'a"b',
    ]);
  });

  it('may not include themselves', () => {
    expect(() => expand(['@loop'], { loop: '@loop' })).toThrow(
      'loop: response files nest more than 32 deep',
    );
  });
});
