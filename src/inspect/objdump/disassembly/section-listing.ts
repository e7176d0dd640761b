import { hex, TWO_TO_32 } from '../../../bytes/numbers.js';
import type { Printer } from '../../../bytes/printer.js';
import { asCharacter } from '../contents.js';
import { type Dump, sanitized } from '../dump.js';
import { aliasesOf, type Block } from '../../disassembly/blocks.js';
import type { CodeSection } from '../../disassembly/code-section.js';
import { AddressColumn, printHexBytes, printHexGroups, widthOfBytes } from './columns.js';
import type { Disassembler } from '../../disassembly/disassembler.js';
import { InlineRelocations } from './inline-relocations.js';
import { KEY_SIZE, type TextCache } from './text-cache.js';
import type { DisassemblyViewOptions } from '../../disassembly/options.js';
import type { SourceLines } from './source-lines.js';
import { DeferringWriter, SectionWriter } from '../../disassembly/writer.js';

const DATA_BYTES_PER_LINE = 16;
/** More than any instruction needs up to the address that it refers to. */
const LONGEST_TEXT = 1024;
/** More than any instruction has. */
const ALL_BYTES = 0xff;
const [TAB, NEWLINE, SPACE] = [0x09, 0x0a, 0x20];

/** The lines that `objdump -d` prints for one section. */
export class SectionListing {
  private readonly out: Printer;
  private readonly options: DisassemblyViewOptions;
  private readonly writer: SectionWriter;
  private readonly line: DeferringWriter;
  private readonly addresses: AddressColumn;
  private readonly relocations: InlineRelocations;
  private readonly showsBytes: boolean;
  private readonly perLine: number;
  /** The bytes of an instruction that is longer go on lines of their own. */
  private readonly bytesOnFirstLine: number;
  private readonly hasWideTargets: boolean;
  private readonly isWide: boolean;

  constructor(
    private readonly dump: Dump,
    private readonly disassembler: Disassembler,
    private readonly code: CodeSection,
    private readonly source: SourceLines | undefined,
    private readonly cache: TextCache | undefined,
  ) {
    const { listing } = dump;
    const { disassembly: options = {}, fileOffsets, wide = false } = dump.options;
    this.out = listing.out;
    this.options = options;
    this.writer = new SectionWriter(listing.out, disassembler, code, {
      ...options,
      fileOffsets,
      palette: listing.palette,
    });
    this.line = new DeferringWriter(this.writer);
    this.addresses = new AddressColumn(code, disassembler.bits);
    this.relocations = new InlineRelocations(dump, code);
    this.showsBytes = options.showBytes ?? !options.prefixAddresses;
    this.perLine = options.bytesPerLine ?? disassembler.decoder.bytesPerLine;
    const wrapsBytes = this.showsBytes && !wide && !options.prefixAddresses;
    this.bytesOnFirstLine = wrapsBytes ? this.perLine : ALL_BYTES;
    this.hasWideTargets = disassembler.decoder.addressBits === 64;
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
    const length = this.printFromCache(block, offset) || this.decodeAndPrint(block, offset);
    if (length > this.bytesOnFirstLine) this.printOtherBytes(block, offset, length);
    return length;
  }

  /** Returns 0, and prints nothing, if the cache cannot tell. */
  private printFromCache(block: Block, offset: number): number {
    const { cache, code } = this;
    const { view, origin, bytes } = this.disassembler.window;
    const at = offset - origin;
    if (!cache || at + KEY_SIZE > bytes.length) return 0;
    const length = cache.find(view, at);
    if (length === 0 || offset + length > block.stop) return 0;
    const { stemLength } = cache;
    const isBranch = stemLength < length;
    const distance = isBranch ? readDistance(view, at + stemLength, length - stemLength) : 0;
    const target = code.lowAt(offset) + length + distance;
    // Only the decoder knows how addresses wrap.
    if (target < 0 || target >= TWO_TO_32) return 0;
    this.printFirstBytes(block, offset, length);
    cache.print(this.out);
    if (isBranch) this.writer.address(this.hasWideTargets ? code.highAt(offset) : 0, target | 0);
    return length;
  }

  private decodeAndPrint(block: Block, offset: number): number {
    const { out, disassembler, cache, line } = this;
    const { decoder, window } = disassembler;
    const length = disassembler.decode(this.code, offset);
    this.printFirstBytes(block, offset, length);
    const start = out.reserve(LONGEST_TEXT);
    decoder.print(line);
    const at = offset - window.origin;
    const stemLength = offset + length > block.stop ? 0 : decoder.stemLength();
    if (cache && stemLength > 0 && at + KEY_SIZE <= window.bytes.length)
      cache.add(window.view, at, stemLength, length, out, start);
    line.finish();
    return length;
  }

  private printFirstBytes(block: Block, offset: number, length: number): void {
    if (!this.showsBytes) return;
    this.printBytes(block, offset, Math.min(length, this.bytesOnFirstLine), this.perLine);
    this.out.byte(TAB);
  }

  private printOtherBytes(block: Block, offset: number, length: number): void {
    const { perLine } = this;
    for (let shown = perLine; shown < length; shown += perLine) {
      this.out.byte(NEWLINE);
      this.printLineStart(offset + shown);
      this.printBytes(block, offset + shown, Math.min(length - shown, perLine), 0);
    }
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
    for (let at = offset - origin, end = at + length; at < end; at++)
      out.byte(asCharacter(bytes[at]));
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

function readDistance(code: DataView, at: number, size: number): number {
  return size === 1 ? code.getInt8(at) : code.getInt32(at, true);
}
