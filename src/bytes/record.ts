/**
 * On-disk records. Each is declared once, with typed-binary, which reads and writes single ones.
 * Big tables take their field offsets from the same declaration and decode into columns.
 */
import { BufferReader, BufferWriter, MaxValue } from 'typed-binary';
import type { AnySchema, ISchema, Parsed } from 'typed-binary';
import { viewOf, type Endianness } from './arrays.js';
import { ObjkitError } from './error.js';
import { lazy } from './lazy.js';
import { TWO_TO_32 } from './numbers.js';
import type { ByteSource } from './source.js';
import { WideColumn } from './wide-column.js';

export interface Field {
  readonly offset: number;
  readonly size: number;
}

/** The value that a record type reads and writes. */
export type RecordOf<R> = R extends RecordType<infer T> ? T : never;

/**
 * Declares a record of fixed size. Its fields lie in the order given, with no padding.
 * @internal So that users' compilers never load typed-binary's declarations, which need a recent `lib`.
 */
export function record<F extends Record<string, AnySchema>>(
  fields: F,
  endianness: Endianness = 'little',
): RecordType<{ [K in keyof F]: Parsed<F[K]> }> {
  return new RecordType(fields, endianness);
}

const LARGEST_RECORD = 1024;

/** typed-binary's readers and writers cost more to make than to use, so records pass through these. */
const stage = (endianness: Endianness) =>
  lazy(() => {
    const staged = new Uint8Array(LARGEST_RECORD);
    const reader = new BufferReader(staged.buffer, { endianness });
    return { staged, reader, writer: new BufferWriter(staged.buffer, { endianness }) };
  });
const STAGES = { little: stage('little'), big: stage('big') };

export class RecordType<T> {
  readonly size: number = 0;
  readonly fields: Readonly<Record<keyof T, Field>>;
  private readonly names: string[];
  private readonly schemas: ISchema<unknown>[];

  /** @internal */
  constructor(
    schemas: Record<string, AnySchema>,
    readonly endianness: Endianness,
  ) {
    const fields: Record<string, Field> = {};
    for (const [name, schema] of Object.entries(schemas)) {
      fields[name] = { offset: this.size, size: schema.measure(MaxValue).size };
      this.size += fields[name].size;
    }
    this.fields = fields as Record<keyof T, Field>;
    this.names = Object.keys(schemas);
    this.schemas = Object.values(schemas) as ISchema<unknown>[];
  }

  /** Reads the record at `offset` of a file. `what` names it if the file is too short. */
  read(source: ByteSource, offset: number, what: string): T {
    return this.decode(source.read(offset, this.size, what));
  }

  /** Check the range first where the file can be named: the error here cannot name it. */
  decode(bytes: Uint8Array, offset = 0): T {
    const { names, schemas } = this;
    const { staged, reader } = STAGES[this.endianness]();
    staged.set(this.recordIn(bytes, offset));
    reader.seekTo(0);
    const value: Record<string, unknown> = {};
    for (let at = 0; at < names.length; at++) value[names[at]] = schemas[at].read(reader);
    return value as T;
  }

  encode(value: T): Uint8Array {
    const bytes = new Uint8Array(this.size);
    this.encodeInto(bytes, 0, value);
    return bytes;
  }

  encodeInto(bytes: Uint8Array, offset: number, value: T): void {
    const { names, schemas } = this;
    const { staged, writer } = STAGES[this.endianness]();
    writer.seekTo(0);
    for (let at = 0; at < names.length; at++)
      schemas[at].write(writer, value[names[at] as keyof T]);
    this.recordIn(bytes, offset).set(staged.subarray(0, this.size));
  }

  /** @internal Views `bytes` as whole records, `stride` bytes apart. */
  table(bytes: Uint8Array, stride = this.size): RecordTable<T> {
    return new RecordTable(this, bytes, stride);
  }

  /** @internal A zeroed table, to be filled and written. */
  allocate(count: number): RecordTable<T> {
    return this.table(new Uint8Array(count * this.size));
  }

  private recordIn(bytes: Uint8Array, offset: number): Uint8Array {
    if (offset >= 0 && offset + this.size <= bytes.length)
      return bytes.subarray(offset, offset + this.size);
    throw new ObjkitError('malformed', 'a record runs past the end of its table');
  }
}

/** An array of records in place. Integers are read as unsigned unless a method says otherwise. */
export class RecordTable<T> implements Iterable<T> {
  readonly count: number;
  private readonly view: DataView;
  private readonly little: boolean;

  constructor(
    readonly type: RecordType<T>,
    readonly bytes: Uint8Array,
    readonly stride: number,
  ) {
    this.count = Math.floor(bytes.length / stride);
    this.view = viewOf(bytes);
    this.little = type.endianness === 'little';
  }

  /** One whole record. Slow: not for every row of a big table. */
  at(row: number): T {
    return this.type.decode(this.bytes, row * this.stride);
  }

  *[Symbol.iterator](): Iterator<T> {
    for (let row = 0; row < this.count; row++) yield this.at(row);
  }

  /** One field of one row, taken from `type.fields`. Exact below 2^53. */
  get(row: number, { offset, size }: Field): number {
    const { view, little } = this;
    const at = row * this.stride + offset;
    if (size === 4) return view.getUint32(at, little);
    if (size === 2) return view.getUint16(at, little);
    if (size === 1) return view.getUint8(at);
    const high = view.getUint32(little ? at + 4 : at, little);
    return high * TWO_TO_32 + view.getUint32(little ? at : at + 4, little);
  }

  /** Sets one field of one row; a negative value in two's complement. */
  set(row: number, field: Field, value: number): void {
    const { view, little } = this;
    const at = row * this.stride + field.offset;
    if (field.size === 4) view.setUint32(at, value, little);
    else if (field.size === 2) view.setUint16(at, value, little);
    else if (field.size === 1) view.setUint8(at, value);
    else this.setWide(row, field, Math.floor(value / TWO_TO_32), value);
  }

  /** Sets a 32 or 64-bit field exactly, from its halves. */
  setWide(row: number, { offset, size }: Field, high: number, low: number): void {
    const { view, little } = this;
    const at = row * this.stride + offset;
    view.setUint32(little || size === 4 ? at : at + 4, low, little);
    if (size === 8) view.setUint32(little ? at + 4 : at, high, little);
  }

  /** A field of every row, or its low 32 bits. */
  uint32s(name: keyof T, into: Uint32Array = new Uint32Array(this.count)): Uint32Array {
    const { offset, size } = this.type.fields[name];
    if (size === 8) this.decodeColumn(this.little ? offset : offset + 4, 4, into);
    else this.decodeColumn(offset, size, into);
    return into;
  }

  /** A one-byte field of every row. */
  uint8s(name: keyof T): Uint8Array {
    const { bytes, stride, count } = this;
    const { offset } = this.type.fields[name];
    const column = new Uint8Array(count);
    for (let row = 0; row < count; row++) column[row] = bytes[offset + row * stride];
    return column;
  }

  /** An offset or size field of every row. */
  numbers(name: keyof T, into: Float64Array = new Float64Array(this.count)): Float64Array {
    const field = this.type.fields[name];
    for (let row = 0; row < this.count; row++) into[row] = this.get(row, field);
    return into;
  }

  /** An address field of every row, exactly. */
  wide(name: keyof T, into = new WideColumn(this.count)): WideColumn {
    const { offset, size } = this.type.fields[name];
    this.uint32s(name, into.low);
    if (size === 8) this.decodeColumn(this.little ? offset + 4 : offset, 4, into.high);
    else into.high.fill(0, 0, this.count);
    return into;
  }

  private decodeColumn(offset: number, size: number, into: Uint32Array): void {
    const { view, little, stride, count, bytes } = this;
    if (size === 4) {
      for (let row = 0; row < count; row++)
        into[row] = view.getUint32(offset + row * stride, little);
    } else if (size === 2) {
      for (let row = 0; row < count; row++)
        into[row] = view.getUint16(offset + row * stride, little);
    } else {
      for (let row = 0; row < count; row++) into[row] = bytes[offset + row * stride];
    }
  }
}
