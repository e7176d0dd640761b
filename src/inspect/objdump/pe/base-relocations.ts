/** The base relocations, as `objdump -p` prints them. GNU finds them by their section's name. */
import { hex } from '../../../bytes/numbers.js';
import {
  BASE_RELOCATION_ENTRY_SIZE,
  baseRelocationBlocks,
} from '../../../formats/pe/base-relocations.js';
import { BASE_RELOCATION_BLOCK } from '../../../formats/pe/records.js';
import { SectionFlag } from '../../../model/flags.js';
import { pad, type PeListing } from './listing.js';

const TYPE_NAMES: readonly (string | undefined)[] = [
  ...['ABSOLUTE', 'HIGH', 'LOW', 'HIGHLOW', 'HIGHADJ', 'MIPS_JMPADDR', 'SECTION', 'REL32'],
  ...['RESERVED1', 'MIPS_JMPADDR16', 'DIR64', 'HIGH3ADJ'],
];

export function printBaseRelocations({ out, file }: PeListing): void {
  const section = file.sections.find('.reloc');
  if (!section?.has(SectionFlag.HasContents) || section.size === 0) return;
  out.line('\n\nPE File Base Relocations (interpreted .reloc section contents)');
  for (const { pageRva, blockSize, relocations } of baseRelocationBlocks(section.contents())) {
    const count = Math.floor((blockSize - BASE_RELOCATION_BLOCK.size) / BASE_RELOCATION_ENTRY_SIZE);
    out.text(`\nVirtual Address: ${hex(pageRva, 8)} `);
    out.line(`Chunk size ${blockSize} (0x${hex(blockSize)}) Number of fixups ${count}`);
    let slot = 0;
    for (const { rva, type, parameter } of relocations) {
      out.text(
        `\treloc ${pad(slot, 4)} offset ${pad(hex(rva - pageRva), 4)} [${pad(hex(rva), 4)}] `,
      );
      out.text(TYPE_NAMES[type] ?? 'UNKNOWN');
      out.line(parameter === undefined ? '' : ` (${pad(hex(parameter), 4)})`);
      slot += parameter === undefined ? 1 : 2;
    }
  }
}
