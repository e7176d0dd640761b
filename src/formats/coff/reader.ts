import { grown, NO_BYTES, viewOf } from '../../bytes/arrays.js';
import { attempt } from '../../bytes/error.js';
import type { ByteSource } from '../../bytes/source.js';
import { readComdats, type CoffComdats } from './comdats.js';
import { RELOCATION_COUNT_OVERFLOW, SectionCharacteristic } from './constants.js';
import { NamePool } from './name-pool.js';
import type { CoffHeader } from './native.js';
import { LINE_NUMBER, RELOCATION, type CoffLineNumber } from './records.js';
import { CoffSections } from './section-reader.js';
import { CoffSymbols, NO_ROW } from './symbol-reader.js';

const RELOCATION_SIZE = RELOCATION.size;
const ADDRESS_AT = RELOCATION.fields.virtualAddress.offset;
const SYMBOL_AT = RELOCATION.fields.symbolTableIndex.offset;
const TYPE_AT = RELOCATION.fields.type.offset;

/** One section's relocations. The columns may be longer than `count`, and can be reused. */
export class CoffRelocations {
  count = 0;
  /** From the section's start. It is not checked against the section's size. */
  offset = new Uint32Array(0);
  /** A valid row of the symbol table. */
  symbol = new Int32Array(0);
  type = new Uint32Array(0);

  /** Decodes a section's. `view` has the file's bytes from offset `origin` on. */
  decode(reader: CoffReader, index: number, view: DataView, origin = 0): this {
    const { start, count } = reader.locateRelocations(index);
    this.count = count;
    if (count === 0) return this;
    if (count > this.type.length) this.grow(count);
    const { offset, symbol, type } = this;
    const { rowOfRecord } = reader.symbols;
    const base = reader.sections.virtualAddress[index];
    for (let row = 0, at = start - origin; row < count; row++, at += RELOCATION_SIZE) {
      const record = view.getUint32(at + SYMBOL_AT, true);
      if (record >= rowOfRecord.length || rowOfRecord[record] === NO_ROW) {
        const reason = `a relocation in ${reader.sections.name(index)} names record ${record}, which is no symbol`;
        throw reader.source.error('malformed', reason, origin + at);
      }
      offset[row] = view.getUint32(at + ADDRESS_AT, true) - base;
      symbol[row] = rowOfRecord[record];
      type[row] = view.getUint16(at + TYPE_AT, true);
    }
    return this;
  }

  private grow(count: number): void {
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
    return (this.#sections ??= this.readSections());
  }

  get symbols(): CoffSymbols {
    return (this.#symbols ??= new CoffSymbols(this.source, this.header, this.names));
  }

  get comdats(): CoffComdats {
    return (this.#comdats ??= readComdats(this.sections, this.symbols));
  }

  /** A section's bytes in the file: none for uninitialised data. */
  rawData(index: number): Uint8Array {
    const { pointerToRawData, sizeOfRawData } = this.sections;
    if (pointerToRawData[index] === 0) return NO_BYTES;
    return this.read(index, 'contents', pointerToRawData[index], sizeOfRawData[index]);
  }

  relocations(index: number): CoffRelocations {
    const { start, count } = this.locateRelocations(index);
    const view = viewOf(this.read(index, 'relocations', start, count * RELOCATION.size));
    return new CoffRelocations().decode(this, index, view, start);
  }

  /** Where in the file a section's relocation records are, and how many, with any overflow resolved. */
  locateRelocations(index: number): { start: number; count: number } {
    const { pointerToRelocations, numberOfRelocations, characteristics } = this.sections;
    let start = pointerToRelocations[index];
    let count = numberOfRelocations[index];
    const overflows = characteristics[index] & SectionCharacteristic.RelocationOverflow;
    if (overflows && count === RELOCATION_COUNT_OVERFLOW) {
      count = Math.max(
        RELOCATION.read(this.source, start, 'the relocation count').virtualAddress - 1,
        0,
      );
      start += RELOCATION_SIZE;
    }
    this.check(index, 'relocations', start, count * RELOCATION_SIZE);
    return { start, count };
  }

  /** The line numbers of each function, by its row. Only old compilers and `.ln` make them. */
  get functionLines(): ReadonlyMap<number, readonly CoffLineNumber[]> {
    if (this.#functionLines) return this.#functionLines;
    const byFunction = new Map<number, CoffLineNumber[]>();
    const { count, pointerToLinenumbers, numberOfLinenumbers } = this.sections;
    for (let index = 0; index < count; index++) {
      const size = numberOfLinenumbers[index] * LINE_NUMBER.size;
      const table = this.read(index, 'line numbers', pointerToLinenumbers[index], size);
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

  private readSections(): CoffSections {
    const longNames = () =>
      attempt<NamePool | undefined>(
        () => this.names,
        () => undefined,
      );
    return new CoffSections(this.source, this.header, longNames);
  }

  private read(index: number, part: string, offset: number, size: number): Uint8Array {
    this.check(index, part, offset, size);
    return size === 0 ? NO_BYTES : this.source.read(offset, size);
  }

  /** Decodes the section's name only for an error. */
  private check(index: number, part: string, offset: number, size: number): void {
    if (size > 0 && offset + size > this.source.size)
      this.source.checkRange(offset, size, `the ${part} of ${this.sections.name(index)}`);
  }
}
