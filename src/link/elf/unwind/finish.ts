import type { OwnSections } from '../sections/own.js';
import type { ElfLink } from '../state.js';
import type { EhFrames } from './eh-frame.js';
import { buildEhFrameHeader } from './header.js';
import { describePlt } from './plt.js';

/** Describes the PLT beside the inputs' functions, and indexes them all. */
export function finishUnwindTables(elf: ElfLink, own: OwnSections, ehFrames: EhFrames): void {
  const { synthetic, tables, pltUnwind, ehFrameHeader } = own;
  if (!tables || !ehFrames.hasLiveFdes) return;
  if (elf.options.pltUnwindInfo)
    describePlt(elf, synthetic, pltUnwind, tables.plt, ehFrames.records);
  if (ehFrameHeader !== undefined) buildEhFrameHeader(elf, synthetic, ehFrameHeader, ehFrames);
}
