import { viewOf } from '../../bytes/arrays.js';
import { ColumnBlock } from '../../bytes/column-block.js';
import { cString } from '../../bytes/names.js';
import { hex } from '../../bytes/numbers.js';
import type { Field } from '../../bytes/record.js';
import type { ByteSource } from '../../bytes/source.js';
import { MOST_PLAIN_SECTIONS, StorageClass } from './constants.js';
import { fileNameField, symbolRecord, type NamePool } from './name-pool.js';
import type { CoffHeader, WeakExternal } from './native.js';
import { AUX_SECTION, AUX_WEAK_EXTERNAL, SHORT_NAME_SIZE } from './records.js';

/** In a column of symbol rows: no symbol. */
export const NO_ROW = -1;

/** The widths of the columns, in bytes. */
const ROW_SIZE = 2 * 1 + 2 + 4 * 4;

/**
 * The symbol table, in columns: one row a symbol. The file's own indices also count auxiliary
 * records, and are called record indices here.
 */
export class CoffSymbols {
  readonly count: number;
  /** NUL-terminated names. A `.file` symbol has its source file's name. */
  readonly strings: Uint8Array;
  readonly nameOffset: Uint32Array;
  readonly value: Uint32Array;
  /** From 1, or a `SectionNumber`. It is not checked against the count of sections. */
  readonly sectionNumber: Int32Array;
  readonly type: Uint16Array;
  readonly storageClass: Uint8Array;
  readonly auxCount: Uint8Array;
  readonly recordIndex: Uint32Array;
  /** The table as it is in the file. */
  readonly records: Uint8Array;
  readonly recordSize: number;
  readonly bigobj: boolean;
  private readonly view: DataView;
  private rows: Int32Array | undefined;

  constructor(
    readonly source: ByteSource,
    private readonly header: CoffHeader,
    private readonly names: NamePool,
  ) {
    const { pointerToSymbolTable, numberOfSymbols } = header;
    this.bigobj = header.bigobj;
    this.recordSize = symbolRecord(header).size;
    const size = pointerToSymbolTable === 0 ? 0 : numberOfSymbols * this.recordSize;
    this.records = source.read(pointerToSymbolTable, size, 'the symbol table');
    this.view = viewOf(this.records);
    this.strings = names.bytes;
    const count = (this.count = this.countRows());
    const block = new ColumnBlock(count, ROW_SIZE, source);
    this.nameOffset = block.uint32s();
    this.value = block.uint32s();
    this.sectionNumber = block.int32s();
    this.type = block.uint16s();
    this.storageClass = block.uint8s();
    this.auxCount = block.uint8s();
    this.recordIndex = block.uint32s();
    this.decodeRows();
  }

  name(row: number): string {
    return cString(this.strings, this.nameOffset[row]);
  }

  /** The row for each record index; `NO_ROW` for auxiliary records. */
  get rowOfRecord(): Int32Array {
    if (!this.rows) {
      this.rows = new Int32Array(this.records.length / this.recordSize).fill(NO_ROW);
      for (let row = 0; row < this.count; row++) this.rows[this.recordIndex[row]] = row;
    }
    return this.rows;
  }

  /** A symbol's auxiliary records, each of `recordSize` bytes. */
  aux(row: number): Uint8Array {
    const start = (this.recordIndex[row] + 1) * this.recordSize;
    return this.records.subarray(start, start + this.auxCount[row] * this.recordSize);
  }

  /** A field of one of a symbol's auxiliary records, which must be there. */
  auxField(row: number, { offset, size }: Field, auxIndex = 0): number {
    const at = (this.recordIndex[row] + 1 + auxIndex) * this.recordSize + offset;
    if (size === 4) return this.view.getUint32(at, true);
    return size === 2 ? this.view.getUint16(at, true) : this.records[at];
  }

  /** Whether a section definition record follows the symbol. */
  definesSection(row: number): boolean {
    const isStatic = this.storageClass[row] === StorageClass.Static;
    return isStatic && this.auxCount[row] > 0 && this.type[row] === 0;
  }

  /** The `number` of a section definition record. */
  associatedSectionNumber(row: number): number {
    const { number, highNumber } = AUX_SECTION.fields;
    const high = this.bigobj ? this.auxField(row, highNumber) : 0;
    return high * 2 ** 16 + this.auxField(row, number);
  }

  /** Nothing unless the symbol is a weak external with a fallback. GNU ld leaves stale indices. */
  weakExternal(row: number): WeakExternal | undefined {
    if (this.storageClass[row] !== StorageClass.WeakExternal || this.auxCount[row] === 0) {
      return undefined;
    }
    const tagIndex = this.auxField(row, AUX_WEAK_EXTERNAL.fields.tagIndex);
    const fallback = this.rowOfRecord[tagIndex] ?? NO_ROW;
    if (fallback === NO_ROW) return undefined;
    return { fallback, search: this.auxField(row, AUX_WEAK_EXTERNAL.fields.characteristics) };
  }

  private countRows(): number {
    const { records, recordSize } = this;
    const auxCountAt = symbolRecord(this.header).fields.numberOfAuxSymbols.offset;
    let count = 0;
    let at = 0;
    for (; at < records.length; count++) at += (1 + records[at + auxCountAt]) * recordSize;
    if (at > records.length) {
      throw this.fault('auxiliary records run past the symbol table', records.length);
    }
    return count;
  }

  private decodeRows(): void {
    const { records, view, recordSize, count, bigobj } = this;
    const { fields } = symbolRecord(this.header);
    const valueAt = fields.value.offset;
    const sectionAt = fields.sectionNumber.offset;
    const typeAt = fields.type.offset;
    const classAt = fields.storageClass.offset;
    const auxCountAt = fields.numberOfAuxSymbols.offset;
    for (let row = 0, index = 0; row < count; row++) {
      const at = index * recordSize;
      const auxCount = records[at + auxCountAt];
      const storageClass = records[at + classAt];
      this.nameOffset[row] =
        storageClass === StorageClass.File && auxCount > 0
          ? this.decodeName(at + recordSize, auxCount * recordSize, fileNameField(this.header))
          : this.decodeName(at, SHORT_NAME_SIZE, fields.nameOffset);
      this.value[row] = view.getUint32(at + valueAt, true);
      this.sectionNumber[row] = bigobj
        ? view.getInt32(at + sectionAt, true)
        : widenSectionNumber(view.getUint16(at + sectionAt, true));
      this.type[row] = view.getUint16(at + typeAt, true);
      this.storageClass[row] = storageClass;
      this.auxCount[row] = auxCount;
      this.recordIndex[row] = index;
      index += 1 + auxCount;
    }
  }

  /** The name in `size` bytes at `at`, or if those start with zeros, at the offset in `field`. */
  private decodeName(at: number, size: number, field: Field): number {
    if (this.view.getInt32(at, true) !== 0) return this.names.add(this.records, at, size);
    const offset = this.view.getUint32(at + field.offset, true);
    if (offset <= this.names.tableSize) return offset;
    throw this.fault(`a symbol's name is at 0x${hex(offset)}, outside the string table`, at);
  }

  private fault(reason: string, at: number) {
    return this.source.error('malformed', reason, this.header.pointerToSymbolTable + at);
  }
}

/** The field is unsigned but for its last 256 values. */
function widenSectionNumber(field: number): number {
  return field > MOST_PLAIN_SECTIONS ? field - 0x1_0000 : field;
}
