import { hex, TWO_TO_32 } from '../../../bytes/numbers.js';
import type { Printer } from '../../../bytes/printer.js';
import { type Dump, sanitized } from '../dump.js';
import { aliasesOf, type Block } from '../../disassembly/blocks.js';
import type { CodeSection } from '../../disassembly/code-section.js';
import { AddressColumn, printHexBytes, printHexGroups, widthOfBytes } from './columns.js';
import type { Disassembler } from '../../disassembly/disassembler.js';
import { InlineRelocations } from './inline-relocations.js';
import { type LineCache, NO_SLOT } from './line-cache.js';
import type { DisassemblyViewOptions } from '../../disassembly/options.js';
import type { SourceLines } from './source-lines.js';
import { DeferringWriter, SectionWriter } from '../../disassembly/writer.js';

const DATA_BYTES_PER_LINE = 16;
/** More than any line needs up to the address that it refers to. */
const LONGEST_LINE = 4096;
/** An instruction that refers to an address further away than this is unlikely to be seen again. */
const NEAR = 512;
const [TAB, NEWLINE, SPACE, DOT, TILDE] = [0x09, 0x0a, 0x20, 0x2e, 0x7e];

/** The lines that `objdump -d` prints for one section. */
export class SectionListing {
  private readonly out: Printer;
  private readonly options: DisassemblyViewOptions;
  private readonly writer: SectionWriter;
  private readonly line: DeferringWriter;
  private readonly addresses: AddressColumn;
  private readonly relocations: InlineRelocations;
  private readonly showsBytes: boolean;
  private readonly wrapsBytes: boolean;
  private readonly perLine: number;
  private readonly isWide: boolean;

  constructor(
    private readonly dump: Dump,
    private readonly disassembler: Disassembler,
    private readonly code: CodeSection,
    private readonly source: SourceLines | undefined,
    private readonly cache: LineCache | undefined,
  ) {
    const { listing } = dump;
    const { disassembly: options = {}, fileOffsets, wide = false } = dump.options;
    this.out = listing.out;
    this.options = options;
    this.writer = new SectionWriter(listing.out, disassembler, code, {
      ...options,
      fileOffsets,
      palette: listing.palette,
      sanitized: (name) => sanitized(listing, name),
    });
    this.line = new DeferringWriter(this.writer);
    this.addresses = new AddressColumn(code, disassembler.bits);
    this.relocations = new InlineRelocations(dump, code);
    this.showsBytes = options.showBytes ?? !options.prefixAddresses;
    this.wrapsBytes = this.showsBytes && !wide && !options.prefixAddresses;
    this.perLine = options.bytesPerLine ?? disassembler.decoder.bytesPerLine;
    this.isWide = wide;
  }

  print(): void {
    const { out, code, disassembler } = this;
    const { listing } = this.dump;
    out.line();
    listing.heading(`Disassembly of section ${sanitized(listing, code.section.name)}:`);
    for (const block of disassembler.blocks(code)) {
      disassembler.load(code, block);
      if (!this.options.prefixAddresses) this.printHeadings(block);
      this.printBlock(block);
    }
  }

  private printHeadings({ start, label }: Block): void {
    const { code, writer, disassembler } = this;
    this.out.line();
    writer.heading(start, label);
    writer.plain().line(':');
    if (!label || !this.options.allSymbols) return;
    for (const alias of aliasesOf(code, disassembler.labels, label)) {
      writer.heading(start, alias);
      writer.plain().line(':');
    }
  }

  private printBlock(block: Block): void {
    const { out, disassembler, relocations } = this;
    const isCode = disassembler.isCode(block);
    for (let offset = block.start; offset < block.stop;) {
      const zeros = disassembler.zerosToSkip(block, offset);
      if (zeros > 0) {
        offset += zeros;
        this.printGap(zeros, offset, block);
        relocations.print(offset);
        continue;
      }
      this.source?.print(this.code.section, offset);
      this.printLineStart(offset);
      offset += isCode ? this.printInstruction(block, offset) : this.printData(block, offset);
      if (!this.isWide) out.byte(NEWLINE);
      if (!relocations.print(offset) && this.isWide) out.byte(NEWLINE);
    }
  }

  private printGap(zeros: number, resumption: number, block: Block): void {
    this.out.text('\t...');
    if (this.dump.options.fileOffsets && resumption < block.stop) {
      const fileOffset = hex(this.code.section.fileOffset + resumption);
      this.out.text(` (skipping ${zeros} zeroes, resuming at file offset: 0x${fileOffset})`);
    }
    this.out.line();
  }

  private printLineStart(offset: number): void {
    if (this.options.noAddresses) {
      this.out.byte(TAB);
    } else if (this.options.prefixAddresses) {
      this.writer.linePrefix(offset);
      this.writer.plain().byte(SPACE);
    } else {
      this.addresses.print(this.out, offset);
    }
  }

  /** Returns the instruction's length. */
  private printInstruction(block: Block, offset: number): number {
    const { cache, code } = this;
    const { view, origin } = this.disassembler.window;
    const slot = cache ? cache.find(view, offset - origin, block.stop - origin) : NO_SLOT;
    if (!cache || slot === NO_SLOT) return this.decodeAndPrint(block, offset);
    if (!cache.hasAddress(slot)) return cache.print(slot, this.out);
    const target = code.lowAt(offset) + cache.distance(slot);
    // Only the decoder knows how addresses wrap.
    if (target < 0 || target >= TWO_TO_32) return this.decodeAndPrint(block, offset);
    const length = cache.print(slot, this.out);
    this.writer.address(code.highAt(offset), target | 0);
    return length;
  }

  private decodeAndPrint(block: Block, offset: number): number {
    const { out, disassembler, perLine, line } = this;
    const { decoder } = disassembler;
    const length = disassembler.decode(this.code, offset);
    const first = this.wrapsBytes ? Math.min(length, perLine) : length;
    const start = out.reserve(LONGEST_LINE);
    if (this.showsBytes) {
      this.printBytes(block, offset, first, perLine);
      out.byte(TAB);
    }
    decoder.print(line);
    if (first === length) this.remember(block, offset, length, start);
    line.finish();
    for (let shown = first; shown < length; shown += perLine) {
      out.byte(NEWLINE);
      this.printLineStart(offset + shown);
      this.printBytes(block, offset + shown, Math.min(length - shown, perLine), 0);
    }
    return length;
  }

  /** Caches the line that is in the output from `start` on, if it may be printed again as it is. */
  private remember(block: Block, offset: number, length: number, start: number): void {
    const { code, line, cache, disassembler } = this;
    if (!cache || offset + length > block.stop || !disassembler.decoder.isRepeatable()) return;
    const distance = line.hasAddress ? (line.low - code.lowAt(offset)) | 0 : undefined;
    const isNear = Math.abs(distance ?? 0) < NEAR && line.high === (code.highAt(offset) | 0);
    if (line.hasAddress && !isNear) return;
    const { view, origin } = disassembler.window;
    cache.add(view, offset - origin, length, this.out, start, distance);
  }

  /** Prints a line of bytes and their characters, and returns how many. */
  private printData(block: Block, offset: number): number {
    const { out } = this;
    const perLine = this.options.bytesPerLine ?? DATA_BYTES_PER_LINE;
    const length = Math.min(perLine, block.stop - offset);
    if (this.showsBytes) {
      this.printBytes(block, offset, length, perLine);
      out.text('    ');
    }
    const { bytes, origin } = this.disassembler.window;
    for (let at = offset - origin, end = at + length; at < end; at++) {
      const byte = bytes[at];
      out.byte(byte >= SPACE && byte <= TILDE ? byte : DOT);
    }
    return length;
  }

  /** Prints `count` bytes in hex, padded as if there were `width`. Those past the block are blank. */
  private printBytes({ stop }: Block, offset: number, count: number, width: number): void {
    const shown = Math.max(Math.min(count, stop - offset), 0);
    const columns = widthOfBytes(shown + Math.max(width - count, 0)) + (count - shown);
    const { bytes, origin } = this.disassembler.window;
    const at = offset - origin;
    const { bytesPerGroup } = this.disassembler.decoder;
    if (bytesPerGroup === 1) printHexBytes(this.out, bytes, at, at + shown, columns);
    else printHexGroups(this.out, bytes, at, at + shown, bytesPerGroup);
  }
}
