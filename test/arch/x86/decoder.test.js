import { describe, expect, it } from 'vitest';
import { DECODABLE_MACHINES } from '../../../src/arch/decoders.js';
import { printHex } from '../../../src/arch/decoder.js';
import * as maps from '../../../src/arch/x86/opcode-maps.js';
import { Printer } from '../../../src/bytes/printer.js';
import { describeWith } from '../../support/index.js';
import { compareFamily, MACHINES, seededRandom, SYNTAXES } from '../../sweep/disassembly.js';

/** Returns a function that decodes at an offset, and gives the length and the text. */
function decoderFor(machine, ...words) {
  const decoder = DECODABLE_MACHINES.get(machine).createDecoder(words, expect.unreachable);
  let text;
  const printer = new Printer((bytes) => (text = String.fromCharCode(...bytes)));
  const writer = { as: () => printer, address: (high, low) => printHex(printer, high, low) };
  return (code, offset = 0, end = code.length) => {
    const length = decoder.decode(code, offset, end, 0, 0x1000);
    decoder.print(writer);
    printer.flush();
    return { length, text: text.replace(/ +/g, ' '), stemLength: decoder.stemLength() };
  };
}

describe('the x86 decoder', () => {
  it('has tables that all parse', () => {
    const all = Object.values(maps).flatMap((each) =>
      each instanceof Map ? [...each.values()] : each,
    );
    const forms = all
      .filter((each) => each instanceof maps.OpcodeMap)
      .flatMap((map) => Array.from({ length: 256 }, (_, opcode) => map.forms(opcode)).flat());
    expect(forms.length).toBeGreaterThan(2500);
    const misspelt = forms.filter(
      ({ att }) => !/^([a-z][\w-]*(\(\d+ only\))?|\(bad\))$/.test(att.name),
    );
    expect(misspelt).toEqual([]);
  });

  it.each([
    ['i386:x86-64', '', '488b448810', 'mov 0x10(%rax,%rcx,4),%rax'],
    ['i386:x86-64', 'intel', '488b448810', 'mov rax,QWORD PTR [rax+rcx*4+0x10]'],
    ['i386:x86-64', '', 'e9f0efffff', 'jmp fffffffffffffff5'],
    ['i386', '', 'e9f0efffff', 'jmp fffffff5'],
    ['i8086', '', 'e9f0df', 'jmp eff3'],
    ['i386:x86-64', '', 'f30f1efa', 'endbr64'],
    ['i386:x86-64', '', '3effe0', 'notrack jmp *%rax'],
    ['i386:x86-64', '', '62f17cd9584001', 'vaddps 0x4(%rax){1to16},%zmm0,%zmm0{%k1}{z}'],
    ['i386:x86-64', 'intel', '62f17c1858c1', 'vaddps zmm0,zmm0,zmm1{rn-sae}'],
    ['i386:x86-64', 'suffix', '8bc1', 'movl.s %ecx,%eax'],
    ['i386:x86-64', 'amd64', '66e80000', 'callw 1004'],
    ['i386:x86-64', 'intel64', '66e800000000', 'data16 call 1006'],
    ['i386:x86-64', 'i386', '40', 'inc %eax'],
    ['i386', 'addr16', '8b00', 'mov (%bx,%si),%eax'],
    ['i386', 'data16', 'b83412', 'mov $0x1234,%ax'],
    ['i386:intel', '', '9bd938', 'fstcw WORD PTR [eax]'],
  ])('%s -M %s: %s is %s', (machine, word, hex, text) => {
    const code = Buffer.from(hex, 'hex');
    const decode = word ? decoderFor(machine, word) : decoderFor(machine);
    expect(decode(code)).toMatchObject({ length: code.length, text });
  });

  describe.each(MACHINES)('on random bytes for %s', (machine) => {
    const random = seededRandom(9);
    // Prefixes and escapes are drawn often, so that the long encodings are reached.
    const leaders = [0x0f, 0x38, 0x3a, 0x48, 0x62, 0x66, 0x67, 0x8f, 0x9b, 0xc4, 0xc5, 0xf1, 0xf3];
    const code = Uint8Array.from({ length: 20_000 }, () =>
      random(3) ? random(256) : leaders[random(leaders.length)],
    );

    it.each(SYNTAXES)('always moves on, and stays inside the code (%s)', (syntax) => {
      const decode = decoderFor(machine, syntax);
      const faults = [];
      for (let offset = 0; offset < code.length; offset++) {
        const end = Math.min(offset + 1 + random(24), code.length);
        const { length, text } = decode(code, offset, end);
        const fits = length >= 1 && length <= Math.min(15, end - offset);
        if (!fits || /undefined|NaN|^$/.test(text)) faults.push({ offset, length, text });
      }
      expect(faults).toEqual([]);
    });

    it('gives a stem only if the bytes after it change nothing but the address', () => {
      const decode = decoderFor(machine);
      const faults = [];
      for (let offset = 0; offset < code.length; offset++) {
        const first = decode(code, offset);
        if (first.stemLength === 0) continue;
        const other = Uint8Array.from({ length: 32 }, () => random(256));
        other.set(code.subarray(offset, offset + first.stemLength));
        const [was, is] = [first, decode(other)].map(({ text, length, stemLength }) =>
          length > stemLength ? `${length} ${text.replace(/\w+$/, '')}` : `${length} ${text}`,
        );
        if (is !== was) faults.push({ offset, was, is });
      }
      expect(faults).toEqual([]);
    });
  });
});

describeWith(['binutils'], 'a sample of all encodings, against GNU objdump', () => {
  it.each([
    ['legacy', 'i386:x86-64', 'att', 6],
    ['legacy', 'i386', 'intel', 6],
    ['legacy', 'i8086', 'att', 6],
    ['groups', 'i386:x86-64', 'intel', 1],
    ['groups', 'i386', 'att', 1],
    ['vex', 'i386:x86-64', 'att', 5],
    ['vex', 'i386', 'intel', 5],
    ['evex', 'i386:x86-64', 'att', 7],
    ['evex', 'i386:x86-64', 'intel', 7],
    ['random', 'i386:x86-64', 'intel', 10],
  ])('%s %s %s', (family, machine, syntax, stride) => {
    const { lines, differing } = compareFamily(family, machine, syntax, stride);
    expect(lines.length).toBeGreaterThan(10_000);
    // GNU has accidents of its own in how it words some invalid encodings.
    expect(differing.length / lines.length, differing.slice(0, 5).join('\n')).toBeLessThan(0.004);
    const valid = differing.filter((line) => !/\bbad\b|\{ba/.test(line));
    expect(valid.length / lines.length, valid.slice(0, 5).join('\n')).toBeLessThan(0.0005);
  });
});
