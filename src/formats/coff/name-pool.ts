import type { Field } from '../../bytes/record.js';
import type { ByteSource } from '../../bytes/source.js';
import { memoryFor } from '../../bytes/transient.js';
import type { CoffHeader } from './native.js';
import {
  AUX_BIGOBJ_FILE,
  BIGOBJ_SYMBOL,
  SECTION_HEADER,
  SHORT_NAME_SIZE,
  STRING_TABLE_PREFIX,
  SYMBOL,
} from './records.js';

/** The record type of a file's symbols. Auxiliary records have its size too. */
export function symbolRecord({ bigobj }: Pick<CoffHeader, 'bigobj'>): typeof SYMBOL {
  return bigobj ? BIGOBJ_SYMBOL : SYMBOL;
}

/** The field of a `.file` symbol's auxiliary record that holds the offset of a long name. */
export function fileNameField({ bigobj }: Pick<CoffHeader, 'bigobj'>): Field {
  return (bigobj ? AUX_BIGOBJ_FILE : SYMBOL).fields.nameOffset;
}

/** Where the string table is: straight after the symbols. Its size is 0 if there is none. */
export function locateStringTable(source: ByteSource, header: CoffHeader) {
  const { pointerToSymbolTable, numberOfSymbols } = header;
  if (pointerToSymbolTable === 0) return { offset: 0, size: 0 };
  const symbolsSize = numberOfSymbols * symbolRecord(header).size;
  source.checkRange(pointerToSymbolTable, symbolsSize, 'the symbol table');
  const offset = pointerToSymbolTable + symbolsSize;
  if (!source.contains(offset, STRING_TABLE_PREFIX.size)) return { offset, size: 0 };
  const prefix = STRING_TABLE_PREFIX.table(source.read(offset, STRING_TABLE_PREFIX.size));
  const size = Math.max(prefix.get(0, STRING_TABLE_PREFIX.fields.size), STRING_TABLE_PREFIX.size);
  source.checkRange(offset, size, 'the string table');
  return { offset, size };
}

/**
 * All of a file's names as NUL-terminated bytes: its string table, so that offsets into that stay
 * valid, and then copies of the names that lie in records, which need not end in a NUL there.
 */
export class NamePool {
  readonly bytes: Uint8Array;
  private length: number;

  private constructor(
    /** Offsets below this are in the string table. */
    readonly tableSize: number,
    spare: number,
    source?: ByteSource,
  ) {
    this.length = tableSize + 1;
    this.bytes = memoryFor(source, this.length + spare);
  }

  /** With room for the short names of every section and symbol. */
  static read(source: ByteSource, header: CoffHeader): NamePool {
    const { sectionTableOffset, numberOfSections } = header;
    source.checkRange(
      sectionTableOffset,
      numberOfSections * SECTION_HEADER.size,
      'the section table',
    );
    const { offset, size } = locateStringTable(source, header);
    // A source file's name fills whole records.
    const records = header.pointerToSymbolTable === 0 ? 0 : header.numberOfSymbols;
    const pool = new NamePool(
      size,
      sectionRoom(header) + records * symbolRecord(header).size,
      source,
    );
    source.readInto(offset, pool.bytes.subarray(0, size));
    return pool.clearPrefix();
  }

  /** For the section names alone, without the string table. */
  static forShortSectionNames(header: CoffHeader): NamePool {
    return new NamePool(0, sectionRoom(header));
  }

  /** Copies the name in a field of `size` bytes, and returns its offset. */
  add(record: Uint8Array, start: number, size: number): number {
    const { bytes, length } = this;
    let copied = 0;
    for (; copied < size && record[start + copied] !== 0; copied++) {
      bytes[length + copied] = record[start + copied];
    }
    this.length = length + copied + 1;
    return length;
  }

  /** A record of zeros has the long name at offset 0, which must be empty. */
  private clearPrefix(): this {
    this.bytes.fill(0, 0, STRING_TABLE_PREFIX.size);
    return this;
  }
}

function sectionRoom({ numberOfSections }: CoffHeader): number {
  return numberOfSections * (SHORT_NAME_SIZE + 1);
}
