import { baseName } from '../../bytes/paths.js';
import type { ByteSource } from '../../bytes/source.js';
import { SectionCharacteristic } from '../coff/constants.js';
import { emptyDefinition, type DefExport, type ModuleDefinition } from '../def/definition.js';
import type { PeImage } from '../pe/image.js';
import { openPeImage } from '../pe/file.js';

/**
 * The .def file that describes a DLL's exports. One that is not in an executable section is taken
 * for data, and one that has no name is called `ord_N`.
 */
export function definitionOfDll(source: ByteSource): ModuleDefinition & { name: string } {
  const image = openPeImage(source);
  const { dllName = '', symbols = [] } = image.exports ?? {};
  const exports = symbols.map(({ name, ordinal, rva, forwarder }): DefExport => ({
    name: name ?? `ord_${ordinal}`,
    target: forwarder,
    ordinal,
    noName: name === undefined,
    data: forwarder === undefined && !isCode(image, rva),
  }));
  return { ...emptyDefinition(), kind: 'library', name: dllName || baseName(source.name), exports };
}

function isCode({ reader }: PeImage, rva: number): boolean {
  const { virtualAddress, characteristics } = reader.sections;
  const index = virtualAddress.findLastIndex((start) => start <= rva);
  return index >= 0 && (characteristics[index] & SectionCharacteristic.Execute) !== 0;
}
