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
  const sample = disassembler.machine.sampleCode();
  const options = { sanitized: (name: string) => name };
  const writer = new DeferringWriter(
    new SectionWriter(new Printer(() => {}), disassembler, code, options),
  );
  for (let round = 0; round < ROUNDS; round++) {
    for (let at = 0; at < sample.length;) {
      at += decoder.decode(sample, at, sample.length, code.highAt(at), code.lowAt(at));
      decoder.isRepeatable();
      decoder.print(writer);
      writer.finish();
    }
  }
}
