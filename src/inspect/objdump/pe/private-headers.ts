/** `objdump -p` for PE images, COFF objects and short import members. */
import { attempt, type ObjkitError } from '../../../bytes/error.js';
import type { Printer } from '../../../bytes/printer.js';
import { FileCharacteristic } from '../../../formats/coff/constants.js';
import { DebugType } from '../../../formats/pe/constants.js';
import type { ObjectFile } from '../../../model/object-file.js';
import { printBaseRelocations } from './base-relocations.js';
import { printDebugDirectory } from './debug.js';
import { printFunctionTables } from './function-table.js';
import { printHeaders, type ShownHeaders } from './headers.js';
import { printExports, printImports } from './linkage.js';
import type { PeListing } from './listing.js';
import { printResources } from './resources.js';

const TABLES = [
  printImports,
  printExports,
  printFunctionTables,
  printBaseRelocations,
  printDebugDirectory,
  printResources,
];

/** A damaged table goes to `warn`, and the others are still printed. `show` escapes names. */
export function printPePrivateHeaders(
  out: Printer,
  file: ObjectFile,
  warn: (error: ObjkitError) => void,
  show: PeListing['show'],
): void {
  printHeaders(out, headersOf(file), file.machine.bits);
  const image = file.native.format === 'pe' ? file.native : undefined;
  const imageBase = image?.optionalHeader.imageBase ?? 0n;
  const listing: PeListing = { out, file, image, imageBase, show };
  for (const print of TABLES) attempt(() => print(listing), warn);
}

function headersOf({ native }: ObjectFile): ShownHeaders {
  if (native.format === 'coff') return { ...native.header, isReproducible: false };
  if (native.format === 'pe') {
    const { header, optionalHeader, dataDirectories } = native;
    const isReproducible = attempt(
      () => native.debugEntries.some(({ type }) => type === DebugType.Repro),
      () => false,
    );
    return { ...header, optionalHeader, dataDirectories, isReproducible };
  }
  // What GNU shows for a short import member, on any machine.
  const characteristics = FileCharacteristic.LineNumsStripped | FileCharacteristic.Machine32Bit;
  return { characteristics, timeDateStamp: 0, isReproducible: false };
}
