/** Disassembly as one of objdump's views. */
import { Disassembler, type DisassemblerHost } from '../../disassembly/disassembler.js';
import { instructionsOf, type Instruction } from '../../disassembly/instructions.js';
import { createLineFinder } from '../../lines/find-lines.js';
import type { Listing } from '../../output/listing.js';
import { sanitized, type Dump } from '../dump.js';
import { rehearse } from './rehearsal.js';
import { SectionListing } from './section-listing.js';
import { SourceFiles } from './source-files.js';
import { SourceLines } from './source-lines.js';
import { TextCache } from './text-cache.js';

/** What the files of one run share. The members of an archive have headers and lines in common. */
interface Run {
  readonly sources: SourceFiles;
  readonly cachesByArchitecture: Map<string, TextCache>;
  hasRehearsed: boolean;
}

/** A smaller file is listed before a rehearsal could pay. */
const LARGE_FILE = 1 << 19;
const runs = new WeakMap<Listing, Run>();

/** Prints a file's disassembly as it is decoded. */
export function printDisassembly(dump: Dump): void {
  const { lineNumbers, disassembly } = dump.options;
  const disassembler = disassemblerFor(dump, (name) => sanitized(dump.listing, name));
  const lines = lineNumbers || disassembly?.source ? sourceLinesFor(dump) : undefined;
  const cache = dump.listing.palette ? undefined : cacheFor(dump);
  const run = runOf(dump);
  for (const code of disassembler.sections()) {
    if (!run.hasRehearsed && isLong(dump)) {
      run.hasRehearsed = true;
      rehearse(disassembler, code);
    }
    new SectionListing(dump, disassembler, code, lines, cache).print();
  }
}

/** The instructions that {@link printDisassembly} would list. */
export function dumpedInstructions(dump: Dump): IterableIterator<Instruction> {
  return instructionsOf(disassemblerFor(dump, (name) => name));
}

function disassemblerFor(
  { file, listing, options, filter }: Dump,
  show: DisassemblerHost['sanitized'],
): Disassembler {
  const { startAddress, stopAddress, onlySections, disassembly } = options;
  return new Disassembler(
    file,
    { ...disassembly, startAddress, stopAddress },
    {
      selects: onlySections?.length ? (name) => filter.selects(name) : undefined,
      demangled: listing.names.demangle && ((name) => listing.demangled(name, file)),
      sanitized: show,
      warn: (message) => listing.host.warn(message),
    },
  );
}

function isLong({ file, options }: Dump): boolean {
  const isWhole = options.stopAddress === undefined && options.disassembly?.symbol === undefined;
  return isWhole && file.source.size >= LARGE_FILE;
}

function runOf({ listing, options, environment }: Dump): Run {
  const run = runs.get(listing) ?? {
    sources: new SourceFiles(environment.files, options.disassembly ?? {}),
    cachesByArchitecture: new Map(),
    hasRehearsed: false,
  };
  runs.set(listing, run);
  return run;
}

function cacheFor(dump: Dump): TextCache {
  const caches = runOf(dump).cachesByArchitecture;
  const { architecture } = dump.file.machine;
  const cache = caches.get(architecture) ?? new TextCache();
  caches.set(architecture, cache);
  return cache;
}

function sourceLinesFor(dump: Dump): SourceLines {
  const finder = createLineFinder(dump.file, dump.environment, {
    warn: (error) => dump.listing.host.warn(error.message),
  });
  return new SourceLines(dump, finder, runOf(dump).sources);
}
