/** Reads Intel HEX and S-record files. */
import { ObjkitError } from '../../bytes/error.js';
import { MemorySource, type ByteSource } from '../../bytes/source.js';
import { readText } from '../../bytes/text.js';
import { ByteWriter } from '../../bytes/writer.js';
import type { ObjectFile } from '../../model/object-file.js';
import { rawFile } from './file.js';
import type { RawFormat } from './native.js';
import {
  IHEX_PAGE_SIZE,
  IHEX_SUM,
  IhexType,
  SREC_ADDRESS_SIZE,
  SREC_SUM,
  SrecType,
  sumOf,
} from './records.js';

/** The length, the address, the type and the checksum. */
const IHEX_OVERHEAD = 5;
/** The unit of an 8086 segment's address. */
const PARAGRAPH_SIZE = 0x10;

/** Walks a file's lines, and gathers data into blocks for as long as it is contiguous. */
class Scanner {
  startAddress = 0;
  private readonly blocks: { address: number; writer: ByteWriter }[] = [];
  private isOpen = false;
  private line = 0;

  constructor(private readonly source: ByteSource) {}

  /** Yields each record's bytes, and the text before them. `pattern` captures the two. */
  *records(pattern: RegExp, sum: number): Generator<[lead: string, bytes: Uint8Array]> {
    for (const text of readText(this.source).split('\n')) {
      this.line++;
      if (text.trim() === '') continue;
      const [, lead, digits] = pattern.exec(text.trim()) ?? [];
      if (!digits || digits.length % 2 !== 0) throw this.error('this is not a record');
      const bytes = new Uint8Array(digits.length / 2);
      for (let at = 0; at < bytes.length; at++)
        bytes[at] = parseInt(digits.slice(2 * at, 2 * at + 2), 16);
      if (sumOf(bytes) !== sum) throw this.error('bad checksum');
      yield [lead, bytes];
    }
  }

  addData(address: number, data: Uint8Array): void {
    if (data.length === 0) return;
    const last = this.isOpen ? this.blocks.at(-1) : undefined;
    if (last && last.address + last.writer.length === address) last.writer.bytes(data);
    else this.blocks.push({ address, writer: new ByteWriter().bytes(data) });
    this.isOpen = true;
  }

  endBlock(): void {
    this.isOpen = false;
  }

  error(reason: string): ObjkitError {
    return new ObjkitError('malformed', reason, { file: this.source.name, line: this.line });
  }

  finish(format: RawFormat): ObjectFile {
    const blocks = this.blocks.map(({ address, writer }) => ({
      address: BigInt(address),
      contents: new MemorySource(writer.finish(), this.source.name),
    }));
    return rawFile(format, this.source, blocks, BigInt(this.startAddress));
  }
}

const bigEndian = (bytes: Uint8Array) => bytes.reduce((value, byte) => value * 256 + byte, 0);

export function readIhex(source: ByteSource): ObjectFile {
  const scanner = new Scanner(source);
  let [segment, linear] = [0, 0];
  for (const [, bytes] of scanner.records(/^(:)([\da-f]+)$/i, IHEX_SUM)) {
    if (bytes.length !== bytes[0] + IHEX_OVERHEAD) throw scanner.error('bad record length');
    const [address, type, data] = [
      bigEndian(bytes.subarray(1, 3)),
      bytes[3],
      bytes.subarray(4, -1),
    ];
    if (type === IhexType.Data) {
      scanner.addData(linear + segment + address, data);
      continue;
    }
    scanner.endBlock();
    const value = bigEndian(data.subarray(0, 4));
    if (type === IhexType.Segment) segment = value * PARAGRAPH_SIZE;
    else if (type === IhexType.Linear) linear = value * IHEX_PAGE_SIZE;
    else if (type === IhexType.StartSegment)
      scanner.startAddress = (value >>> 16) * PARAGRAPH_SIZE + (value & 0xffff);
    else if (type === IhexType.StartLinear) scanner.startAddress = value;
    else if (type !== IhexType.End) throw scanner.error(`unknown record type ${type}`);
    else {
      scanner.startAddress ||= address;
      break;
    }
  }
  return scanner.finish('ihex');
}

export function readSrec(source: ByteSource): ObjectFile {
  const scanner = new Scanner(source);
  for (const [lead, bytes] of scanner.records(/^S([0-35-9])([\da-f]+)$/i, SREC_SUM)) {
    const type: SrecType = Number(lead);
    const dataStart = 1 + SREC_ADDRESS_SIZE[type];
    if (bytes.length !== bytes[0] + 1 || bytes.length <= dataStart)
      throw scanner.error('bad record length');
    const address = bigEndian(bytes.subarray(1, dataStart));
    if (type >= SrecType.Start32) {
      scanner.startAddress = address;
      break;
    }
    if (type === SrecType.Header || type >= SrecType.Count16) scanner.endBlock();
    else scanner.addData(address, bytes.subarray(dataStart, -1));
  }
  return scanner.finish('srec');
}
