import { viewOf } from '../../bytes/arrays.js';
import { RVA_SIZE } from './constants.js';
import type { ImageMemory } from './memory.js';
import type { DataDirectory, PeExportDirectory } from './native.js';
import { EXPORT_DIRECTORY } from './records.js';

/** One way to reach an export. An entry with two names is listed once for each. */
export interface PeExport {
  readonly ordinal: number;
  /** Nothing for an export by ordinal only. */
  readonly name?: string;
  /** The name's place in the name table. */
  readonly hint?: number;
  readonly rva: number;
  /** `DLL.name` or `DLL.#ordinal`, if another module supplies it. */
  readonly forwarder?: string;
}

/** What a module exports. */
export interface PeExports {
  /** The module's own name, as it was linked. */
  readonly dllName: string;
  readonly directory: PeExportDirectory;
  /** By ordinal. */
  readonly symbols: readonly PeExport[];
}

const INDEX_SIZE = 2;

/** A Winelib module's address table holds pointers, so it brings its own `readAddresses`. */
export function readExports(
  memory: ImageMemory,
  { rva, size }: DataDirectory,
  readAddresses = (directory: PeExportDirectory) => readRvas(memory, directory),
): PeExports {
  const directory = memory.record(EXPORT_DIRECTORY, rva, 'the export directory');
  const { numberOfFunctions, ordinalBase } = directory;
  const addresses = readAddresses(directory);
  const names = readNames(memory, directory);
  const symbols: PeExport[] = [];
  for (let index = 0; index < numberOfFunctions; index++) {
    const address = addresses[index];
    const ordinal = ordinalBase + index;
    // An address inside the directory is no address, but a forwarder's text.
    const isForwarder = address >= rva && address < rva + size;
    const forwarder = isForwarder ? memory.cString(address, 'a forwarder') : undefined;
    for (const { name, hint } of names.get(index) ?? (address === 0 ? [] : [{}])) {
      symbols.push({ ordinal, name, hint, rva: address, forwarder });
    }
  }
  const hasName = directory.name !== 0 && memory.available(directory.name) > 0;
  const dllName = hasName ? memory.cString(directory.name, "the module's name") : '';
  return { dllName, directory, symbols };
}

function readRvas(memory: ImageMemory, directory: PeExportDirectory): ArrayLike<number> {
  const { numberOfFunctions: length, addressOfFunctions } = directory;
  const table = viewOf(
    memory.read(addressOfFunctions, length * RVA_SIZE, 'the export address table'),
  );
  return Uint32Array.from({ length }, (_, index) => table.getUint32(index * RVA_SIZE, true));
}

type Naming = Pick<PeExport, 'name' | 'hint'>;

/** The names of each index of the address table. */
function readNames(memory: ImageMemory, directory: PeExportDirectory): Map<number, Naming[]> {
  const { numberOfNames: count, addressOfNames, addressOfNameOrdinals } = directory;
  const pointers = viewOf(memory.read(addressOfNames, count * RVA_SIZE, 'the export name table'));
  const indices = viewOf(
    memory.read(addressOfNameOrdinals, count * INDEX_SIZE, 'the export ordinal table'),
  );
  const names = new Map<number, Naming[]>();
  for (let hint = 0; hint < count; hint++) {
    const name = memory.cString(pointers.getUint32(hint * RVA_SIZE, true), "an export's name");
    const index = indices.getUint16(hint * INDEX_SIZE, true);
    const known = names.get(index);
    if (known) known.push({ name, hint });
    else names.set(index, [{ name, hint }]);
  }
  return names;
}
