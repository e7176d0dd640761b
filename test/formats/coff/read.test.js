import { beforeAll, expect, it } from 'vitest';
import { MemorySource } from '../../../src/bytes/source.js';
import { IMPORT_HEADER } from '../../../src/formats/coff/records.js';
import {
  ImportNameType,
  ImportType,
  readShortImport,
} from '../../../src/formats/coff/short-import.js';
import { describeWith, fixture, workspace } from '../../support/index.js';
import { edited, open } from '../pe/support.js';

function encodeShortImport({ machine, ordinalOrHint, type, nameType, symbol, dll, importName }) {
  const exportAs = nameType === ImportNameType.ExportAs ? `${importName}\0` : '';
  const names = Buffer.from(`${symbol}\0${dll}\0${exportAs}`);
  const start = { signature1: 0, signature2: 0xffff, version: 0, machine, timeDateStamp: 0 };
  const fields = { sizeOfData: names.length, ordinalOrHint, types: type | (nameType << 2) };
  return Buffer.concat([IMPORT_HEADER.encode({ ...start, ...fields }), names]);
}

it.each([
  [ImportNameType.Name, '_call@4'],
  [ImportNameType.NoPrefix, 'call@4'],
  [ImportNameType.Undecorate, 'call'],
  [ImportNameType.ExportAs, 'other'],
  [ImportNameType.Ordinal, undefined],
])('reads a short import of name type %i, and copies it', (nameType, importName) => {
  const entry = {
    machine: 0x14c,
    timeDateStamp: 0,
    symbol: '_call@4',
    dll: 'a.dll',
    type: ImportType.Code,
    ordinalOrHint: 9,
    nameType,
    importName,
  };
  const bytes = encodeShortImport(entry);
  expect(readShortImport(new MemorySource(bytes))).toEqual(entry);
  expect(open(bytes).symbols.find('__imp__call@4').section.name).toBe('.idata$5');
  expect(edited(bytes).bytes.equals(bytes)).toBe(true);
});

it("names MSVC's intermediate code, and does not take zeros for an object", () => {
  const header = Buffer.alloc(64);
  expect(() => open(header)).toThrow(/not recognized/);
  header.set([0, 0, 0xff, 0xff, 1, 0, 0x64, 0x86]);
  expect(() => open(header)).toThrow(/without \/GL/);
});

describeWith(['clang'], 'reading COFF objects', () => {
  const work = workspace();
  let object;

  beforeAll(() => {
    const source = fixture('pe', 'features.cpp');
    work.check('clang-19', ['--target=x86_64-pc-windows-msvc', '-c', source, '-o', 'features.o']);
    object = work.read('features.o');
  });

  it('gives COMDATs, weak externals and true addends', () => {
    const { symbols, sections } = open(object);
    const { index, section } = symbols.find('?counter@@YAHH@Z');
    expect(section.native.comdat).toMatchObject({ selection: 2, key: index });
    const followers = [...sections].filter(
      ({ native }) => native.comdat?.associated === section.index,
    );
    expect(followers.map(({ name }) => name)).toEqual(['.xdata', '.pdata']);
    const { fallback } = symbols.find('?replaceable@@YAHXZ').native.weakExternal;
    expect(symbols.get(fallback).class).toBe('T');
    const load = [...sections.get(0).relocations].find(({ symbol }) =>
      symbol.name.startsWith('?table'),
    );
    expect(load.addend).toBe(12n - 4n);
  });

  it('keeps the sections readable when the symbol table is cut off', () => {
    const file = open(object.subarray(0, object.readUInt32LE(8) + 10));
    expect(file.sections.find('.text').contents().length).toBeGreaterThan(0);
    expect(() => file.symbols).toThrow(/input: file truncated: the symbol table/);
  });

  it('reports a relocation that names no symbol', () => {
    const bytes = Buffer.from(object);
    bytes.writeUInt32LE(9999, open(object).sections.get(0).native.pointerToRelocations + 4);
    expect(() => open(bytes).sections.get(0).relocations).toThrow(/\.text names record 9999/);
  });
});
