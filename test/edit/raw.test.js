import fc from 'fast-check';
import { beforeAll, expect, it } from 'vitest';
import { objcopy } from '../../src/edit/public.js';
import { describeWith, workspace } from '../support/index.js';
import { differenceInCopies, open, SHAPES } from './support.js';

const words = (line) => line.split(' ');

describeWith(['gcc', 'binutils'], 'the raw formats', () => {
  const folder = workspace({
    'da-ta.bin': 'ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789',
    'rom.s': '.globl _start\n_start: .fill 70000, 1, 0x90\n.data\n.quad 1, 2, 3\n.bss\n.zero 9\n',
    'rom.ld':
      'SECTIONS { .text 0xffff8 : { *(.text) } .data 0x20000000 : AT(0x120003) { *(.data) } }',
  });
  beforeAll(() => {
    folder.check('g++', [SHAPES, '-o', 'shapes']);
    folder.check('gcc', words('-nostdlib -static -Wl,--build-id=none -T rom.ld rom.s -o rom'));
    folder.check('objcopy', words('-O ihex rom rom.hex'));
    folder.check('objcopy', words('-O srec rom rom.srec'));
  });

  it.each([
    '-O binary shapes',
    '-O ihex shapes',
    '-O srec shapes',
    '-O binary -j .text -j .rodata --gap-fill 0xff --pad-to 0x5000 shapes',
    '-O binary -R .text --change-section-lma .data-3 --reverse-bytes 8 rom',
    '-O binary -i 4 -b 1 --interleave-width 2 -j .text rom',
    '-O binary -j .comment --set-section-flags .comment=alloc shapes',
    '-O ihex -j .comment --set-section-flags .comment=alloc shapes',
    '-O ihex rom',
    '-O ihex --gap-fill 7 --set-start 0x1234567 rom',
    '-O srec --srec-len 21 --gap-fill 1 rom',
    '-O srec --srec-forceS3 --change-start 4 rom',
    '-O srec --change-start 4 --set-start 0x100 rom',
    '-O srec --change-start 4 --change-addresses 0x100 rom',
    '-O srec rom.hex',
    '-O ihex rom.srec',
    '-I ihex -O binary rom.hex',
    '-I binary -O ihex --change-addresses 0xfff8 da-ta.bin',
    '-I binary -O ihex --change-addresses 0xffffffff80000000 da-ta.bin',
    '-I binary -O srec --change-addresses 0x1234567 da-ta.bin',
  ])("equal GNU's byte for byte: %s", (line) => {
    folder.check('objcopy', [...words(line), 'out']);
    const expected = folder.read('out').toString('latin1');
    expect(folder.objkit(['objcopy', ...words(line), 'out'])).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(folder.read('out').toString('latin1') === expected).toBe(true);
  });

  it.each([
    '-O elf64-x86-64 -B i386:x86-64 --rename-section .data=.rodata,alloc,load,readonly,data,contents',
    '-O elf32-littlearm',
    '-O elf32-little',
    '-O elf32-s390',
    '-O elf32-powerpcle',
    '-O elf64-tradlittlemips',
    '-O elf32-sparc',
    '-O elf64-sparc',
    '-O elf32-m68k',
  ])('become an object: %s', (line) => {
    const args = ['-I', 'binary', ...words(line)];
    expect(differenceInCopies(folder, 'objcopy', args, 'da-ta.bin')).toBeUndefined();
  });

  it.each([
    [':0100000041BF\n', 'bad.txt:1: bad checksum'],
    [':0100000041BE\nhello\n', 'bad.txt:2: this is not a record'],
    ['S105000041B9\n', 'bad.txt:1: bad record length'],
  ])('name the damaged line of %j', (text, message) => {
    expect(() => open(Buffer.from(text), 'bad.txt')).toThrow(message);
  });

  it('refuse an address that they cannot hold', () => {
    const options = { inputTarget: 'binary', outputTarget: 'srec', changeAddresses: 1n << 32n };
    expect(() => objcopy(Uint8Array.of(1), options)).toThrow('0x100000000 are out of range');
  });

  it.each(['ihex', 'srec'])('read back from %s as they were written', (outputTarget) => {
    const data = fc.uint8Array({ minLength: 1, maxLength: 200 });
    const property = fc.property(data, fc.bigInt(0n, 0xffff0000n), (bytes, changeAddresses) => {
      const text = objcopy(bytes, { inputTarget: 'binary', outputTarget, changeAddresses });
      expect(open(text).sections.get(0).lma).toBe(changeAddresses);
      expect(objcopy(text, { outputTarget: 'binary' })).toEqual(bytes);
    });
    fc.assert(property, { seed: 4 });
  });
});
