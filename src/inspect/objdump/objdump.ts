/** objdump: shows the views that were asked for, of an object or of each member of an archive. */
import type { ObjkitError } from '../../bytes/error.js';
import type { ByteSource } from '../../bytes/source.js';
import { checkComplete } from '../../formats/completeness.js';
import { FileFlag } from '../../model/flags.js';
import { printDisassembly } from './disassembly/view.js';
import { printElfHeaders } from './elf/private-headers.js';
import type { Listing } from '../output/listing.js';
import { describeMember } from '../output/member-line.js';
import { printPePrivateHeaders } from './pe/private-headers.js';
import { walkObjects, type Origin, type ReadOptions } from '../input/walk.js';
import { printContents } from './contents.js';
import { isCoff, sanitized, startDump, type Dump } from './dump.js';
import { printFileHeader, printSectionHeaders } from './headers.js';
import type { DumpOptions, SectionFilter } from './options.js';
import { printDynamicRelocations, printRelocations } from './relocations.js';
import { printSymbolTable } from './symbols.js';

export function printDump(
  listing: Listing,
  source: ByteSource,
  options: DumpOptions & ReadOptions,
  filter: SectionFilter,
): void {
  walkObjects(source, options, {
    object: (file, origin) => dumpObject(startDump(listing, file, options, filter), origin),
    archive(_archive, { name, archive }) {
      listing.heading(`In ${archive ? 'nested archive' : 'archive'} ${sanitized(listing, name)}:`);
    },
    badMember: (error) => listing.host.fail(error),
  });
}

function dumpObject(dump: Dump, { name, member }: Origin): void {
  const { file, listing, options } = dump;
  const { out } = listing;
  const show = (wanted: boolean | undefined, print: (dump: Dump) => void) => {
    if (wanted) listing.attempt(() => print(dump));
  };
  // Only the private headers can be shown without the sections.
  if (!options.privateHeaders) void file.sections;
  out.line();
  listing.heading(`${sanitized(listing, name)}:     file format ${file.targetName}`);
  if (options.archiveHeader)
    out.line((member ? `${describeMember(member)} ` : '') + listing.safe(name));
  show(options.fileHeader, printFileHeader);
  show(options.privateHeaders, printPrivateHeaders);
  out.line();
  show(options.sections, printSectionHeaders);
  show(options.dynamicSymbols || options.dynamicRelocations, checkDynamic);
  show(options.symbols, () => printSymbolTable(dump, false));
  show(options.dynamicSymbols, () => printSymbolTable(dump, true));
  // A disassembly shows relocations beside the code.
  show(options.relocations && !options.disassemble, printRelocations);
  show(
    options.dynamicRelocations && !options.disassemble && isDynamic(dump),
    printDynamicRelocations,
  );
  show(options.contents, printContents);
  show(options.disassemble, printDisassembly);
  listing.attempt(() => checkComplete(file.native));
}

function printPrivateHeaders({ file, listing }: Dump): void {
  const warn = (error: ObjkitError) => listing.warn(error);
  if (file.native.format === 'elf') printElfHeaders(listing, file, file.native.reader);
  else if (isCoff(file))
    printPePrivateHeaders(listing.out, file, warn, (name) => listing.safe(name));
}

function isDynamic({ file }: Dump): boolean {
  return (file.flags & FileFlag.Dynamic) !== 0 || file.dynamicSymbols.length > 0;
}

function checkDynamic(dump: Dump): void {
  if (!isDynamic(dump)) throw dump.file.source.error('unsupported', 'not a dynamic object');
}
