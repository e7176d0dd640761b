import type { Decoder } from '../../arch/decoder.js';
import { DECODABLE_MACHINES, type DecodableMachine } from '../../arch/decoders.js';
import { FileFlag, SectionFlag } from '../../model/flags.js';
import type { ObjectFile } from '../../model/object-file.js';
import type { ASection } from '../../model/section.js';
import { blocksOf, blocksOfSymbol, type Block } from './blocks.js';
import { CodeSection } from './code-section.js';
import { CodeWindow } from './code-window.js';
import { LabelIndex, nearest } from './label-index.js';
import { LabelNames, type Spelling } from './label-names.js';
import type { Label } from './labels.js';
import type { AddressRange, DecodingOptions } from './options.js';

/** A run of zeros is skipped if it is this long, or if it ends its block and is shorter than that. */
const LONG_ZEROS = 8;
const TRAILING_ZEROS = 3;
/** Zeros inside a block are skipped in whole words, in case an instruction starts with one. */
const ZERO_ALIGNMENT = 4;
/** More than any machine's instruction needs past its first byte. */
const LOOKAHEAD = 32;

/** What the command and the library each do in their own way. */
export interface DisassemblerHost extends Spelling {
  /** Chooses sections by name, in place of by their flags. */
  readonly selects: ((name: string) => boolean) | undefined;
  readonly warn: (message: string) => void;
}

/** What a listing and a list of instructions share: finding the code, decoding it, and names. */
export class Disassembler {
  readonly machine: DecodableMachine;
  readonly decoder: Decoder;
  readonly labels: LabelIndex;
  readonly names: LabelNames;
  /** The width of an address. */
  readonly bits: 32 | 64;
  readonly window = new CodeWindow();
  /** The offset past which no instruction of the loaded block may reach. */
  private limit = 0;
  /** A set of `FileFlag`, which a reader may work out anew each time that it is asked. */
  readonly fileFlags: number;

  constructor(
    readonly file: ObjectFile,
    private readonly options: DecodingOptions & AddressRange,
    readonly host: DisassemblerHost,
  ) {
    const { architecture = file.machine.architecture, decoderOptions = [] } = options;
    const { warn } = host;
    const machine = DECODABLE_MACHINES.get(architecture);
    if (!machine) throw file.source.error('unsupported', noDecoder(architecture));
    this.machine = machine;
    this.decoder = machine.createDecoder(decoderOptions, (word) =>
      warn(`ignoring the unknown disassembler option '${word}'`),
    );
    this.bits = file.machine.name === 'unknown' ? machine.bits : file.machine.bits;
    this.fileFlags = file.flags;
    this.labels = new LabelIndex(file, warn);
    this.names = new LabelNames(host);
  }

  /** The sections that the options select, and that have something in the range asked for. */
  *sections(): Generator<CodeSection> {
    for (const section of this.file.sections) {
      if (!this.isSelected(section)) continue;
      const code = new CodeSection(section, this.options);
      if (code.start < code.stop) yield code;
    }
  }

  private isSelected(section: ASection): boolean {
    if (this.host.selects) return this.host.selects(section.name);
    return this.options.all || section.has(SectionFlag.Code | SectionFlag.HasContents);
  }

  blocks(code: CodeSection): Iterable<Block> {
    const { symbol } = this.options;
    if (symbol === undefined) return blocksOf(code, this.labels);
    return blocksOfSymbol(code, this.labels, (label) => this.names.demangled(label) === symbol);
  }

  /** Whether a block is decoded, not dumped as data. */
  isCode(block: Block): boolean {
    return !block.isData || this.options.all === true;
  }

  /** Reads a block into `window`. A symbol in code cuts an instruction short, unless all is decoded. */
  load(code: CodeSection, { start, stop }: Block): void {
    const isCut = !this.options.all && code.section.has(SectionFlag.Code | SectionFlag.HasContents);
    this.limit = isCut ? stop : Math.min(stop + LOOKAHEAD, code.contents.size);
    this.window.cover(code, start, this.limit);
  }

  /** Decodes the instruction at an offset in the loaded block, and returns its length. */
  decode(code: CodeSection, offset: number): number {
    const { bytes, origin } = this.window;
    const end = this.limit - origin;
    return this.decoder.decode(
      bytes,
      offset - origin,
      end,
      code.highAt(offset),
      code.lowAt(offset),
    );
  }

  /** How many zeros to skip at an offset in the loaded block. */
  zerosToSkip({ stop }: Block, offset: number): number {
    const { bytes, origin } = this.window;
    return bytes[offset - origin] !== 0 || this.options.zeros ? 0 : this.skippable(offset, stop);
  }

  private skippable(offset: number, stop: number): number {
    const { bytes, origin } = this.window;
    let end = offset;
    while (end < stop && bytes[end - origin] === 0) end++;
    const count = end - offset;
    if (end === stop) return count >= LONG_ZEROS || count < TRAILING_ZEROS ? count : 0;
    return count >= LONG_ZEROS ? count - (count % ZERO_ALIGNMENT) : 0;
  }

  /** The name for an address that code in a section refers to. */
  labelFor(code: CodeSection, high: number, low: number): Label | undefined {
    // In an object every section starts at 0, so an address inside this one surely means this one.
    if (this.fileFlags & FileFlag.HasRelocations) {
      const offset = code.offsetOf(high, low);
      if (offset >= 0 && offset < code.contents.size) return this.labelIn(code, high, low);
    }
    return this.labels.find(code.section, high, low);
  }

  /** The name for an address, from the section's own symbols. */
  labelIn(code: CodeSection, high: number, low: number): Label | undefined {
    return nearest(this.labels.within(code.section), high, low);
  }
}

function noDecoder(architecture: string): string {
  const known = [...DECODABLE_MACHINES.keys()]
    .filter((name) => !name.endsWith(':intel'))
    .join(', ');
  return architecture === 'UNKNOWN!'
    ? `cannot disassemble for an unknown machine; name one with -m: ${known}`
    : `cannot disassemble for ${architecture}: there are decoders only for ${known}`;
}
