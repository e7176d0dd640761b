import { expect, it, onTestFinished } from 'vitest';
import { Style } from '../../../src/arch/decoder.js';
import { DECODABLE_MACHINES } from '../../../src/arch/decoders.js';
import { viewOf } from '../../../src/bytes/arrays.js';
import { decodeName } from '../../../src/bytes/names.js';
import { portableEnvironment } from '../../../src/bytes/portable.js';
import { Printer } from '../../../src/bytes/printer.js';
import { MemorySource } from '../../../src/bytes/source.js';
import { Listing } from '../../../src/inspect/output/listing.js';
import { printDump } from '../../../src/inspect/objdump/objdump.js';
import { SectionFilter } from '../../../src/inspect/objdump/options.js';
import { describeWith, workspace } from '../../support/index.js';

const WORDS = { 0xd503201f: 'nop', 0xd65f03c0: 'ret' };

/** Enough of an AArch64 decoder for NOP, RET and B. */
class ToyDecoder {
  bytesPerLine = 4;
  bytesPerGroup = 4;
  addressBits = 64;
  stemLength = () => (this.word in WORDS ? 4 : 0);

  decode(code, offset, _end, _high, low) {
    this.word = viewOf(code).getUint32(offset, true);
    this.target = low + ((this.word << 6) >> 4);
    return 4;
  }

  print(out) {
    out.as(Style.Mnemonic).text(WORDS[this.word] ?? 'b\t');
    if (!(this.word in WORDS)) out.address(0, this.target);
  }
}

describeWith(['binutils', 'clang'], 'the decoder interface', () => {
  it('takes a machine with fixed-width instructions', () => {
    const { check, read } = workspace({
      'a.s': 'first: nop\n b second\n nop\nsecond: b first\n ret\n',
    });
    check('clang-19', ['--target=aarch64-linux-gnu', '-c', 'a.s']);
    DECODABLE_MACHINES.set('aarch64', { bits: 64, createDecoder: () => new ToyDecoder() });
    onTestFinished(() => DECODABLE_MACHINES.delete('aarch64'));

    let text = '';
    const out = new Printer((bytes) => (text += decodeName(bytes)));
    const options = { disassemble: true, environment: portableEnvironment() };
    const listing = new Listing({ out, fail: expect.unreachable });
    printDump(listing, new MemorySource(read('a.o'), 'a.o'), options, new SectionFilter());
    out.flush();
    expect(text).toBe(check('objdump', ['-d', 'a.o']));
  });
});
