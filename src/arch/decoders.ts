/** The machines that have a decoder. Adding one touches its folder and this list. */
import type { Decoder } from './decoder.js';
import { X86Decoder } from './x86/decoder.js';
import { type Mode, parseX86Options } from './x86/options.js';
import { samples } from './x86/sample.js';

/** A machine that can be disassembled. */
export interface DecodableMachine {
  /** The width of an address, for files that do not say. */
  readonly bits: 32 | 64;
  /** `words` are those of objdump's `-M`. Any that mean nothing are handed to `onUnknown`. */
  createDecoder(words: readonly string[], onUnknown: (word: string) => void): Decoder;
  /** Varied instructions, on which a decoder is warmed up for a long listing. */
  samples(): Uint8Array[];
}

function x86(bits: 32 | 64, mode: Mode, ...defaults: string[]): DecodableMachine {
  return {
    bits,
    samples,
    createDecoder: (words, onUnknown) =>
      new X86Decoder(parseX86Options(mode, [...defaults, ...words], onUnknown)),
  };
}

/** By the names that objdump's `-m` takes and `-f` prints. */
export const DECODABLE_MACHINES: ReadonlyMap<string, DecodableMachine> = new Map([
  ['i386', x86(32, 4)],
  ['i386:x86-64', x86(64, 8)],
  ['i386:x64-32', x86(32, 8)],
  ['i8086', x86(32, 2)],
  ['i386:intel', x86(32, 4, 'intel')],
  ['i386:x86-64:intel', x86(64, 8, 'intel')],
  ['i386:x64-32:intel', x86(32, 8, 'intel')],
  ['iamcu', x86(32, 4)],
  ['iamcu:intel', x86(32, 4, 'intel')],
]);
