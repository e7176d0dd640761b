/** The debug directory, as `objdump -p` prints it. */
import { hex } from '../../../bytes/numbers.js';
import { Directory } from '../../../formats/pe/constants.js';
import { DEBUG_DIRECTORY } from '../../../formats/pe/records.js';
import { announce, pad, type PeListing } from './listing.js';

const TYPE_NAMES: readonly (string | undefined)[] = [
  ...['Unknown', 'COFF', 'CodeView', 'FPO', 'Misc', 'Exception', 'Fixup', 'OMAP-to-SRC'],
  ...[
    'OMAP-from-SRC',
    'Borland',
    'Reserved',
    'CLSID',
    'Feature',
    'CoffGrp',
    'ILTCG',
    'MPX',
    'Repro',
  ],
];

export function printDebugDirectory(listing: PeListing): void {
  const { out, image, show } = listing;
  const size = image?.dataDirectories[Directory.Debug].size;
  if (!image || !size || announce(listing, Directory.Debug, 'a debug directory') === undefined)
    return;
  out.line('\nType                Size     Rva      Offset');
  for (const { type, codeView, ...data } of image.debugEntries) {
    const place = [data.sizeOfData, data.addressOfRawData, data.pointerToRawData];
    const name = TYPE_NAMES[type] ?? 'Unknown';
    out.line(` ${pad(type, 2)}  ${pad(name, 14)} ${place.map((field) => hex(field, 8)).join(' ')}`);
    if (!codeView) continue;
    const { format, signature, age, pdbPath } = codeView;
    out.line(
      `(format ${format} signature ${signature} age ${age} pdb ${show(pdbPath) || '(none)'})`,
    );
  }
  if (size % DEBUG_DIRECTORY.size !== 0) {
    out.line('The debug directory size is not a multiple of the debug directory entry size');
  }
}
