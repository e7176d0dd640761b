import type { ByteSink } from '../../../bytes/sink.js';
import { writeChecksum } from '../../../formats/pe/write/checksum.js';
import { DOS_STUB_SIZE } from '../../../formats/pe/write/encode-headers.js';
import { rawFormatOf, writeRawImage } from '../../layout/raw-image.js';
import type { SectionId } from '../../sections.js';
import { SectionWriter } from '../../write/section-writer.js';
import type { Fields } from '../scan-relocations.js';
import { encodePseudoRelocations, encodeResources, type SyntheticSections } from '../synthetic.js';
import { writeBuildId } from './build-id.js';
import { dataDirectories, sortExceptionTable } from './directories.js';
import { encodeHeaders, sectionHeaders } from './headers.js';
import { addImageSymbols } from './image-symbols.js';
import type { Image } from './image.js';
import { copySections } from './relocate.js';
import { SymbolTable } from './symbol-table.js';

/** What the earlier passes worked out for the writer. */
export interface ImageContents {
  readonly synthetic: SyntheticSections;
  readonly autoImports: Fields;
  readonly baseRelocations: Uint8Array;
  readonly addressOfEntryPoint: number;
}

export function writeImage(image: Image, contents: ImageContents, sink: ByteSink): void {
  const { link, scripts, output: path } = image.pe;
  const format = rawFormatOf(link, scripts);
  if (!format) return writePe(image, contents, sink);
  const entry = image.settings.imageBase + BigInt(contents.addressOfEntryPoint);
  writeRawImage(image.sections, { format, path, entry }, sink, (packed) =>
    writeSections(image, contents, packed),
  );
}

function writePe(image: Image, contents: ImageContents, sink: ByteSink): void {
  const { link } = image.pe;
  const { synthetic, addressOfEntryPoint } = contents;
  const sectionsEnd = image.assignFileOffsets();
  sink.resize(sectionsEnd);
  const table = new SymbolTable();
  const sections = sectionHeaders(image, table);
  writeSections(image, contents, sink);
  link.pass('sort .pdata', () => sortExceptionTable(image, sink));
  link.pass('write symbols', () => addImageSymbols(image, table));
  if (!table.isEmpty) table.write(sink, sectionsEnd);
  const headers = encodeHeaders(image, {
    sections,
    dataDirectories: dataDirectories(image, synthetic, sink),
    addressOfEntryPoint,
    pointerToSymbolTable: table.isEmpty ? 0 : sectionsEnd,
    numberOfSymbols: table.count,
  });
  sink.write(0, headers);
  link.pass('build id', () => writeBuildId(image, synthetic.buildId, sink));
  link.pass('checksum', () => writeChecksum(sink, DOS_STUB_SIZE));
}

/** Writes the contents of every section at its file offset. */
function writeSections(image: Image, contents: ImageContents, sink: ByteSink): void {
  const { link, machine } = image.pe;
  const { synthetic, autoImports, baseRelocations } = contents;
  const writer = new SectionWriter(link, sink, machine.codeFill);
  const write = (section: SectionId, bytes: Uint8Array) => {
    if (link.sections.isLive(section) && bytes.length > 0) writer.write(section, bytes);
  };
  link.pass('copy and relocate', () => copySections(image, sink, writer));
  write(synthetic.pseudoRelocations, encodePseudoRelocations(autoImports, image));
  write(synthetic.baseRelocations, baseRelocations);
  if (synthetic.resources)
    write(synthetic.resources.section, encodeResources(synthetic.resources, image));
  writer.finish();
  link.diagnostics.checkpoint();
}
