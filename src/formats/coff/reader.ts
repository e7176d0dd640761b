import { grown, NO_BYTES, viewOf, type Scratch } from '../../bytes/arrays.js';
import { attempt } from '../../bytes/error.js';
import type { ByteSource } from '../../bytes/source.js';
import { readComdats, type CoffComdats } from './comdats.js';
import { RELOCATION_COUNT_OVERFLOW, SectionCharacteristic } from './constants.js';
import { NamePool } from './name-pool.js';
import type { CoffHeader } from './native.js';
import { LINE_NUMBER, RELOCATION, type CoffLineNumber } from './records.js';
import { CoffSections } from './section-reader.js';
import { CoffSymbols, NO_ROW } from './symbol-reader.js';

/** One section's relocations. The columns may be longer than `count`, and can be reused. */
export class CoffRelocations {
  count = 0;
  /** From the section's start. It is not checked against the section's size. */
  offset = new Uint32Array(0);
  /** A valid row of the symbol table. */
  symbol = new Int32Array(0);
  type = new Uint32Array(0);

  resize(count: number): void {
    this.count = count;
    this.offset = grown(this.offset, count);
    this.symbol = grown(this.symbol, count);
    this.type = grown(this.type, count);
  }
}

/** The tables that COFF objects and PE images share, as they are. Each is read on first use. */
export class CoffReader {
  #names: NamePool | undefined;
  #sections: CoffSections | undefined;
  #symbols: CoffSymbols | undefined;
  #comdats: CoffComdats | undefined;
  #functionLines: Map<number, CoffLineNumber[]> | undefined;

  constructor(
    readonly source: ByteSource,
    readonly header: CoffHeader,
  ) {}

  get sections(): CoffSections {
    const longNames = () =>
      attempt<NamePool | undefined>(
        () => this.names,
        () => undefined,
      );
    return (this.#sections ??= new CoffSections(this.source, this.header, longNames));
  }

  get symbols(): CoffSymbols {
    return (this.#symbols ??= new CoffSymbols(this.source, this.header, this.names));
  }

  get comdats(): CoffComdats {
    return (this.#comdats ??= readComdats(this.sections, this.symbols));
  }

  /** A section's bytes in the file: none for uninitialised data. See `ByteSource.borrow`. */
  rawData(index: number, scratch?: Scratch): Uint8Array {
    const { pointerToRawData, sizeOfRawData } = this.sections;
    if (pointerToRawData[index] === 0) return NO_BYTES;
    return this.borrow(index, 'contents', pointerToRawData[index], sizeOfRawData[index], scratch);
  }

  /** Decodes a section's relocations. A hot loop passes the same `into` and `scratch` each time. */
  relocations(index: number, into = new CoffRelocations(), scratch?: Scratch): CoffRelocations {
    const { start, count } = this.locateRelocations(index);
    if (count === 0) {
      into.count = 0;
      return into;
    }
    const view = viewOf(this.borrow(index, 'relocations', start, count * RELOCATION.size, scratch));
    into.resize(count);
    const { rowOfRecord } = this.symbols;
    const base = this.sections.virtualAddress[index];
    const { virtualAddress, symbolTableIndex, type } = RELOCATION.fields;
    for (let row = 0, at = 0; row < count; row++, at += RELOCATION.size) {
      const record = view.getUint32(at + symbolTableIndex.offset, true);
      if (record >= rowOfRecord.length || rowOfRecord[record] === NO_ROW) {
        const reason = `a relocation in ${this.sections.name(index)} names record ${record}, which is no symbol`;
        throw this.source.error('malformed', reason, start + at);
      }
      into.offset[row] = view.getUint32(at + virtualAddress.offset, true) - base;
      into.symbol[row] = rowOfRecord[record];
      into.type[row] = view.getUint16(at + type.offset, true);
    }
    return into;
  }

  /** Where a section's relocation records are, and how many, with any overflow resolved. */
  locateRelocations(index: number): { start: number; count: number } {
    const { pointerToRelocations, numberOfRelocations, characteristics } = this.sections;
    const start = pointerToRelocations[index];
    const count = numberOfRelocations[index];
    const overflows = characteristics[index] & SectionCharacteristic.RelocationOverflow;
    if (!overflows || count !== RELOCATION_COUNT_OVERFLOW) return { start, count };
    const total = RELOCATION.read(this.source, start, 'the relocation count').virtualAddress;
    return { start: start + RELOCATION.size, count: Math.max(total - 1, 0) };
  }

  /** The line numbers of each function, by its row. Only old compilers and `.ln` make them. */
  get functionLines(): ReadonlyMap<number, readonly CoffLineNumber[]> {
    if (this.#functionLines) return this.#functionLines;
    const byFunction = new Map<number, CoffLineNumber[]>();
    const { count, pointerToLinenumbers, numberOfLinenumbers } = this.sections;
    for (let index = 0; index < count; index++) {
      const size = numberOfLinenumbers[index] * LINE_NUMBER.size;
      const table = this.borrow(index, 'line numbers', pointerToLinenumbers[index], size);
      let lines: CoffLineNumber[] = [];
      for (const entry of size === 0 ? [] : LINE_NUMBER.table(table)) {
        if (entry.line !== 0) lines.push(entry);
        else byFunction.set(this.symbols.rowOfRecord[entry.address] ?? NO_ROW, (lines = []));
      }
    }
    return (this.#functionLines = byFunction);
  }

  private get names(): NamePool {
    return (this.#names ??= NamePool.read(this.source, this.header));
  }

  /** Decodes the section's name only for an error. */
  private borrow(index: number, part: string, offset: number, size: number, scratch?: Scratch) {
    if (size === 0) return NO_BYTES;
    const { source } = this;
    if (!source.contains(offset, size)) {
      source.checkRange(offset, size, `the ${part} of ${this.sections.name(index)}`);
    }
    return source.borrow(offset, size, scratch);
  }
}
