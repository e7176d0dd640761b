/** A flat binary, Intel HEX or S-record file in the canonical model. */
import { encodeName } from '../../bytes/names.js';
import type { ByteSource } from '../../bytes/source.js';
import { ByteWriter } from '../../bytes/writer.js';
import { SectionFlag, SymbolFlag } from '../../model/flags.js';
import type { Machine, ObjectFile } from '../../model/object-file.js';
import { NO_RELOCATIONS } from '../../model/relocation.js';
import { allocateSectionColumns, SectionTable, SpecialSection } from '../../model/section.js';
import { allocateSymbolColumns, SymbolTable } from '../../model/symbol.js';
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
  const loaded = SectionFlag.Alloc | SectionFlag.Load | SectionFlag.HasContents;
  blocks.forEach(({ address, contents }, row) => {
    columns.nameOffset[row] = names.cString(format === 'binary' ? '.data' : `.sec${row + 1}`);
    columns.flags[row] = format === 'binary' ? loaded | SectionFlag.Data : loaded;
    columns.vma.set(row, address);
    columns.lma.set(row, address);
    columns.size[row] = contents.size;
  });
  return new SectionTable({
    ...columns,
    strings: names.finish(),
    stored: (row) => blocks[row].contents,
    relocations: () => NO_RELOCATIONS,
    native: () => ({ format: 'none' }),
  });
}

/** `_binary_PATH_start`, `_end` and `_size`, by which a program finds a file that is linked in. */
function boundarySymbols({ name, size }: ByteSource, sections: SectionTable): SymbolTable {
  const stem = name.replace(/[^a-z\d]/giu, (other) => '_'.repeat(encodeName(other).length));
  const rows = [
    ['start', 0, 0],
    ['end', 0, size],
    ['size', SpecialSection.Absolute, size],
  ] as const;
  const columns = allocateSymbolColumns(rows.length);
  const names = new ByteWriter();
  rows.forEach(([suffix, section, value], row) => {
    columns.nameOffset[row] = names.cString(`_binary_${stem}_${suffix}`);
    columns.section[row] = section;
    columns.value.setNumber(row, value);
    columns.flags[row] = SymbolFlag.Global;
  });
  const native = () => ({ format: 'none' }) as const;
  return new SymbolTable({ ...columns, strings: names.finish(), native }, sections);
}
