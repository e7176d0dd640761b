/** nm --json. */
import type { Archive } from '../../formats/archive/archive.js';
import type { ObjectFile } from '../../model/object-file.js';
import { createLineFinder } from '../lines/find-lines.js';
import type { Listing } from '../output/listing.js';
import type { NmOptions } from '../nm/nm.js';
import { queriedSymbols, selectSymbols } from '../nm/select.js';
import { memberName, type ReadOptions } from '../input/walk.js';
import type { Describer } from './document.js';
import { describeEach, describeFile, describeSymbol } from './rows.js';

export function symbolDescriber(listing: Listing, options: NmOptions & ReadOptions): Describer {
  return {
    object: (file) => ({
      ...describeFile(file),
      symbols: () => describeSymbols(listing, file, options),
    }),
    archive: options.printIndex ? describeIndex : undefined,
  };
}

function describeSymbols(listing: Listing, file: ObjectFile, options: NmOptions & ReadOptions) {
  const { table, rows, size } = selectSymbols(file, queriedSymbols(file, options), options);
  const lines = options.lineNumbers ? createLineFinder(file, options.environment) : undefined;
  return describeEach(rows, (row) => {
    const symbol = table.get(row);
    const place = lines?.lineOfSymbol(symbol);
    const source = place && { file: place.file, line: place.line };
    return { ...describeSymbol(listing, file, symbol), size: size.get(row), source };
  });
}

function describeIndex(archive: Archive) {
  const index = () =>
    describeEach(archive.index ?? [], ({ name, memberOffset }) => ({
      name,
      member: memberName(archive, archive.memberAt(memberOffset)),
    }));
  return { format: archive.format, index };
}
