import { encodeName } from '../../../bytes/names.js';
import { concatBytes } from '../../../bytes/arrays.js';
import { parseCInteger } from '../../../bytes/numbers.js';
import { FileCharacteristic, SectionCharacteristic } from '../../../formats/coff/constants.js';
import { SHORT_NAME_SIZE } from '../../../formats/coff/records.js';
import { encodeSectionName } from '../../../formats/coff/section-names.js';
import type { SectionAttribute } from '../../../formats/def/definition.js';
import { DIRECTORY_COUNT } from '../../../formats/pe/constants.js';
import type { DataDirectory } from '../../../formats/pe/native.js';
import {
  encodeDosStub,
  encodeNtHeaders,
  measureImage,
  type ImageSectionHeader,
} from '../../../formats/pe/write/encode-headers.js';
import { SectionFlag } from '../../../model/flags.js';
import type { OutputSection } from '../../output-section.js';
import { NO_SYMBOL, SymbolState } from '../../symbols.js';
import { hasBaseRelocations } from '../base-relocations.js';
import type { PeLink } from '../state.js';
import type { Image } from './image.js';
import type { SymbolTable } from './symbol-table.js';

const C = SectionCharacteristic;
/** GNU ld 2.40's. Some loaders distrust an image that claims a version below 2.5. */
const LINKER_VERSION = { majorLinkerVersion: 2, minorLinkerVersion: 40 };
/** `IMAGE_SCN_MEM_NOT_CACHED` and `IMAGE_SCN_MEM_NOT_PAGED`, which drivers use. */
const DRIVER_MEMORY = 0x0c00_0000;
const ACCESS: Record<SectionAttribute, number> = {
  READ: C.Read,
  WRITE: C.Write,
  EXECUTE: C.Execute,
  SHARED: C.Shared,
};
const ANY_ACCESS = C.Read | C.Write | C.Execute | C.Shared;
/** These are never writable, though constructor lists and the like in them claim to be. */
const READ_ONLY_SECTIONS = ['.text', '.rdata', '.pdata', '.xdata', '.edata'];
/** The loader writes to `.idata`, whatever the import libraries say. */
const WRITABLE_SECTIONS = ['.data', '.bss', '.idata'];

const hasDebugInformation = ({ sections }: Image) =>
  sections.some(({ flags }) => flags & SectionFlag.Debugging && !(flags & SectionFlag.Alloc));

/** The section table. Long names go into `table`'s strings. */
export function sectionHeaders(image: Image, table: SymbolTable): ImageSectionHeader[] {
  const { longSectionNames = hasDebugInformation(image) } = image.pe.options;
  const nameField = (name: string) =>
    longSectionNames
      ? encodeSectionName(name, (bytes) => table.addString(bytes))
      : Array.from({ length: SHORT_NAME_SIZE }, (_, at) => encodeName(name)[at] ?? 0);
  return image.sections.map((output) => ({
    name: nameField(output.name),
    virtualAddress: image.rvaOf(output),
    virtualSize: output.size,
    pointerToRawData: output.fileOffset,
    sizeOfRawData: image.fileSizeOf(output),
    characteristics: sectionCharacteristics(image.pe, output) >>> 0,
  }));
}

function sectionCharacteristics(
  { link, definition }: PeLink,
  { name, flags, inputs }: OutputSection,
): number {
  if (!(flags & SectionFlag.Alloc) || name === '.reloc')
    return C.InitializedData | C.Discardable | C.Read;
  const { nativeFlags } = link.sections;
  const inherited = inputs.reduce((all, section) => all | nativeFlags[section], 0);
  let bits = C.Read | (inherited & (C.Shared | C.Discardable | DRIVER_MEMORY));
  if (flags & SectionFlag.Code) bits |= C.Code | C.Execute | (inherited & C.InitializedData);
  else bits |= flags & SectionFlag.HasContents ? C.InitializedData : C.UninitializedData;
  const isWritable = READ_ONLY_SECTIONS.includes(name)
    ? name === '.text' && link.options.magic === 'omagic'
    : WRITABLE_SECTIONS.includes(name) || inherited & C.Write;
  if (isWritable) bits |= C.Write;
  const stated = definition.sections.findLast((each) => each.name === name)?.attributes;
  if (!stated) return bits;
  // A list that only adds SHARED leaves the rest as it was.
  const kept = stated.every((each) => each === 'SHARED') ? bits : (bits & ~ANY_ACCESS) | C.Read;
  return stated.reduce((all, attribute) => all | ACCESS[attribute], kept);
}

function fileCharacteristics(image: Image): number {
  const { pe } = image;
  const { strip, discardLocals } = pe.link.options;
  const is32Bit = pe.machine.pointerSize === 4;
  const F = FileCharacteristic;
  const bits: [boolean, FileCharacteristic][] = [
    [!hasBaseRelocations(pe), F.RelocsStripped],
    [strip === 'all' || discardLocals === 'all', F.LocalSymsStripped],
    [pe.options.largeAddressAware ?? !is32Bit, F.LargeAddressAware],
    [is32Bit, F.Machine32Bit],
    [!hasDebugInformation(image), F.DebugStripped],
    [pe.isDll, F.Dll],
  ];
  return bits.reduce(
    (all, [isSet, bit]) => (isSet ? all | bit : all),
    F.ExecutableImage | F.LineNumsStripped,
  );
}

/** The RVA of the entry point, which is a symbol or an address. */
export function entryPoint(image: Image, entry: string): number {
  const { symbols, diagnostics } = image.pe.link;
  const symbol = symbols.find(entry);
  if (symbol !== NO_SYMBOL && symbols.state[symbol] === SymbolState.Defined)
    return image.rvaOfSymbol(symbol);
  const address = parseCInteger(entry);
  // `-e 0` is how a DLL says that it has no entry point.
  if (address !== undefined)
    return address === 0n ? 0 : Number(BigInt.asUintN(32, address - image.settings.imageBase));
  const text = image.pe.isDll ? undefined : image.sections.find(({ name }) => name === '.text');
  const instead = text
    ? `defaulting to ${text.address.toString(16).padStart(2 * image.pe.machine.pointerSize, '0')}`
    : 'not setting start address';
  diagnostics.warn(`cannot find entry symbol ${entry}; ${instead}`);
  return text ? image.rvaOf(text) : 0;
}

export interface HeaderContents {
  readonly sections: readonly ImageSectionHeader[];
  readonly dataDirectories: readonly (DataDirectory | undefined)[];
  readonly addressOfEntryPoint: number;
  readonly pointerToSymbolTable: number;
  readonly numberOfSymbols: number;
}

/** All that comes before the first section, with a checksum of 0. */
export function encodeHeaders(image: Image, contents: HeaderContents): Uint8Array {
  const { machine, options } = image.pe;
  const { sections, dataDirectories, addressOfEntryPoint, pointerToSymbolTable, numberOfSymbols } =
    contents;
  const settings = { ...image.settings, sizeOfHeaders: image.headersSize };
  const characteristics = fileCharacteristics(image);
  const header = {
    machine: machine.code,
    timeDateStamp: options.timestamp,
    pointerToSymbolTable,
    numberOfSymbols,
    characteristics,
  };
  const optionalHeader = {
    ...settings,
    ...measureImage(
      sections.filter((_, index) => image.sections[index].flags & SectionFlag.Alloc),
      settings,
    ),
    ...LINKER_VERSION,
    sizeOfImage: measureImage(sections, settings).sizeOfImage,
    magic: machine.magic,
    addressOfEntryPoint,
    win32VersionValue: 0,
    checkSum: 0,
    numberOfRvaAndSizes: DIRECTORY_COUNT,
  };
  return concatBytes([
    encodeDosStub(),
    encodeNtHeaders({ header, optionalHeader, dataDirectories, sections }),
  ]);
}
