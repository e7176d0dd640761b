/** A flat binary, Intel HEX or S-record file in the canonical model. */
import { encodeName } from '../../bytes/names.js';
import type { ByteSource } from '../../bytes/source.js';
import { ByteWriter } from '../../bytes/writer.js';
import { buildSymbolTable } from '../../model/builders.js';
import { LOADED, SectionFlag, SymbolFlag } from '../../model/flags.js';
import { noNative } from '../../model/native.js';
import type { Machine, ObjectFile } from '../../model/object-file.js';
import { NO_RELOCATIONS } from '../../model/relocation.js';
import { allocateSectionColumns, SectionTable, SpecialSection } from '../../model/section.js';
import { SymbolTable } from '../../model/symbol.js';
import type { Block } from './block.js';
import type { RawFormat } from './native.js';

/** Raw files say nothing of the processor. */
export const NO_MACHINE: Machine = {
  name: 'unknown',
  architecture: 'UNKNOWN!',
  bits: 32,
  endianness: 'little',
};

export function rawFile(
  format: RawFormat,
  source: ByteSource,
  blocks: readonly Block[],
  startAddress = 0n,
): ObjectFile {
  const sections = viewBlocks(format, blocks);
  const none = SymbolTable.empty(sections);
  return {
    format,
    kind: 'relocatable',
    targetName: format,
    machine: NO_MACHINE,
    source,
    flags: 0,
    startAddress,
    symbolPrefix: '',
    sections,
    symbols: format === 'binary' ? boundarySymbols(source, sections) : none,
    dynamicSymbols: none,
    dynamicRelocations: NO_RELOCATIONS,
    native: { format },
  };
}

function viewBlocks(format: RawFormat, blocks: readonly Block[]): SectionTable {
  const columns = allocateSectionColumns(blocks.length);
  const names = new ByteWriter();
  blocks.forEach(({ address, contents }, row) => {
    columns.nameOffset[row] = names.cString(format === 'binary' ? '.data' : `.sec${row + 1}`);
    columns.flags[row] = format === 'binary' ? LOADED | SectionFlag.Data : LOADED;
    columns.vma.set(row, address);
    columns.lma.set(row, address);
    columns.size[row] = contents.size;
  });
  return new SectionTable({
    ...columns,
    strings: names.finish(),
    stored: (row) => blocks[row].contents,
    relocations: () => NO_RELOCATIONS,
    native: noNative,
  });
}

/** `_binary_PATH_start`, `_end` and `_size`, by which a program finds a file that is linked in. */
function boundarySymbols({ name, size }: ByteSource, sections: SectionTable): SymbolTable {
  const stem = name.replace(/[^a-z\d]/giu, (other) => '_'.repeat(encodeName(other).length));
  const symbol = (suffix: string, section: number, value: number) => ({
    name: `_binary_${stem}_${suffix}`,
    section,
    value: BigInt(value),
    flags: SymbolFlag.Global,
  });
  const rows = [
    symbol('start', 0, 0),
    symbol('end', 0, size),
    symbol('size', SpecialSection.Absolute, size),
  ];
  return buildSymbolTable(rows, sections);
}
