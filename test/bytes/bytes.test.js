import fc from 'fast-check';
import { u16, u32 } from 'typed-binary';
import { describe, expect, it } from 'vitest';
import { grown } from '../../src/bytes/arrays.js';
import { size64, u64 } from '../../src/bytes/fields.js';
import { compileGlob } from '../../src/bytes/glob.js';
import { MinHeap } from '../../src/bytes/min-heap.js';
import { NameTable, NOT_FOUND } from '../../src/bytes/name-table.js';
import { decodeName, encodeName } from '../../src/bytes/names.js';
import { record } from '../../src/bytes/record.js';
import { MemorySource } from '../../src/bytes/source.js';
import { decodeText } from '../../src/bytes/text.js';

const holds = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 200 });

describe('names', () => {
  it('survive decoding, whatever their bytes', () => {
    holds(
      fc.uint8Array({ maxLength: 60 }),
      (bytes) => void expect(encodeName(decodeName(bytes))).toEqual(bytes),
    );
  });

  it('decode as UTF-8 where they are that', () => {
    holds(
      fc.string({ unit: 'binary' }),
      (text) => decodeName(new TextEncoder().encode(text)) === text,
    );
  });

  it('get one id each in a table that grows', () => {
    const table = new NameTable();
    const names = Array.from({ length: 5000 }, (_, id) => `name${id}`);
    expect(names.map((name) => table.internText(name))).toEqual([...names.keys()]);
    expect(names.map((name) => table.text(table.findText(name)))).toEqual(names);
    expect(table.findText('name')).toBe(NOT_FOUND);
  });
});

describe('records', () => {
  it.each(['little', 'big'])('read the same one by one and as columns, %s-endian', (order) => {
    const type = record({ half: u16, word: u32, address: u64, size: size64 }, order);
    const values = fc.record({
      half: fc.nat(0xffff),
      word: fc.nat(),
      address: fc.bigInt(0n, 2n ** 64n - 1n),
      size: fc.maxSafeNat(),
    });
    holds(fc.array(values), (rows) => {
      const table = type.allocate(rows.length);
      rows.forEach((row, at) => type.encodeInto(table.bytes, at * type.size, row));
      const [half, word, address, size] = [
        table.uint32s('half'),
        table.uint32s('word'),
        table.wide('address'),
        table.numbers('size'),
      ];
      expect([...table]).toEqual(rows);
      expect(
        rows.map((_, at) => ({
          half: half[at],
          word: word[at],
          address: address.get(at),
          size: size[at],
        })),
      ).toEqual(rows);
    });
  });

  it('are not read past the end of a slice', () => {
    const slice = new MemorySource(new Uint8Array(16), 'file').slice(4, 3, 'member');
    const read = () => record({ word: u32 }).read(slice, 0, 'a word');
    expect(read).toThrow(expect.objectContaining({ code: 'truncated', file: 'member', offset: 0 }));
  });
});

describe('text', () => {
  const TEXT = 'é one\ntwo\n';
  const utf16 = (text) => Buffer.from(text, 'utf16le');
  it.each([
    ['CRLF', Buffer.from('é one\r\ntwo\r\n')],
    ['a byte-order mark, and no last newline', Buffer.from('\ufeffé one\ntwo')],
    ['UTF-16', utf16(`\ufeff${TEXT}`)],
    ['big-endian UTF-16', utf16(`\ufeff${TEXT}`).swap16()],
    ['UTF-16 with no mark', utf16(TEXT)],
  ])('is the same with %s', (_, bytes) => expect(decodeText(bytes)).toBe(TEXT));
});

describe('globs', () => {
  it.each([
    ['*.o', 'a.o', 'a.obj'],
    ['a?c', 'abc', 'ac'],
    ['[a-c]*', 'b1', 'd1'],
    ['[!a-c]', 'd', 'a'],
    ['a\\*', 'a*', 'ab'],
    ['*a*a*a*a*a*a*a*a*b', `${'a'.repeat(99)}b`, 'a'.repeat(100)],
  ])('%s', (pattern, match, other) =>
    expect([match, other].map(compileGlob(pattern))).toEqual([true, false]),
  );
});

describe('columns', () => {
  it('grow alike, whatever their types', () => {
    for (const length of [1, 1000, 1 << 21, 1 << 22]) {
      const lengths = [Uint8Array, Int32Array, Float64Array].map(
        (Type) => grown(new Type(length), length + 1).length,
      );
      expect(new Set(lengths).size).toBe(1);
    }
  });
});

describe('a heap', () => {
  it('gives the least of what it holds', () => {
    holds(fc.array(fc.option(fc.nat(50), { freq: 3 }), { size: 'medium' }), (steps) => {
      const [heap, sorted] = [new MinHeap(), []];
      for (const step of steps) {
        if (step === null) expect(heap.pop()).toBe(sorted.sort((a, b) => a - b).shift());
        else for (const queue of [heap, sorted]) queue.push(step);
      }
    });
  });
});
