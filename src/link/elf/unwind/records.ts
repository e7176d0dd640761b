/** Splits `.eh_frame` sections into their records. Their instructions are never decoded. */
import { grown, tableCapacity } from '../../../bytes/arrays.js';
import { getOrCreate } from '../../../bytes/maps.js';
import type { SectionId } from '../../sections.js';
import { Home, type SymbolId } from '../../symbols.js';
import type { ElfObject } from '../input/object.js';
import { loadAddend } from '../relocation/fields.js';
import type { LoadedSection } from '../sections/loader.js';
import type { ElfLink } from '../state.js';

/** A record is its length, then zero for a CIE or the way back to its CIE for an FDE. */
export const LENGTH_SIZE = 4;
export const CIE_POINTER = 4;
/** Where an FDE has the address of its function. */
export const FUNCTION_START = 8;
/** The output offset of a record that is left out. */
export const DROPPED = -1;

/** One input section's rows in the {@link FrameRecords}. */
export interface EhSection {
  readonly id: SectionId;
  readonly first: number;
  readonly end: number;
  /** Whether it has the zero length that ends the whole list. */
  readonly hasTerminator: boolean;
  keepsTerminator: boolean;
}

/** The CIEs and FDEs of every input, as columns: there is an FDE for each function. */
export class FrameRecords {
  count = 0;
  section: Int32Array = new Int32Array(0);
  offset: Uint32Array = new Uint32Array(0);
  size: Uint32Array = new Uint32Array(0);
  /** An FDE's CIE. For a CIE, the one that is in the output in its place. */
  cie: Int32Array = new Int32Array(0);
  /** The section of an FDE's function; `Home.Nowhere` if its definition here is not in use. */
  subject: Int32Array = new Int32Array(0);
  functionOffset: Float64Array = new Float64Array(0);
  /** In the trimmed section, or `DROPPED`. */
  outputOffset: Int32Array = new Int32Array(0);
  /** For each CIE, a key that is equal for those that can stand in for each other. */
  readonly cieKeys = new Map<number, string>();
  /** What a record's relocations refer to, apart from an FDE's function. */
  readonly references = new Map<number, SymbolId[]>();

  constructor(private readonly elf: ElfLink) {}

  parse(object: ElfObject, section: LoadedSection): EhSection {
    const { id, view, start, size } = section;
    const first = this.count;
    const cies = new Map<number, number>();
    let hasTerminator = false;
    const fault = (what: string, at: number) =>
      object.reader.sectionError(id - object.first, what, at);
    for (let offset = 0, length; offset + LENGTH_SIZE <= size; offset += length) {
      length = LENGTH_SIZE + view.getUint32(start + offset, true);
      hasTerminator ||= length === LENGTH_SIZE;
      if (length === LENGTH_SIZE) continue;
      if (length < FUNCTION_START || offset + length > size)
        throw fault('has a record of an impossible length', offset);
      const pointer = view.getUint32(start + offset + CIE_POINTER, true);
      if (pointer === 0) {
        cies.set(offset, this.count);
        this.cieKeys.set(
          this.count,
          section.bytes.subarray(start + offset, start + offset + length).join(),
        );
      }
      const cie = pointer === 0 ? this.count : cies.get(offset + CIE_POINTER - pointer);
      if (cie === undefined) throw fault('has an FDE that points to no CIE', offset);
      this.add(id, offset, length, cie);
    }
    const parsed = { id, first, end: this.count, hasTerminator, keepsTerminator: false };
    this.attachRelocations(object, section, parsed);
    return parsed;
  }

  /** The row that holds `place`, or `end`. `guess` is the last answer: relocations come in order. */
  rowAt({ first, end }: EhSection, place: number, guess: number): number {
    const { offset, size } = this;
    let row = guess < end && offset[guess] <= place ? guess : first;
    while (row < end && place >= offset[row] + size[row]) row++;
    return row < end && place >= offset[row] ? row : end;
  }

  /** Adds a record that is dropped until it is given an output offset, and returns its row. */
  add(section: SectionId, offset: number, size: number, cie: number): number {
    const row = this.count++;
    if (row === this.section.length) this.grow(tableCapacity(this.count));
    this.section[row] = section;
    this.offset[row] = offset;
    this.size[row] = size;
    this.cie[row] = cie;
    this.subject[row] = Home.Nowhere;
    this.outputOffset[row] = DROPPED;
    return row;
  }

  private attachRelocations(object: ElfObject, section: LoadedSection, parsed: EhSection): void {
    const { link, machine } = this.elf;
    const { symbols } = link;
    const { count, offset, symbol: indices, type, addend: addends, explicit } = section.relocations;
    for (let at = 0, row = parsed.first; at < count; at++) {
      const place = offset.low[at];
      row = this.rowAt(parsed, place, row);
      const size = machine.rules[type[at]]?.size;
      if (row === parsed.end || !size || place + size > section.size) continue;
      const symbol = object.symbols[indices[at]];
      const addend = explicit
        ? addends.signed(at)
        : loadAddend(section.view, section.start + place, size);
      const isCie = this.cie[row] === row;
      if (isCie || place !== this.offset[row] + FUNCTION_START) {
        getOrCreate(this.references, row, () => []).push(symbol);
        if (isCie) this.cieKeys.set(row, `${this.cieKeys.get(row)} ${symbol}+${addend}`);
      } else if (symbols.file[symbol] === object.id && symbols.section[symbol] >= 0) {
        this.subject[row] = symbols.section[symbol];
        this.functionOffset[row] = symbols.value[symbol] + addend;
      }
    }
  }

  private grow(count: number): void {
    this.section = grown(this.section, count);
    this.offset = grown(this.offset, count);
    this.size = grown(this.size, count);
    this.cie = grown(this.cie, count);
    this.subject = grown(this.subject, count);
    this.functionOffset = grown(this.functionOffset, count);
    this.outputOffset = grown(this.outputOffset, count);
  }
}
