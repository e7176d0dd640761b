/** Writes the loaded sections of any draft in a raw format. */
import { hex } from '../../bytes/numbers.js';
import type { ByteSink } from '../../bytes/sink.js';
import { MemorySource } from '../../bytes/source.js';
import type { Draft } from '../../model/draft/draft.js';
import { loadDraft } from '../../model/draft/load.js';
import type { DraftSection } from '../../model/draft/section.js';
import { LOADED, SectionFlag } from '../../model/flags.js';
import { HowtoTable } from '../../model/howto.js';
import type { TargetWriter } from '../../model/target.js';
import { LARGEST_SPAN, writeBinary, writeIhex, writeSrec } from './block-writers.js';
import { endOf, type Block } from './block.js';
import { NO_MACHINE } from './file.js';
import type { RawFormat, RawHints } from './native.js';

/** GNU fills a gap in pieces of this size, and each starts a new record. */
const FILLER_SIZE = 8192;

type WriteBlocks = (blocks: Block[], sink: ByteSink, draft: Draft, hints: RawHints) => void;

function rawWriter(format: RawFormat, writeBlocks: WriteBlocks): TargetWriter {
  const howtos = new HowtoTable([]);
  const variant = { name: format, format, machine: NO_MACHINE, symbolPrefix: '', howtos };
  return {
    format,
    variants: () => [variant],
    load: (file) => loadDraft(file, variant).draft,
    write(draft, sink) {
      const hints: RawHints = draft.native?.format === 'raw' ? draft.native : { format: 'raw' };
      writeBlocks(blocksOf(draft, format, hints), sink, draft, hints);
    },
  };
}

export const RAW_WRITERS: readonly TargetWriter[] = [
  rawWriter('binary', writeBinary),
  rawWriter('ihex', (blocks, sink, { startAddress }) => writeIhex(blocks, sink, startAddress)),
  rawWriter('srec', (blocks, sink, { startAddress }, hints) =>
    writeSrec(blocks, sink, { ...hints, startAddress }),
  ),
];

/** A flat binary takes either flag, so `--set-section-flags NAME=alloc` gets any section into one. */
function isWritten(section: DraftSection, format: RawFormat): boolean {
  if (section.has(SectionFlag.NeverLoad) || !section.has(SectionFlag.HasContents)) return false;
  if (format !== 'binary') return section.has(LOADED);
  return section.has(SectionFlag.Alloc) || section.has(SectionFlag.Load);
}

function blocksOf(draft: Draft, format: RawFormat, { gapFill, padTo }: RawHints): Block[] {
  const sections = draft.sections.filter((section) => isWritten(section, format));
  const blocks = sections.map(({ lma, contents }) => ({ address: lma, contents }));
  const fillers = sections.flatMap(({ lma, size }, at) =>
    filler(draft, endOf(blocks[at]), lma + BigInt(size), 0),
  );
  const inOrder = sections.toSorted((a, b) => Number(a.lma - b.lma) || a.size - b.size);
  const gaps = inOrder.flatMap(({ lma, size }, at) => {
    const isLast = at === inOrder.length - 1;
    const end = isLast ? padTo : gapFill === undefined ? undefined : inOrder[at + 1].lma;
    return filler(draft, lma + BigInt(size), end ?? 0n, gapFill ?? 0);
  });
  return [...blocks, ...fillers, ...gaps];
}

function filler(draft: Draft, start: bigint, end: bigint, byte: number): Block[] {
  if (end <= start) return [];
  if (end - start > LARGEST_SPAN)
    throw draft.error(
      'limit',
      `the gap from 0x${hex(start)} to 0x${hex(end)} is too large to fill`,
    );
  const full = new MemorySource(new Uint8Array(FILLER_SIZE).fill(byte));
  const blocks: Block[] = [];
  for (let address = start; address < end; address += BigInt(FILLER_SIZE))
    blocks.push({ address, contents: full.slice(0, Math.min(FILLER_SIZE, Number(end - address))) });
  return blocks;
}
