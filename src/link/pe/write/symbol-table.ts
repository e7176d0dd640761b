/**
 * The COFF symbol table of an image. Windows ignores it; debuggers and GNU's tools read it, and
 * its strings hold the long section names.
 */
import { grown, viewOf } from '../../../bytes/arrays.js';
import { cStringEnd, encodeName } from '../../../bytes/names.js';
import type { ByteSink } from '../../../bytes/sink.js';
import { SectionNumber, StorageClass } from '../../../formats/coff/constants.js';
import { SHORT_NAME_SIZE, STRING_TABLE_PREFIX, SYMBOL } from '../../../formats/coff/records.js';

const FIELDS = SYMBOL.fields;
const FILE_SYMBOL = encodeName('.file');
const INITIAL_SIZE = 1 << 16;

export class SymbolTable {
  /** Of records, auxiliary ones included. */
  count = 0;
  private records: Uint8Array = new Uint8Array(INITIAL_SIZE);
  private view = viewOf(this.records);
  private strings: Uint8Array = new Uint8Array(INITIAL_SIZE);
  private stringsSize = STRING_TABLE_PREFIX.size;
  /** Where the latest `.file` record is. Each holds the index of the next. */
  private lastFile: number | undefined;

  get isEmpty(): boolean {
    return this.count === 0 && this.stringsSize === STRING_TABLE_PREFIX.size;
  }

  /** Adds a string, and returns its offset. */
  addString(bytes: Uint8Array, start = 0, end = bytes.length): number {
    const offset = this.stringsSize;
    this.stringsSize += end - start + 1;
    this.strings = grown(this.strings, this.stringsSize);
    this.strings.set(bytes.subarray(start, end), offset);
    return offset;
  }

  /** Adds a symbol whose name is the C string at `start`. */
  add(
    names: Uint8Array,
    start: number,
    value: number,
    section: number,
    type: number,
    storageClass: StorageClass,
  ): number {
    const at = this.addRecord(names, start, SHORT_NAME_SIZE);
    const { view } = this;
    view.setUint32(at + FIELDS.value.offset, value, true);
    view.setUint16(at + FIELDS.sectionNumber.offset, section, true);
    view.setUint16(at + FIELDS.type.offset, type, true);
    view.setUint8(at + FIELDS.storageClass.offset, storageClass);
    return at;
  }

  addSourceFile(names: Uint8Array, start: number): void {
    if (this.lastFile !== undefined)
      this.view.setUint32(this.lastFile + FIELDS.value.offset, this.count, true);
    this.lastFile = this.add(FILE_SYMBOL, 0, 0, SectionNumber.Debug, 0, StorageClass.File);
    this.records[this.lastFile + FIELDS.numberOfAuxSymbols.offset] = 1;
    this.addRecord(names, start, SYMBOL.size);
  }

  write(sink: ByteSink, offset: number): void {
    const size = this.count * SYMBOL.size;
    STRING_TABLE_PREFIX.encodeInto(this.strings, 0, { size: this.stringsSize });
    sink.write(offset, this.records.subarray(0, size));
    sink.write(offset + size, this.strings.subarray(0, this.stringsSize));
  }

  /** Adds a record that starts with a name, or with its offset if it is longer than `room`. */
  private addRecord(names: Uint8Array, start: number, room: number): number {
    const at = this.count++ * SYMBOL.size;
    if (at + SYMBOL.size > this.records.length) {
      this.records = grown(this.records, at + SYMBOL.size);
      this.view = viewOf(this.records);
    }
    const end = cStringEnd(names, start);
    if (end - start > room)
      this.view.setUint32(at + FIELDS.nameOffset.offset, this.addString(names, start, end), true);
    else for (let from = start; from < end; from++) this.records[at + from - start] = names[from];
    return at;
  }
}
