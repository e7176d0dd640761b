/** ELF relocation records as native columns. */
import { viewOf } from '../../bytes/arrays.js';
import type { RecordType } from '../../bytes/record.js';
import { WideColumn } from '../../bytes/wide-column.js';
import { EM, SHT } from './constants.js';
import type { ElfReader } from './reader.js';

/** The relocations of one section. The linker decodes every section's into the same columns. */
export class ElfRelocations {
  count = 0;
  /** Whether the addends are in the records (RELA), and not in the relocated fields (REL). */
  explicit = true;
  offset = new WideColumn(0);
  /** The native index: 0 is no symbol. */
  symbol = new Int32Array(0);
  type = new Uint32Array(0);
  addend = new WideColumn(0);

  /** Decodes a section of `type` SHT_REL or SHT_RELA, whose `size` bytes are at `start` in `view`. */
  decode(reader: ElfReader, type: SHT, view: DataView, start: number, size: number): this {
    const { records } = reader;
    this.explicit = type === SHT.RELA;
    const record = this.explicit ? records.rela : records.rel;
    this.resize(Math.floor(size / record.size));
    const addendAt = this.explicit ? records.rela.fields.addend.offset : 0;
    if (records.bits === 64) this.decode64(view, start, record, addendAt);
    else this.decode32(view, start, record, addendAt);
    if (reader.header.machine === EM.MIPS && records.bits === 64 && records.endianness === 'little')
      this.swapMipsInfo();
    return this;
  }

  /**
   * MIPS64's `r_info` is not one integer, but a 32-bit symbol and then four bytes, the first type
   * last.
   */
  private swapMipsInfo(): void {
    const { count, symbol, type } = this;
    const word = new DataView(new ArrayBuffer(4));
    for (let row = 0; row < count; row++) {
      word.setInt32(0, symbol[row], true);
      symbol[row] = type[row];
      type[row] = word.getUint32(0);
    }
  }

  private resize(count: number): void {
    this.count = count;
    if (count <= this.type.length) return;
    const capacity = Math.max(count, this.type.length * 2);
    this.offset = new WideColumn(capacity);
    this.symbol = new Int32Array(capacity);
    this.type = new Uint32Array(capacity);
    this.addend = new WideColumn(capacity);
  }

  private decode64(view: DataView, start: number, record: RelRecord, addendAt: number): void {
    const { count, offset, symbol, type, addend } = this;
    const little = record.endianness === 'little';
    const low = little ? 0 : 4;
    const high = 4 - low;
    const infoAt = record.fields.info.offset;
    for (let row = 0, at = start; row < count; row++, at += record.size) {
      offset.low[row] = view.getUint32(at + low, little);
      offset.high[row] = view.getUint32(at + high, little);
      type[row] = view.getUint32(at + infoAt + low, little);
      symbol[row] = view.getInt32(at + infoAt + high, little);
      addend.low[row] = addendAt && view.getInt32(at + addendAt + low, little);
      addend.high[row] = addendAt && view.getInt32(at + addendAt + high, little);
    }
  }

  private decode32(view: DataView, start: number, record: RelRecord, addendAt: number): void {
    const { count, offset, symbol, type, addend } = this;
    const little = record.endianness === 'little';
    const infoAt = record.fields.info.offset;
    for (let row = 0, at = start; row < count; row++, at += record.size) {
      const info = view.getInt32(at + infoAt, little);
      offset.setNumber(row, view.getUint32(at, little));
      type[row] = info & 0xff;
      symbol[row] = info >>> 8;
      addend.setNumber(row, addendAt && view.getInt32(at + addendAt, little));
    }
  }
}

type RelRecord = RecordType<{ offset: bigint; info: bigint }>;

/** Section `index`, whose contents are `bytes`, in columns of its own. */
export function decodeRelocations(
  reader: ElfReader,
  index: number,
  bytes: Uint8Array,
): ElfRelocations {
  const type = reader.sections.type[index];
  return new ElfRelocations().decode(reader, type, viewOf(bytes), 0, bytes.length);
}
