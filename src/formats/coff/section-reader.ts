import { cString } from '../../bytes/names.js';
import type { ByteSource } from '../../bytes/source.js';
import { NamePool } from './name-pool.js';
import type { CoffHeader, CoffSectionHeader } from './native.js';
import { SECTION_HEADER, SHORT_NAME_SIZE } from './records.js';
import { longNameOffset } from './section-names.js';

/** The section table, in columns. A section's index is its COFF number less one. */
export class CoffSections {
  readonly count: number;
  /** NUL-terminated names. */
  readonly strings: Uint8Array;
  readonly nameOffset: Uint32Array;
  readonly virtualSize: Uint32Array;
  readonly virtualAddress: Uint32Array;
  readonly sizeOfRawData: Uint32Array;
  readonly pointerToRawData: Uint32Array;
  readonly pointerToRelocations: Uint32Array;
  readonly pointerToLinenumbers: Uint32Array;
  /** As the header has it: the count of an overflowed table is in the table. */
  readonly numberOfRelocations: Uint32Array;
  readonly numberOfLinenumbers: Uint32Array;
  readonly characteristics: Uint32Array;

  /** `longNames` is called only if a section has one, and gives nothing if they are damaged. */
  constructor(source: ByteSource, header: CoffHeader, longNames: () => NamePool | undefined) {
    const count = (this.count = header.numberOfSections);
    const size = count * SECTION_HEADER.size;
    const bytes = source.read(header.sectionTableOffset, size, 'the section table');
    const table = SECTION_HEADER.table(bytes);
    this.virtualSize = table.uint32s('virtualSize');
    this.virtualAddress = table.uint32s('virtualAddress');
    this.sizeOfRawData = table.uint32s('sizeOfRawData');
    this.pointerToRawData = table.uint32s('pointerToRawData');
    this.pointerToRelocations = table.uint32s('pointerToRelocations');
    this.pointerToLinenumbers = table.uint32s('pointerToLinenumbers');
    this.numberOfRelocations = table.uint32s('numberOfRelocations');
    this.numberOfLinenumbers = table.uint32s('numberOfLinenumbers');
    this.characteristics = table.uint32s('characteristics');

    const pool = (hasLongName(bytes) && longNames()) || NamePool.forShortSectionNames(header);
    this.strings = pool.bytes;
    this.nameOffset = new Uint32Array(count);
    for (let index = 0; index < count; index++) {
      const start = index * SECTION_HEADER.size;
      // Stripping can leave `/4` with no string table behind it. It is then the name.
      const offset = longNameOffset(bytes, start) ?? Infinity;
      this.nameOffset[index] =
        offset < pool.tableSize ? offset : pool.add(bytes, start, SHORT_NAME_SIZE);
    }
  }

  name(index: number): string {
    return cString(this.strings, this.nameOffset[index]);
  }

  header(index: number): CoffSectionHeader {
    return {
      virtualSize: this.virtualSize[index],
      virtualAddress: this.virtualAddress[index],
      sizeOfRawData: this.sizeOfRawData[index],
      pointerToRawData: this.pointerToRawData[index],
      pointerToRelocations: this.pointerToRelocations[index],
      pointerToLinenumbers: this.pointerToLinenumbers[index],
      numberOfRelocations: this.numberOfRelocations[index],
      numberOfLinenumbers: this.numberOfLinenumbers[index],
      characteristics: this.characteristics[index],
    };
  }
}

function hasLongName(headers: Uint8Array): boolean {
  for (let start = 0; start < headers.length; start += SECTION_HEADER.size) {
    if (longNameOffset(headers, start) !== undefined) return true;
  }
  return false;
}
