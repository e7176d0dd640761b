import { viewOf } from '../../bytes/arrays.js';
import { RVA_BASED } from './constants.js';
import type { ImageMemory } from './memory.js';
import type { DataDirectory, PeDelayImportDescriptor, PeImportDescriptor } from './native.js';
import { DELAY_IMPORT_DESCRIPTOR, IMPORT_DESCRIPTOR } from './records.js';

/** One import: by `name`, with a `hint`, or by `ordinal`. */
export interface PeImportedSymbol {
  readonly name?: string;
  readonly hint?: number;
  readonly ordinal?: number;
  /** Where the loader puts its address. */
  readonly slotRva: number;
  /** Its entry in the lookup table, as stored. */
  readonly thunk: bigint;
}

/** What a module imports from one DLL. */
export interface PeImport<Descriptor = PeImportDescriptor> {
  readonly dll: string;
  readonly symbols: readonly PeImportedSymbol[];
  readonly descriptor: Descriptor;
}

/** What a module imports from a DLL that is loaded on the first call into it. */
export type PeDelayImport = PeImport<PeDelayImportDescriptor>;

const HINT_SIZE = 2;
const ORDINAL_MASK = 0xffffn;

/** The directory's size is not used: loaders ignore it, and linkers get it wrong. */
export function readImports(memory: ImageMemory, { rva }: DataDirectory): PeImport[] {
  const imports: PeImport[] = [];
  for (let at = rva; ; at += IMPORT_DESCRIPTOR.size) {
    const descriptor = memory.record(IMPORT_DESCRIPTOR, at, 'the import directory');
    const { name, originalFirstThunk, firstThunk } = descriptor;
    if (name === 0 || firstThunk === 0) return imports;
    const dll = memory.cString(name, "an imported DLL's name");
    // Borland's linkers write no lookup table: the address table serves as one.
    const symbols = readThunks(memory, originalFirstThunk || firstThunk, firstThunk, 0);
    imports.push({ dll, symbols, descriptor });
  }
}

export function readDelayImports(memory: ImageMemory, { rva }: DataDirectory): PeDelayImport[] {
  const imports: PeDelayImport[] = [];
  for (let at = rva; ; at += DELAY_IMPORT_DESCRIPTOR.size) {
    const descriptor = memory.record(DELAY_IMPORT_DESCRIPTOR, at, 'the delay import directory');
    const { attributes, name, importNameTable, importAddressTable } = descriptor;
    if (name === 0) return imports;
    const imageBase = Number(memory.imageBase);
    const base = attributes & RVA_BASED || name < imageBase ? 0 : imageBase;
    const dll = memory.cString(name - base, "a delay-loaded DLL's name");
    const symbols = readThunks(memory, importNameTable - base, importAddressTable - base, base);
    imports.push({ dll, symbols, descriptor });
  }
}

function readThunks(memory: ImageMemory, lookupRva: number, slotsRva: number, base: number) {
  const ordinalFlag = 1n << BigInt(memory.wordSize * 8 - 1);
  const thunks = memory.wordsUntilZero(lookupRva, 'an import lookup table');
  return thunks.map((thunk, index): PeImportedSymbol => {
    const slotRva = slotsRva + index * memory.wordSize;
    if (thunk & ordinalFlag) return { ordinal: Number(thunk & ORDINAL_MASK), slotRva, thunk };
    const rva = Number(thunk) - base;
    const hint = viewOf(memory.read(rva, HINT_SIZE, "an import's name")).getUint16(0, true);
    return { name: memory.cString(rva + HINT_SIZE, "an import's name"), hint, slotRva, thunk };
  });
}
