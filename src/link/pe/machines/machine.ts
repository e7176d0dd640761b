import type { CoffMachine } from '../../../formats/coff/constants.js';
import type { ImportMachine } from '../../../formats/implib/imports.js';
import type { OptionalMagic } from '../../../formats/pe/constants.js';
import type { HowtoTable } from '../../../model/howto.js';
import type { CodeFill } from '../../write/section-writer.js';
import type { PeVersion } from '../options.js';

/** What a relocation adds to its field. S is the symbol's address, and P the field's. */
export enum Formula {
  Unsupported,
  /** It is only a marker. */
  Nothing,
  /** S. It needs a base relocation. */
  Address,
  /** S - P. */
  Relative,
  /** S - the image base. */
  ImageRelative,
  /** S - the address of its output section. */
  SectionRelative,
  /** The number of S's output section. */
  SectionNumber,
}

/** A machine's relocations. The columns go by type; a type past their end is unsupported. */
export interface Relocator {
  readonly howtos: HowtoTable;
  /** A {@link Formula}. */
  readonly formula: Uint8Array;
  /** The field's bytes. */
  readonly size: Uint8Array;
  /** Adds a formula's value to the field at `offset`, and says whether the sum fits. */
  add(contents: DataView, offset: number, type: number, value: number): boolean;
}

/** All that the PE back end needs to know of a processor. */
export interface PeMachine {
  readonly name: ImportMachine;
  readonly code: CoffMachine;
  readonly magic: OptionalMagic;
  readonly pointerSize: 4 | 8;
  /** Where Debian keeps its MinGW libraries. */
  readonly libraryPath: string;
  readonly programBase: bigint;
  readonly dllBase: bigint;
  /** `--enable-auto-image-base` picks one of `count` bases, `step` apart. */
  readonly autoBase: { readonly start: bigint; readonly step: bigint; readonly count: number };
  readonly imageVersion: Required<PeVersion>;
  readonly subsystemVersion: Required<PeVersion>;
  /** The C name of the C runtime's entry point for a DLL. */
  readonly dllEntry: string;
  readonly codeFill: CodeFill;
  createRelocator(): Relocator;
}
