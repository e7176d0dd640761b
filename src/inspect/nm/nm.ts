/** nm: lists the symbols of an object, or of each member of an archive. */
import type { ByteSource } from '../../bytes/source.js';
import type { Archive } from '../../formats/archive/archive.js';

import { checkComplete } from '../../formats/completeness.js';
import type { ObjectFile } from '../../model/object-file.js';
import type { SymbolTable } from '../../model/symbol.js';
import { createLineFinder } from '../lines/find-lines.js';
import type { Listing } from '../output/listing.js';

import { memberName, walkObjects, type Origin, type ReadOptions } from '../input/walk.js';
import {
  extendsSign,
  linePrefix,
  printObjectHeading,
  SymbolFormatter,
  type SymbolLayout,
} from './formats.js';
import { printPlainLines } from './plain-lines.js';
import { queriedSymbols, selectSymbols } from './select.js';

export interface NmOptions extends SymbolLayout {
  /** List an archive's index too. */
  printIndex?: boolean;
  /** Add the file and line of each symbol's definition, or of a use of an undefined one. */
  lineNumbers?: boolean;
  /** Say nothing of an object that has no symbols. */
  quiet?: boolean;
}

const NEWLINE = 0x0a;

export function printSymbolListing(
  listing: Listing,
  source: ByteSource,
  options: NmOptions & ReadOptions,
): void {
  const { host } = listing;
  walkObjects(source, options, {
    object(file, origin) {
      printObject(listing, file, origin, options);
      checkComplete(file.native);
    },
    archive(archive, origin) {
      if (origin.archive) throw archive.source.error('unrecognized', 'file format not recognized');
      if (options.fileHeadings && (options.format ?? 'bsd') === 'bsd') {
        listing.out.line();
        listing.heading(`${listing.safe(origin.name)}:`);
      }
      if (options.printIndex) listing.attempt(() => printIndex(listing, archive));
    },
    // An archive may hold any file, so a foreign member is no failure.
    badMember: (error) =>
      error.code === 'unrecognized' ? host.report(error.message) : host.fail(error),
  });
}

function printObject(
  listing: Listing,
  file: ObjectFile,
  origin: Origin,
  options: NmOptions & ReadOptions,
): void {
  const { out } = listing;
  if (file.kind === 'core') throw file.source.error('unsupported', 'a core file has no symbols');
  const table = queriedSymbols(file, options);
  const bits = valueBits(file, table);
  printObjectHeading(listing, origin, bits, options);
  if (table.length === 0) {
    if (!options.quiet) listing.host.report(`${file.source.name}: no symbols`);
    return;
  }
  const selection = selectSymbols(file, table, options);
  if (listing.isVerbatim && isPlain(file, options)) return printPlainLines(out, selection, bits);
  const formatter = new SymbolFormatter(listing, file, selection, bits, options);
  const prefix = listing.safe(linePrefix(origin, options));
  const lines = options.lineNumbers && createLineFinder(file, options.environment);
  const { rows } = selection;
  for (let at = 0; at < rows.length; at++) {
    if (prefix) out.text(prefix);
    formatter.print(rows[at]);
    const place = lines && lines.lineOfSymbol(table.get(rows[at]));
    if (place)
      out.text(`\t${listing.paint('comment', listing.safe(`${place.file}:${place.line}`))}`);
    out.byte(NEWLINE);
  }
}

function printIndex(listing: Listing, archive: Archive): void {
  const { index } = archive;
  if (!index?.length) return;
  listing.out.line();
  listing.heading('Archive index:');
  let [offset, member] = [-1, ''];
  for (const { name, memberOffset } of index) {
    if (memberOffset !== offset) {
      offset = memberOffset;
      member = listing.safe(memberName(archive, archive.memberAt(offset)));
    }
    listing.out.line(`${listing.name(name)} in ${member}`);
  }
}

/** Symbols that have no addresses yet, those of GCC's intermediate code, are shown at 32 bits. */
function valueBits(file: ObjectFile, table: SymbolTable): 32 | 64 {
  return file.kind === 'relocatable' && table.sections !== file.sections ? 32 : file.machine.bits;
}

/** Whether the lines are the default ones, which have a fast path. */
function isPlain(file: ObjectFile, options: NmOptions): boolean {
  const { format = 'bsd', radix = 16, sort } = options;
  const extras =
    options.printSize ||
    options.printFileName ||
    options.lineNumbers ||
    options.noVersions ||
    options.ifuncLetters;
  return format === 'bsd' && radix === 16 && sort !== 'size' && !extras && !extendsSign(file);
}
