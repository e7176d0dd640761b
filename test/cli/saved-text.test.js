/** Text as people save it, and names that must survive being written into text. */
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parseDef, writeDef } from '../../dist/lib/index.js';
import { describeWith, fixture, workspace } from '../support/index.js';

const demo = (name) => readFileSync(fixture('demo', name));
const OBJECTS = { 'a.o': demo('greeting.o'), 'a.obj': demo('greeting.obj') };

/** Between them, these have every habit of an editor. */
const SAVERS = {
  'UTF-16 with CRLF': (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  'a BOM, tabs and no last newline': (text) => `\ufeff${text.replaceAll(' ', '\t').trimEnd()}`,
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
};

describe('a text input', () => {
  it.each([
    ['ld -e 0 a.o -T in -o out', '/* café */\nSECTIONS {\n.text 0x5000 : { *(.text) }\n}\n'],
    ['ld -shared a.o in -o out', '/* café */\nanswer = 42;\n'],
    ['ld -shared a.o --version-script in -o out', '# café\nV1 {\ngreeting;\n};\n'],
    ['ld -pie -e 0 a.o --dynamic-list in -o out', '/* café */\n{\ngreeting;\n};\n'],
    ['ld -shared a.o --retain-symbols-file in -o out', 'greeting\n'],
    ['ld -m i386pep --shared a.obj in.def -o out', '; café\nEXPORTS\ngreeting @7\n'],
    ['objcopy --redefine-syms in a.o out', '# café\ngreeting welcome\n'],
    ['winebuild --implib -E in.spec -o out', '# café\n@ stdcall \\\nf(long)\n'],
    ['objcopy -O binary in out', ':0100000041BE\n:00000001FF\n'],
    ['objcopy -O binary in out', 'S104000041BA \nS9030000FC\n'],
    ['objcopy @in', '--weaken\n"a.o" out\n'],
  ])('of %s means the same however it is saved', (command, text) => {
    const { objkit, read, write } = workspace(OBJECTS);
    const outputFor = (contents) => {
      write(/\bin\b\S*/.exec(command)[0], contents);
      expect(objkit(command.split(' '))).toMatchObject({ status: 0 });
      return read('out');
    };
    const expected = outputFor(text);
    for (const [name, save] of Object.entries(SAVERS))
      expect(outputFor(save(text)).equals(expected), name).toBe(true);
  });
});

describe('a name in a .def file', () => {
  it('from winebuild reads back as it was', () => {
    const spec = '@ cdecl f() x=y;z\n@ cdecl DATA()\n';
    const { objkit } = workspace({ 'my café.spec': spec });
    const { name, exports } = parseDef(objkit(['winebuild', '--def', '-E', 'my café.spec']).stdout);
    expect(name).toBe('my café.dll');
    expect(exports.map((entry) => entry.name)).toEqual(['f', 'DATA']);
    expect(exports[0].target).toBe('x=y;z');
  });

  it.each(['a\nLIBRARY other', `both ' and "`])(
    'is refused if no quotes can hold it: %j',
    (name) => {
      const definition = { ...parseDef('EXPORTS f'), exports: [{ name }] };
      expect(() => writeDef(definition)).toThrow('a .def file cannot hold');
    },
  );
});

describeWith(['binutils'], 'a name in assembly', () => {
  it('reaches the object as it was', () => {
    const names = ['a"b', 'semi;colon', 'naïve*/'];
    const spec = names.map((name, at) => `@ cdecl f${at}() ${name}\n`).join('');
    const { check, objkit } = workspace({ 'a*b "c".spec': spec });
    expect(objkit(['winebuild', '--dll', '-E', 'a*b "c".spec', '-o', 'a.s']).status).toBe(0);
    check('as', ['a.s', '-o', 'a.o']);
    expect(check('nm', ['-uj', 'a.o']).split('\n')).toEqual(expect.arrayContaining(names));
  });
});

describe('a path with spaces, accents and other scripts', () => {
  it('works in scripts, response files, thin archives and JSON', () => {
    const folder = 'dossier été/日本語 Ω';
    const { objkit, exists } = workspace({
      [`${folder}/ü b.o`]: OBJECTS['a.o'],
      [`${folder}/in.ld`]: `INPUT("${folder}/lib ж.a")`,
      'é.rsp': `-shared -u greeting "${folder}/in.ld" -o "${folder}/ßo"`,
    });
    expect(objkit(['ar', 'rcT', `${folder}/lib ж.a`, `${folder}/ü b.o`]).status).toBe(0);
    expect(objkit(['ld', '@é.rsp'])).toMatchObject({ status: 0, stderr: '' });
    expect(exists(`${folder}/ßo`)).toBe(true);
    const [{ path }] = JSON.parse(objkit(['identify', '--json', `${folder}/ßo`]).stdout);
    expect(path).toBe(`${folder}/ßo`);
    expect(objkit(['nm', `${folder}/ßo`]).stdout).toContain('T greeting');
  });
});
