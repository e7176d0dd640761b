/** COFF and PE sections and their relocations, as the model has them. */
import { concatBytes, NO_BYTES } from '../../bytes/arrays.js';
import type { Codecs } from '../../bytes/environment.js';
import { attempt } from '../../bytes/error.js';
import { lazy } from '../../bytes/lazy.js';
import { encodeName } from '../../bytes/names.js';
import { MemorySource, type ByteSource } from '../../bytes/source.js';
import { WideColumn } from '../../bytes/wide-column.js';
import { LOADED, SectionFlag } from '../../model/flags.js';
import { readField } from '../../model/howto.js';
import { noNative } from '../../model/native.js';
import { NO_RELOCATIONS, RelocationTable } from '../../model/relocation.js';
import { allocateSectionColumns, SectionTable } from '../../model/section.js';
import type { SymbolTable } from '../../model/symbol.js';
import { NO_SECTION } from './comdats.js';
import { plainContents } from '../compression/zdebug.js';
import {
  ComdatSelection,
  SectionCharacteristic,
  SectionNumber,
  StorageClass,
} from './constants.js';
import type { CoffArchitecture } from './machines.js';
import type { CoffComdat, CoffNativeSection } from './native.js';
import type { CoffReader } from './reader.js';
import { sectionAlignmentPower, sectionFlagsOf } from './section-flags.js';
import { NO_ROW } from './symbol-reader.js';

/** The file whose sections are viewed. */
export interface SectionOwner {
  readonly reader: CoffReader;
  readonly architecture: CoffArchitecture;
  /** Nothing for an object. */
  readonly imageBase: bigint | undefined;
  readonly symbols: SymbolTable;
  readonly codecs: Codecs;
}

type Columns = ReturnType<typeof allocateSectionColumns>;

const PLACEHOLDER_FLAGS = LOADED | SectionFlag.Data;
const PLACEHOLDER_ALIGNMENT_POWER = 2;

export function viewSections(owner: SectionOwner): SectionTable {
  const { reader } = owner;
  const { count, strings, nameOffset } = reader.sections;
  const placeholders = owner.imageBase === undefined ? placeholderNames(reader) : [];
  const columns = allocateSectionColumns(count + placeholders.length);
  columns.nameOffset.set(nameOffset);
  for (let index = 0; index < count; index++) fillRow(owner, columns, index);
  const contents = (index: number) =>
    index < count
      ? plainContents(
          reader.sections.name(index),
          storedBytes(reader, columns, index),
          owner.codecs,
        )
      : NO_BYTES;
  return new SectionTable({
    ...columns,
    strings: placeholders.length > 0 ? addPlaceholders(columns, strings, placeholders) : strings,
    stored: (index) => storedBytes(reader, columns, index),
    contents,
    relocations: (index) =>
      columns.flags[index] & SectionFlag.Reloc
        ? viewRelocations(owner, index, contents)
        : NO_RELOCATIONS,
    native: (index) => (index < count ? nativeSection(reader, index) : noNative()),
  });
}

function fillRow({ reader, imageBase, architecture }: SectionOwner, to: Columns, index: number) {
  const { sections } = reader;
  const name = sections.name(index);
  const characteristics = sections.characteristics[index];
  let flags = sectionFlagsOf(name, characteristics);
  if (sections.pointerToRawData[index] !== 0) flags |= SectionFlag.HasContents;
  if (sections.numberOfRelocations[index] !== 0 && imageBase === undefined) {
    flags |= SectionFlag.Reloc;
  }
  if (characteristics & SectionCharacteristic.LinkComdat && dropsDuplicates(reader, index)) {
    flags |= SectionFlag.LinkOnce;
  }
  to.flags[index] = flags;
  to.size[index] = contentSize(reader, index, imageBase !== undefined);
  to.fileOffset[index] = sections.pointerToRawData[index];
  to.alignmentPower[index] = sectionAlignmentPower(name, characteristics, architecture.code);
  const rva = sections.virtualAddress[index];
  if (rva === 0) return;
  const address = BigInt.asUintN(architecture.machine.bits, (imageBase ?? 0n) + BigInt(rva));
  to.vma.set(index, address);
  to.lma.set(index, address);
}

function dropsDuplicates(reader: CoffReader, index: number): boolean {
  const selection = attempt(
    () => reader.comdats.selection[index],
    () => ComdatSelection.Any,
  );
  return selection !== ComdatSelection.NoDuplicates && selection !== ComdatSelection.Associative;
}

/** An image pads its sections in the file, and leaves out the zeros that end them in memory. */
function contentSize({ sections }: CoffReader, index: number, isImage: boolean): number {
  const raw = sections.sizeOfRawData[index];
  const virtual = sections.virtualSize[index];
  if (virtual === 0) return raw;
  const isZeroed = sections.characteristics[index] & SectionCharacteristic.UninitializedData;
  if (isZeroed && (!isImage || raw === 0)) return virtual;
  return isImage ? Math.min(raw, virtual) : raw;
}

function storedBytes(
  { source, sections }: CoffReader,
  columns: Columns,
  index: number,
): ByteSource {
  const size = columns.size[index];
  if (size === 0 || !(columns.flags[index] & SectionFlag.HasContents)) {
    return new MemorySource(NO_BYTES, source.name);
  }
  source.checkRange(columns.fileOffset[index], size, `section ${sections.name(index)}`);
  return source.slice(columns.fileOffset[index], size);
}

/**
 * An import library's head refers to `.idata$4` and `.idata$5`, which other members fill, through
 * undefined section symbols. Each means "where this file's part of that section would start", so
 * it is given an empty section to be in.
 */
function placeholderNames(reader: CoffReader): string[] {
  const { sections } = reader;
  const indices = Array.from({ length: sections.count }, (_, index) => index);
  if (!indices.some((index) => sections.name(index) === '.idata$2')) return [];
  const names = new Set<string>();
  const { symbols } = reader;
  for (let row = 0; row < symbols.count; row++) {
    const isSection = symbols.storageClass[row] === StorageClass.Section;
    if (isSection && symbols.sectionNumber[row] === SectionNumber.Undefined) {
      names.add(symbols.name(row));
    }
  }
  for (const index of indices) names.delete(sections.name(index));
  return [...names];
}

/** Fills the last rows, and returns `strings` with their names added. */
function addPlaceholders(columns: Columns, strings: Uint8Array, names: string[]): Uint8Array {
  const encoded = names.map((name) => encodeName(`${name}\0`));
  let offset = strings.length;
  for (const [place, name] of encoded.entries()) {
    const index = columns.count - names.length + place;
    columns.nameOffset[index] = offset;
    columns.flags[index] = PLACEHOLDER_FLAGS;
    columns.alignmentPower[index] = PLACEHOLDER_ALIGNMENT_POWER;
    offset += name.length;
  }
  return concatBytes([strings, ...encoded]);
}

function viewRelocations(
  { reader, architecture, symbols }: SectionOwner,
  index: number,
  contentsOf: (index: number) => Uint8Array,
) {
  const { count, offset, symbol, type } = reader.relocations(index);
  const howtos = architecture.howtos();
  const contents = lazy(() => contentsOf(index));
  const implicitAddend = (row: number) => {
    const howto = howtos.get(type[row]);
    return readField(contents(), offset[row], howto, 'little') - BigInt(howto.pcBias ?? 0);
  };
  return new RelocationTable({
    count,
    offset: new WideColumn(count, offset),
    symbol,
    type,
    addend: new WideColumn(count),
    symbols,
    howtos,
    implicitAddend,
  });
}

function nativeSection(reader: CoffReader, index: number): CoffNativeSection {
  const header = reader.sections.header(index);
  const isComdat = header.characteristics & SectionCharacteristic.LinkComdat;
  return { format: 'coff', ...header, comdat: isComdat ? comdatOf(reader, index) : undefined };
}

function comdatOf({ comdats }: CoffReader, index: number): CoffComdat {
  const { selection, checkSum, key, associated } = comdats;
  return {
    selection: selection[index],
    checkSum: checkSum[index],
    key: key[index] === NO_ROW ? undefined : key[index],
    associated: associated[index] === NO_SECTION ? undefined : associated[index],
  };
}
