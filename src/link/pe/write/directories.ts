/** The data directories: where the loader finds each of its tables. */
import { copyRange, viewOf } from '../../../bytes/arrays.js';
import type { ByteSink } from '../../../bytes/sink.js';
import { Directory } from '../../../formats/pe/constants.js';
import type { DataDirectory } from '../../../formats/pe/native.js';
import {
  DEBUG_DIRECTORY,
  RUNTIME_FUNCTION,
  TLS_DIRECTORY_32,
  TLS_DIRECTORY_64,
} from '../../../formats/pe/records.js';
import type { OutputSection } from '../../output-section.js';
import { NO_OUTPUT, type SectionId } from '../../sections.js';
import { EXPORT_SECTION } from '../exports.js';
import { sectionsByShortName } from '../input/sections.js';
import type { SyntheticSections } from '../synthetic.js';
import type { Image } from './image.js';

/** The C names under which the C runtime supplies two of the tables. */
export const TLS_SYMBOL = '_tls_used';
export const LOAD_CONFIG_SYMBOL = '_load_config_used';

const SIZE_FIELD = 4;

/** By `Directory`. The image's sections must be in `sink`. */
export function dataDirectories(
  image: Image,
  synthetic: SyntheticSections,
  sink: ByteSink,
): (DataDirectory | undefined)[] {
  const { link, machine } = image.pe;
  const byName = sectionsByShortName(link);
  const named = (...names: string[]) =>
    span(
      image,
      names.flatMap((name) => byName.get(name) ?? []),
    );
  const own = (section?: SectionId) => span(image, section === undefined ? [] : [section]);
  const exceptions = exceptionTable(image);
  const debug = own(synthetic.buildId);
  const tlsSize = (machine.pointerSize === 8 ? TLS_DIRECTORY_64 : TLS_DIRECTORY_32).size;
  const directories: (DataDirectory | undefined)[] = [];
  directories[Directory.Export] = named(EXPORT_SECTION);
  directories[Directory.Import] = importTables(named);
  directories[Directory.Resource] = own(synthetic.resources?.section);
  directories[Directory.Exception] = exceptions && {
    rva: image.rvaOf(exceptions),
    size: exceptions.size,
  };
  directories[Directory.BaseRelocation] = named('.reloc');
  directories[Directory.Debug] = debug && { rva: debug.rva, size: DEBUG_DIRECTORY.size };
  directories[Directory.Tls] = atSymbol(image, TLS_SYMBOL, () => tlsSize);
  directories[Directory.LoadConfig] = atSymbol(image, LOAD_CONFIG_SYMBOL, (rva) =>
    statedSize(image, rva, sink),
  );
  directories[Directory.ImportAddressTable] = named('.idata$5');
  return directories;
}

/** From the start of the first of these input sections to the end of the last. */
function span(image: Image, all: readonly SectionId[]): DataDirectory | undefined {
  const { sections } = image.pe.link;
  let [start, end] = [Infinity, 0];
  for (const section of all.filter((each) => sections.isLive(each))) {
    start = Math.min(start, image.rvaOfSection(section));
    end = Math.max(end, image.rvaOfSection(section) + sections.size[section]);
  }
  return end > start ? { rva: start, size: end - start } : undefined;
}

/** As in GNU's images, the directory covers all the tables and not only the descriptors. */
function importTables(
  named: (...names: string[]) => DataDirectory | undefined,
): DataDirectory | undefined {
  const [first, all] = [named('.idata$2'), named('.idata$2', '.idata$6', '.idata$7')];
  return first && all && { rva: first.rva, size: all.rva + all.size - first.rva };
}

function atSymbol(
  image: Image,
  name: string,
  sizeAt: (rva: number) => number,
): DataDirectory | undefined {
  const symbol = image.pe.cSymbol(name);
  if (image.outputOf(symbol) === NO_OUTPUT) return undefined;
  const rva = image.rvaOfSymbol(symbol);
  return { rva, size: sizeAt(rva) };
}

/** The load configuration has grown with each release of Windows, so it starts with its size. */
function statedSize(image: Image, rva: number, sink: ByteSink): number {
  const field = new Uint8Array(SIZE_FIELD);
  const offset = image.fileOffsetOf(rva, SIZE_FIELD);
  if (offset !== undefined) sink.readInto(offset, field);
  return viewOf(field).getUint32(0, true);
}

function exceptionTable({ sections }: Image): OutputSection | undefined {
  return sections.find(({ name }) => name === '.pdata');
}

/** The unwinder bisects `.pdata`, so its functions must be in the order of their addresses. */
export function sortExceptionTable(image: Image, sink: ByteSink): void {
  const output = exceptionTable(image);
  if (!output || image.fileSizeOf(output) === 0 || image.pe.machine.pointerSize === 4) return;
  const { size } = RUNTIME_FUNCTION;
  const bytes = new Uint8Array(output.size - (output.size % size));
  sink.readInto(output.fileOffset, bytes);
  const starts = RUNTIME_FUNCTION.table(bytes).uint32s('beginAddress');
  const order = starts.map((_, row) => row).sort((a, b) => starts[a] - starts[b]);
  const sorted = new Uint8Array(bytes.length);
  const [from, to] = [viewOf(bytes), viewOf(sorted)];
  order.forEach((row, at) => copyRange(from, row * size, (row + 1) * size, to, at * size));
  sink.write(output.fileOffset, sorted);
}
