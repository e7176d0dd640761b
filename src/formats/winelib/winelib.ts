/**
 * A Winelib module is an ELF shared object that holds PE headers and directories in its data. Its
 * RVAs count from those headers. The entry point and the exports are pointers instead, which the
 * dynamic loader relocates and Wine then converts.
 */
import { lazy } from '../../bytes/lazy.js';
import type { ObjectFile } from '../../model/object-file.js';
import { SpecialSection } from '../../model/section.js';
import type { CoffHeader } from '../coff/native.js';
import { PT } from '../elf/constants.js';
import { fileOffsetOf } from '../elf/dynamic.js';
import type { ElfReader } from '../elf/reader.js';
import { Directory, PE_SIGNATURE } from '../pe/constants.js';
import { PeDirectories } from '../pe/directories.js';
import { readExports, type PeExports } from '../pe/exports.js';
import { optionalHeaderOffset, readPeHeaders, type PeHeaders } from '../pe/headers.js';
import { ImageMemory } from '../pe/memory.js';
import type { PeOptionalHeader } from '../pe/native.js';
import { OPTIONAL_HEADER_32, SIGNATURE } from '../pe/records.js';
import { NT_HEADER_SYMBOL } from './constants.js';

const ENTRY_POINT_RVA =
  optionalHeaderOffset(0) + OPTIONAL_HEADER_32.fields.addressOfEntryPoint.offset;

/**
 * The PE side of a Winelib module. `optionalHeader.imageBase` plus an RVA is an address in the ELF
 * file. Code lies before the headers, so its RVAs are negative.
 */
export class WinelibModule extends PeDirectories {
  readonly header: CoffHeader;
  readonly optionalHeader: PeOptionalHeader;
  readonly #exports: () => PeExports | undefined;

  /** @internal */
  constructor(file: ObjectFile, headers: PeHeaders, memory: ImageMemory) {
    super(headers.dataDirectories, headers.header.machine, () => memory);
    const pointerAt = pointerReader(file, memory);
    this.header = headers.header;
    this.optionalHeader = {
      ...headers.optionalHeader,
      imageBase: memory.imageBase,
      addressOfEntryPoint: pointerAt(this.memory, ENTRY_POINT_RVA),
      baseOfCode: 0,
    };
    this.#exports = lazy(() => this.#readExports(pointerAt));
  }

  override get exports(): PeExports | undefined {
    return this.#exports();
  }

  #readExports(pointerAt: PointerReader): PeExports | undefined {
    const { memory } = this;
    const directory = this.dataDirectories[Directory.Export];
    if (directory.rva === 0) return undefined;
    return readExports(memory, directory, ({ numberOfFunctions: length, addressOfFunctions }) => {
      // Reading it whole first checks the count against the file.
      memory.read(addressOfFunctions, length * memory.wordSize, 'the export address table');
      const rvaOf = (index: number) => addressOfFunctions + index * memory.wordSize;
      return Array.from({ length }, (_, index) => pointerAt(memory, rvaOf(index)));
    });
  }
}

/** The PE side of a file, if it is a Winelib module. */
export function readWinelibModule(file: ObjectFile): WinelibModule | undefined {
  if (file.native.format !== 'elf') return undefined;
  const symbol = file.dynamicSymbols.find(NT_HEADER_SYMBOL);
  if (!symbol || symbol.section.index === SpecialSection.Undefined) return undefined;
  const { source, machine, native } = file;
  const offset = fileOffsetOf(native.reader, symbol.address);
  if (
    offset === undefined ||
    SIGNATURE.read(source, offset, 'the PE signature').signature !== PE_SIGNATURE
  ) {
    throw source.error('malformed', `there is no PE header at ${NT_HEADER_SYMBOL}`, offset);
  }
  const memory = mapSegments(native.reader, symbol.address, machine.bits);
  return new WinelibModule(file, readPeHeaders(source, offset), memory);
}

function mapSegments({ source, segments }: ElfReader, base: bigint, bits: 32 | 64): ImageMemory {
  const ranges = segments
    .filter(({ type }) => type === PT.LOAD)
    .map(({ vaddr, offset, fileSize }) => {
      return { rva: Number(vaddr - base), size: fileSize, fileOffset: offset, fileSize };
    });
  return new ImageMemory(source, ranges, bits === 64 ? 8 : 4, base);
}

/** The RVA that the pointer at `rva` leads to; 0 if it is null or leads out of the module. */
type PointerReader = (memory: ImageMemory, rva: number) => number;

function pointerReader(file: ObjectFile, { imageBase }: ImageMemory): PointerReader {
  const relocations = file.dynamicRelocations;
  const rows = new Map<number, number>();
  const { offset } = relocations.columns;
  const base = Number(imageBase);
  for (let row = 0; row < relocations.length; row++) {
    const rva = offset.unsigned(row) - base;
    if (rva >= 0) rows.set(rva, row);
  }
  return (memory, rva) => {
    const stored = memory.word(rva, 'a pointer');
    const row = rows.get(rva);
    const relocation = row === undefined ? undefined : relocations.get(row);
    // 64-bit machines keep an addend in the relocation, unless that is packed away in `.relr.dyn`.
    const addend = relocation && memory.wordSize === 8 ? relocation.native.addend : stored;
    const address = (relocation?.symbol?.address ?? 0n) + addend;
    return address === 0n ? 0 : Number(address - imageBase);
  };
}
