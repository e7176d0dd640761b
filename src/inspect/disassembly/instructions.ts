/** Disassembly as data. */

import { joinHalves, type InstructionParts, type TextCapture } from '../../arch/decoder.js';
import { decodeName } from '../../bytes/names.js';
import { Printer } from '../../bytes/printer.js';
import { demangleSymbol } from '../../demangle/demangle.js';
import type { ObjectFile } from '../../model/object-file.js';
import type { Block } from './blocks.js';
import type { CodeSection } from './code-section.js';
import { Disassembler } from './disassembler.js';
import type { DisassemblyOptions } from './options.js';
import { SectionWriter } from './writer.js';

/** One decoded instruction, or bytes that are none. */
export interface Instruction extends InstructionParts {
  readonly address: bigint;
  readonly length: number;
  readonly bytes: Uint8Array;
  /** The name of its section. */
  readonly section: string;
  /** The name of the last symbol at or before it in the section. */
  readonly symbol?: string;
  /** As objdump prints it, with the names of the addresses that it refers to. */
  readonly text: string;
}

/**
 * The instructions of a file, decoded as they are asked for. They are those that `objdump -d`
 * lists: variables and long runs of zeros are left out, unless the options say otherwise.
 * Throws an `ObjkitError` if there is no decoder for the machine.
 */
export function disassemble(
  file: ObjectFile,
  options: DisassemblyOptions = {},
): IterableIterator<Instruction> {
  const { sections, demangle, warn = () => {} } = options;
  const leadingUnderscore = file.symbolPrefix !== '';
  const disassembler = new Disassembler(file, options, {
    selects: sections && ((name) => sections.includes(name)),
    demangled: demangle && ((name) => demangleSymbol(name, { ...demangle, leadingUnderscore })),
    sanitized: (name) => name,
    warn,
  });
  return instructionsOf(disassembler);
}

/** Decodes all that a disassembler selects. */
export function* instructionsOf(disassembler: Disassembler): Generator<Instruction> {
  let text = '';
  const printer = new Printer((bytes) => (text += decodeName(bytes)));
  for (const code of disassembler.sections()) {
    const writer = new SectionWriter(printer, disassembler, code);
    const capture: TextCapture = (print) => {
      text = '';
      print(writer);
      printer.flush();
      return text;
    };
    for (const block of disassembler.blocks(code)) {
      if (disassembler.isCode(block)) yield* instructionsIn(disassembler, code, block, capture);
    }
  }
}

function* instructionsIn(
  disassembler: Disassembler,
  code: CodeSection,
  block: Block,
  capture: TextCapture,
): Generator<Instruction> {
  const { decoder } = disassembler;
  const { start, stop, label } = block;
  const hasBegun = label && code.offsetOf(label.high, label.low) <= start;
  const symbol = hasBegun ? disassembler.names.demangled(label) : undefined;
  disassembler.load(code, block);
  const { bytes, origin } = disassembler.window;
  for (let offset = start; offset < stop;) {
    const zeros = disassembler.zerosToSkip(block, offset);
    if (zeros > 0) {
      offset += zeros;
      continue;
    }
    const length = disassembler.decode(code, offset);
    yield {
      address: joinHalves(code.highAt(offset), code.lowAt(offset)),
      length,
      bytes: bytes.slice(offset - origin, offset - origin + length),
      section: code.section.name,
      symbol,
      ...decoder.describe(capture),
      text: capture((out) => decoder.print(out)),
    };
    offset += length;
  }
}
