/** `--fake-module` and `--data-only`: the PE files that need no linker. */
import { PLACEHOLDER_ENTRY } from '../../arch/i386/wine.js';
import { alignUp } from '../../bytes/numbers.js';
import { ByteWriter } from '../../bytes/writer.js';
import { SectionCharacteristic } from '../../formats/coff/constants.js';
import { encodeSectionName } from '../../formats/coff/section-names.js';
import { Directory, DOS_MAGIC } from '../../formats/pe/constants.js';
import type { DataDirectory } from '../../formats/pe/native.js';
import { BASE_RELOCATION_BLOCK, DOS_HEADER } from '../../formats/pe/records.js';
import {
  encodeNtHeaders,
  measureImage,
  ntHeadersSize,
} from '../../formats/pe/write/encode-headers.js';
import { encodeResourceTree } from '../../formats/res/write-tree.js';
import { Assembly } from '../assembly/assembly.js';
import { fill, SectionLayout } from '../assembly/layout.js';
import { addExportDirectory } from '../module/export-directory.js';
import { fileHeaderFields, optionalHeaderFields, PAGE_SIZE } from '../module/header-fields.js';
import { isDll, type WineModule } from '../module/module.js';
import { encodeApiSets } from './api-sets.js';
import { encodeMark, MARK_SIZE } from './mark.js';

interface ImageSection {
  readonly name: string;
  readonly characteristics: number;
  readonly directory?: Directory;
  contents(rva: number): Uint8Array;
}

const { Code, Execute, Read, InitializedData, Discardable } = SectionCharacteristic;
const IMAGE_BASE = 0x1000_0000n;
const SECTOR_SIZE = 0x200;
const SIGNATURE_OFFSET = DOS_HEADER.size + MARK_SIZE;
/** The DOS header's words after its magic, as Wine writes them. Those that follow are 0. */
const DOS_FIELDS = Object.values({
  lastPageSize: 0x40,
  pageCount: 1,
  relocationCount: 0,
  headerParagraphs: 6,
  leastExtraParagraphs: 0,
  mostExtraParagraphs: 0xffff,
  stackSegment: 0,
  stackPointer: 0xb8,
  checksum: 0,
  instructionPointer: 0,
  codeSegment: 0,
  relocationOffset: SIGNATURE_OFFSET,
});

/** A stand-in for a module in a Wine prefix, for programs that look at the file. */
export function buildPlaceholder(module: WineModule): Uint8Array {
  const entry = Uint8Array.from(PLACEHOLDER_ENTRY[isDll(module) ? 'dll' : 'exe']);
  const noRelocations = new Uint8Array(BASE_RELOCATION_BLOCK.size);
  const sections: ImageSection[] = [
    { name: '.text', characteristics: Code | Execute | Read, contents: () => entry },
    ...resourceSections(module),
    {
      name: '.reloc',
      characteristics: InitializedData | Read | Discardable,
      directory: Directory.BaseRelocation,
      contents: () => noRelocations,
    },
  ];
  return encodeImage(module, encodeMark('placeholder'), sections, SECTOR_SIZE);
}

/** Every entry of its spec must be a forward. */
export function buildDataOnlyModule(module: WineModule): Uint8Array {
  const { entries, apiSets } = module.spec;
  const exports = (rva: number) => encodeForwards(module, rva);
  const sections = [
    ...(entries.length > 0 ? [dataSection('.edata', exports, Directory.Export)] : []),
    ...(apiSets.length > 0 ? [dataSection('.apiset', () => encodeApiSets(apiSets))] : []),
    ...resourceSections(module),
  ];
  return encodeImage(module, encodeMark('builtin'), sections, PAGE_SIZE);
}

function dataSection(
  name: string,
  contents: ImageSection['contents'],
  directory?: Directory,
): ImageSection {
  return { name, characteristics: InitializedData | Read, directory, contents };
}

function resourceSections({ resources }: WineModule): ImageSection[] {
  const contents = (rva: number) => encodeResourceTree(resources, rva).bytes;
  return resources.length > 0 ? [dataSection('.rsrc', contents, Directory.Resource)] : [];
}

/** An export directory of forwards refers only to itself, so it can be linked here. */
function encodeForwards(module: WineModule, rva: number): Uint8Array {
  const assembly = new Assembly({ ...module.target, format: 'coff' });
  addExportDirectory(assembly, module, () => '');
  const { bytes, labels, fixups } = new SectionLayout(assembly.section('.edata'));
  const offsets = new Map(labels.map(({ name, offset }) => [name, offset]));
  for (const fixup of fixups) fill(bytes, fixup, rva + (offsets.get(fixup.symbol) ?? 0));
  return bytes;
}

function encodeImage(
  module: WineModule,
  mark: Uint8Array,
  sections: readonly ImageSection[],
  fileAlignment: number,
): Uint8Array {
  const fields = optionalHeaderFields(module);
  const headersEnd = SIGNATURE_OFFSET + ntHeadersSize(fields.magic, sections.length);
  const layout = { ...fields, fileAlignment, sizeOfHeaders: alignUp(headersEnd, fileAlignment) };
  const { headers, dataDirectories, body } = placeSections(sections, layout);
  const measured = measureImage(headers, layout);
  const addresses = {
    imageBase: IMAGE_BASE,
    addressOfEntryPoint: measured.baseOfCode,
    baseOfData: 0,
  };
  const optionalHeader = { ...layout, ...measured, ...addresses };
  const header = fileHeaderFields(module);
  const length = DOS_HEADER.fields.dosFields.size / 2;
  const dosFields = Array.from({ length }, (_, index) => DOS_FIELDS[index] ?? 0);
  return new ByteWriter()
    .record(DOS_HEADER, { magic: DOS_MAGIC, dosFields, newHeaderOffset: SIGNATURE_OFFSET })
    .bytes(mark)
    .bytes(encodeNtHeaders({ header, optionalHeader, dataDirectories, sections: headers }))
    .align(fileAlignment)
    .bytes(body)
    .finish();
}

function placeSections(
  sections: readonly ImageSection[],
  { fileAlignment, sizeOfHeaders }: { fileAlignment: number; sizeOfHeaders: number },
) {
  const body = new ByteWriter();
  const dataDirectories: DataDirectory[] = [];
  let nextRva = PAGE_SIZE;
  const headers = sections.map(({ name, characteristics, directory, contents }) => {
    const rva = nextRva;
    const bytes = contents(rva);
    const pointerToRawData = sizeOfHeaders + body.length;
    body.bytes(bytes).align(fileAlignment);
    nextRva += alignUp(bytes.length, PAGE_SIZE);
    if (directory !== undefined) dataDirectories[directory] = { rva, size: bytes.length };
    return {
      name: encodeSectionName(name, () => 0),
      virtualAddress: rva,
      virtualSize: bytes.length,
      pointerToRawData,
      sizeOfRawData: alignUp(bytes.length, fileAlignment),
      characteristics,
    };
  });
  return { headers, dataDirectories, body: body.finish() };
}
