/** Writes blocks of bytes as a flat binary, as Intel HEX or as S-records, exactly as GNU does. */
import { checkCount } from '../../bytes/arguments.js';
import { concatBytes } from '../../bytes/arrays.js';
import { ObjkitError } from '../../bytes/error.js';
import { encodeName } from '../../bytes/names.js';
import { hex } from '../../bytes/numbers.js';
import { Printer } from '../../bytes/printer.js';
import { copyToSink, type ByteSink } from '../../bytes/sink.js';
import { endOf, inAddressOrder, type Block } from './block.js';
import type { RawHints } from './native.js';
import {
  IHEX_PAGE_SIZE,
  IHEX_SUM,
  IhexType,
  SREC_ADDRESS_SIZE,
  SREC_SUM,
  SrecType,
  sumOf,
} from './records.js';

/** A flat binary spans no more than this. A wider one comes of a stray load address. */
export const LARGEST_SPAN = 1n << 32n;
const BYTES_A_RECORD = 16;
const LONGEST_SREC = 255;
const LONGEST_SREC_NAME = 40;
/** Segment records reach the first megabyte. */
const LAST_SEGMENTED = 0xfffff;
const DIGITS = encodeName('0123456789ABCDEF');

/** The memory from the lowest block to the end of the highest, with zeros in the gaps. */
export function writeBinary(blocks: readonly Block[], sink: ByteSink): void {
  const base = inAddressOrder(blocks)[0]?.address ?? 0n;
  for (const block of blocks.filter(({ contents }) => contents.size > 0)) {
    if (endOf(block) - base > LARGEST_SPAN) {
      const reason = `a flat binary cannot span the load addresses 0x${hex(base)} to 0x${hex(endOf(block))}`;
      throw new ObjkitError('limit', reason, { file: block.contents.name });
    }
    copyToSink(block.contents, sink, Number(block.address - base));
  }
}

/** Appends lines of hex pairs to a sink. */
class RecordPrinter {
  private offset = 0;
  private readonly printer: Printer;

  constructor(
    sink: ByteSink,
    private readonly sum: number,
  ) {
    this.printer = new Printer((bytes) => {
      sink.write(this.offset, bytes);
      this.offset += bytes.length;
    });
  }

  print(lead: string, fields: readonly number[], data: ArrayLike<number> = []): void {
    const bytes = concatBytes([Uint8Array.from(fields), Uint8Array.from(data), new Uint8Array(1)]);
    bytes[bytes.length - 1] = this.sum - sumOf(bytes);
    this.printer.text(lead);
    for (const byte of bytes) this.printer.byte(DIGITS[byte >> 4]).byte(DIGITS[byte & 0xf]);
    this.printer.text('\r\n');
  }

  finish(): void {
    this.printer.flush();
  }
}

function bigEndian(value: number, size: number): number[] {
  return Array.from({ length: size }, (_, at) => (value >>> (8 * (size - 1 - at))) & 0xff);
}

/** A block's address in 32 bits. A sign-extended one will do, as 64-bit kernels have. */
function address32(block: Block, format: string): number {
  const address = BigInt.asUintN(32, block.address);
  const isExact = address === block.address;
  const isExtended = BigInt.asUintN(64, BigInt.asIntN(32, address)) === block.address;
  if ((isExact || isExtended) && endOf({ ...block, address }) <= 1n << 32n) return Number(address);
  const reason = `the bytes at address 0x${hex(block.address)} are out of range for ${format}`;
  throw new ObjkitError('limit', reason, { file: block.contents.name });
}

export function writeIhex(blocks: readonly Block[], sink: ByteSink, startAddress = 0n): void {
  const out = new RecordPrinter(sink, IHEX_SUM);
  const record = (type: IhexType, data: ArrayLike<number>, address = 0) =>
    out.print(':', [data.length, ...bigEndian(address, 2), type], data);
  let [segment, linear] = [0, 0];
  const selectPage = (page: number) => {
    if (page === segment + linear) return;
    const isSegmented = linear === 0 && page <= LAST_SEGMENTED;
    if (isSegmented || segment !== 0)
      record(IhexType.Segment, bigEndian((segment = isSegmented ? page : 0) >>> 4, 2));
    if (!isSegmented) record(IhexType.Linear, bigEndian((linear = page) >>> 16, 2));
  };
  for (const block of inAddressOrder(blocks)) {
    const start = address32(block, 'Intel HEX');
    for (let done = 0, size; done < block.contents.size; done += size) {
      const inPage = (start + done) % IHEX_PAGE_SIZE;
      size = Math.min(BYTES_A_RECORD, block.contents.size - done, IHEX_PAGE_SIZE - inPage);
      selectPage(start + done - inPage);
      record(IhexType.Data, block.contents.read(done, size), inPage);
    }
  }
  const entry = Number(BigInt.asUintN(32, startAddress));
  if (startAddress > LAST_SEGMENTED) record(IhexType.StartLinear, bigEndian(entry, 4));
  else if (entry !== 0)
    record(IhexType.StartSegment, [...bigEndian((entry >>> 16) << 12, 2), ...bigEndian(entry, 2)]);
  record(IhexType.End, []);
  out.finish();
}

interface SrecOptions extends Pick<RawHints, 'name' | 'recordLength' | 'forceS3'> {
  readonly startAddress?: bigint;
}

export function writeSrec(
  blocks: readonly Block[],
  sink: ByteSink,
  { name = '', startAddress = 0n, recordLength = BYTES_A_RECORD, forceS3 }: SrecOptions = {},
): void {
  checkCount('length of an S-record', recordLength);
  const out = new RecordPrinter(sink, SREC_SUM);
  const record = (type: SrecType, address: number, data: ArrayLike<number> = []) => {
    const size = SREC_ADDRESS_SIZE[type];
    out.print(`S${type}`, [size + data.length + 1, ...bigEndian(address, size)], data);
  };
  const inOrder = inAddressOrder(blocks);
  const [dataType, startType] = srecTypesFor(inOrder, forceS3);
  const longest = LONGEST_SREC - SREC_ADDRESS_SIZE[dataType] - 1;
  const step = Math.max(1, Math.min(recordLength, longest));
  record(SrecType.Header, 0, encodeName(name).subarray(0, LONGEST_SREC_NAME));
  for (const block of inOrder) {
    const { contents } = block;
    const start = address32(block, 'S-records');
    for (let done = 0; done < contents.size; done += step)
      record(dataType, start + done, contents.read(done, Math.min(step, contents.size - done)));
  }
  record(startType, Number(BigInt.asUintN(32, startAddress)));
  out.finish();
}

/** The shortest records that reach every byte. */
function srecTypesFor(blocks: readonly Block[], forceS3 = false): [SrecType, SrecType] {
  const reach = (bits: bigint) => !forceS3 && blocks.every((block) => endOf(block) <= 1n << bits);
  if (reach(16n)) return [SrecType.Data16, SrecType.Start16];
  return reach(24n) ? [SrecType.Data24, SrecType.Start24] : [SrecType.Data32, SrecType.Start32];
}
