/** The symbols whose values come from the program headers, and the entry point. */
import { hex, parseCInteger } from '../../../bytes/numbers.js';
import { PT, STT } from '../../../formats/elf/constants.js';
import type { ElfSegment } from '../../../formats/elf/records.js';
import { SectionFlag } from '../../../model/flags.js';
import { placementOf } from '../../addresses.js';
import { SOME_SECTION } from '../../layout/script-symbols.js';
import type { OutputSection } from '../../output-section.js';
import type { Scripts } from '../../script/scripts.js';
import { LinkFlag, NO_SYMBOL, type SymbolId } from '../../symbols.js';
import { threadBlock } from '../image.js';
import type { ElfLink } from '../state.js';
import { isRequested } from './boundaries.js';

export const DEFAULT_ENTRY = '_start';
const FILE_HEADER = '__ehdr_start';
const EH_FRAME_HEADER = '__GNU_EH_FRAME_HDR';
/** What TLS descriptors of the local-dynamic kind ask for. */
const TLS_BASE = '_TLS_MODULE_BASE_';

/** Defines those that are asked for, at no address yet. */
export function declareLinkerSymbols({
  link,
  isRelocatable,
  linkerSymbols,
  options,
}: ElfLink): void {
  const { symbols } = link;
  for (const name of isRelocatable
    ? []
    : [FILE_HEADER, TLS_BASE, ...(options.ehFrameHeader ? [EH_FRAME_HEADER] : [])]) {
    const symbol = symbols.find(name);
    if (!isRequested(link, symbol)) continue;
    symbols.place(symbol, { address: 0n, output: SOME_SECTION });
    symbols.flags[symbol] |= LinkFlag.Hidden;
    if (name === TLS_BASE) symbols.type[symbol] = STT.TLS;
    linkerSymbols.set(name, symbol);
  }
}

export function placeLinkerSymbols(
  elf: ElfLink,
  outputs: readonly OutputSection[],
  segments: readonly ElfSegment[],
): void {
  const place = (
    symbol: SymbolId | undefined,
    address: bigint | undefined,
    output: OutputSection | undefined,
  ) => {
    if (symbol !== undefined) elf.link.symbols.place(symbol, { address: address ?? 0n, output });
  };
  const first = (flag: SectionFlag) => outputs.find(({ flags }) => flags & flag);
  const headers = segments.find(({ type, offset }) => type === PT.LOAD && offset === 0);
  place(elf.linkerSymbols.get(FILE_HEADER), headers?.vaddr, first(SectionFlag.Alloc));
  const table = outputs.find(({ name }) => name === '.eh_frame_hdr');
  place(elf.linkerSymbols.get(EH_FRAME_HEADER), table?.address, table);
  const { start, threadPointer } = threadBlock(elf, outputs);
  // In a program, the offsets that are added to it count from the thread pointer.
  const base = BigInt(elf.isShared ? start : threadPointer);
  place(elf.linkerSymbols.get(TLS_BASE), base, first(SectionFlag.ThreadLocal));
}

/** The entry symbol's address; failing that a number, and failing that the start of the code. */
export function entryPoint(
  { link, isShared, isRelocatable, records }: ElfLink,
  scripts: Scripts,
  outputs: readonly OutputSection[],
): bigint {
  const name = link.options.entry ?? scripts.entry ?? DEFAULT_ENTRY;
  const isOptional = (isShared || isRelocatable) && link.options.entry === undefined;
  if (isRelocatable && isOptional) return 0n;
  const symbol = link.symbols.find(name);
  const address =
    (symbol === NO_SYMBOL ? undefined : placementOf(link, symbol)?.address) ?? parseCInteger(name);
  if (address !== undefined || isOptional) return address ?? 0n;
  const text = outputs.find((output) => output.name === '.text')?.address;
  // A script that names no entry point is content with the start of the code.
  if (!scripts.isCustom || link.options.entry !== undefined || scripts.entry !== undefined) {
    const fallback =
      text === undefined
        ? 'not setting start address'
        : `defaulting to ${hex(text, records.bits / 4)}`;
    link.diagnostics.warn(`cannot find entry symbol ${name}; ${fallback}`);
  }
  return text ?? 0n;
}
