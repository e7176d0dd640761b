import { Printer } from '../../../bytes/printer.js';
import type { CodeSection } from '../../disassembly/code-section.js';
import type { Disassembler } from '../../disassembly/disassembler.js';
import { DeferringWriter, SectionWriter } from '../../disassembly/writer.js';

/** V8 starts to record what a function sees only after several calls. */
const ROUNDS = 16;

/**
 * Decodes and prints a sample of varied code to nowhere, before a long listing. V8 compiles the
 * decoder for the instructions that it has seen, and a file starts with the three of its PLT. Each
 * new kind would then throw the compiled code away, which costs far more than this does.
 */
export function rehearse(disassembler: Disassembler, code: CodeSection): void {
  const { decoder } = disassembler;
  const samples = disassembler.machine.samples();
  const out = new Printer(() => {});
  const writer = new DeferringWriter(new SectionWriter(out, disassembler, code));
  for (let round = 0; round < ROUNDS; round++) {
    for (const sample of samples) {
      decoder.decode(sample, 0, sample.length, code.highAt(0), code.lowAt(0));
      decoder.stemLength();
      decoder.print(writer);
      writer.finish();
    }
    // A full buffer is one more thing for V8 to have seen.
    out.reserve(Infinity);
  }
}
