/** Shows a short import member as the object that it stands for, in the shape that GNU gives it. */
import { Arm64Relocation } from '../../arch/aarch64/coff-howtos.js';
import { I386Relocation } from '../../arch/i386/coff-howtos.js';
import { Amd64Relocation } from '../../arch/x86-64/coff-howtos.js';
import { encodeName } from '../../bytes/names.js';
import { MemorySource, type ByteSource } from '../../bytes/source.js';
import { ByteWriter } from '../../bytes/writer.js';
import { buildSymbolTable, type SymbolRow } from '../../model/builders.js';
import { FileFlag, LOADED, SectionFlag, SymbolFlag } from '../../model/flags.js';
import { noNative } from '../../model/native.js';
import type { ObjectFile } from '../../model/object-file.js';
import {
  allocateRelocationColumns,
  NO_RELOCATIONS,
  RelocationTable,
} from '../../model/relocation.js';
import { allocateSectionColumns, SectionTable, SpecialSection } from '../../model/section.js';
import { SymbolTable } from '../../model/symbol.js';
import { IMPORT_PREFIX } from '../def/decoration.js';
import { coffArchitecture, type CoffArchitecture } from './machines.js';
import { ImportType, readShortImport, type ShortImport } from './short-import.js';

interface Reference {
  readonly offset: number;
  readonly type: number;
  readonly symbol: string;
}

interface Piece {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly references: readonly Reference[];
  /** The symbols at its start, after its own. */
  readonly defines: readonly string[];
}

interface Thunk {
  readonly code: readonly number[];
  readonly relocations: readonly (readonly [offset: number, type: number])[];
}

const JMP_INDIRECT = [0xff, 0x25, 0, 0, 0, 0, 0x90, 0x90];
/** adrp x16, slot; ldr x16, [x16, :lo12:slot]; br x16 */
const ARM64_JUMP = [0x10, 0, 0, 0x90, 0x10, 0x02, 0x40, 0xf9, 0, 0x02, 0x1f, 0xd6];
const THUNKS: Partial<Record<string, Thunk>> = {
  'x86-64': { code: JMP_INDIRECT, relocations: [[2, Amd64Relocation.Rel32]] },
  i386: { code: JMP_INDIRECT, relocations: [[2, I386Relocation.Dir32]] },
  aarch64: {
    code: ARM64_JUMP,
    relocations: [
      [0, Arm64Relocation.PageBaseRel21],
      [4, Arm64Relocation.PageOffset12L],
    ],
  },
};
const THUNK = '.text';
const HINT_NAME = '.idata$6';
/** The hint, the NUL and a byte of padding. */
const HINT_NAME_OVERHEAD = 4;
const ORDINAL_FLAG_BYTE = 0x80;
const ALIGNMENT_POWER = 2;

export function viewShortImport(source: ByteSource): ObjectFile {
  const entry = readShortImport(source);
  const architecture = coffArchitecture(entry.machine);
  const pieces = piecesOf(entry, architecture);
  const sections = sectionsOf(pieces, source, ({ references }) =>
    relocationsOf(references, symbols, architecture),
  );
  const descriptor = `__IMPORT_DESCRIPTOR_${entry.dll.replace(/\.[^.]*$/, '')}`;
  const symbols: SymbolTable = symbolsOf(pieces, descriptor, sections);
  return {
    format: 'coff-import',
    kind: 'relocatable',
    targetName: `pei-${architecture.targetSuffix}`,
    machine: architecture.machine,
    source,
    flags: FileFlag.HasDebugInfo | FileFlag.HasSymbols,
    startAddress: 0n,
    symbolPrefix: architecture.symbolPrefix,
    sections,
    symbols,
    dynamicSymbols: SymbolTable.empty(sections),
    dynamicRelocations: NO_RELOCATIONS,
    native: { format: 'coff-import', ...entry },
  };
}

function piecesOf(entry: ShortImport, { machine, howtos }: CoffArchitecture): Piece[] {
  const { symbol, importName, ordinalOrHint } = entry;
  const slotName = IMPORT_PREFIX + symbol;
  const slot = new Uint8Array(machine.bits / 8);
  const references: Reference[] = [];
  const slotNames = entry.type === ImportType.Const ? [slotName, symbol] : [slotName];
  const pieces: Piece[] = [
    { name: '.idata$4', bytes: slot, references, defines: [] },
    { name: '.idata$5', bytes: slot, references, defines: slotNames },
  ];
  if (importName === undefined) {
    slot.set(new ByteWriter().u16(ordinalOrHint).finish());
    slot[slot.length - 1] = ORDINAL_FLAG_BYTE;
  } else {
    const hintName = new ByteWriter().u16(ordinalOrHint);
    hintName.cString(importName);
    hintName.zeros(Math.max(0, encodeName(symbol).length + HINT_NAME_OVERHEAD - hintName.length));
    pieces.push({ name: HINT_NAME, bytes: hintName.finish(), references: [], defines: [] });
    references.push({ offset: 0, type: howtos().find('rva32')?.type ?? 0, symbol: HINT_NAME });
  }
  if (entry.type === ImportType.Code) {
    const { code = [], relocations = [] } = THUNKS[machine.name] ?? {};
    const jump = relocations.map(([offset, type]) => ({ offset, type, symbol: slotName }));
    pieces.push({
      name: THUNK,
      bytes: Uint8Array.from(code),
      references: jump,
      defines: [symbol],
    });
  }
  return pieces;
}

function sectionsOf(
  pieces: readonly Piece[],
  source: ByteSource,
  relocate: (piece: Piece) => RelocationTable,
): SectionTable {
  const columns = allocateSectionColumns(pieces.length);
  const names = new ByteWriter();
  for (const [index, { name, bytes, references }] of pieces.entries()) {
    columns.nameOffset[index] = names.cString(name);
    columns.size[index] = bytes.length;
    columns.alignmentPower[index] = ALIGNMENT_POWER;
    columns.flags[index] = LOADED;
    if (references.length > 0) columns.flags[index] |= SectionFlag.Reloc;
    if (name === THUNK) columns.flags[index] |= SectionFlag.Code;
  }
  return new SectionTable({
    ...columns,
    strings: names.finish(),
    stored: (index) => new MemorySource(pieces[index].bytes, source.name),
    relocations: (index) => relocate(pieces[index]),
    native: noNative,
  });
}

/** The tables' symbols come before the thunk's, and in each part the sections' own come first. */
function symbolsOf(pieces: readonly Piece[], descriptor: string, sections: SectionTable) {
  const numbered = pieces.map((piece, section) => ({ ...piece, section }));
  const rowsOf = (part: typeof numbered): SymbolRow[] => [
    // nm shows even these as global.
    ...part.map(({ name, section }) => ({
      name,
      section,
      flags: SymbolFlag.Global | SymbolFlag.Section,
    })),
    ...part.flatMap(({ defines, section }) =>
      defines.map((name) => ({ name, section, flags: SymbolFlag.Global })),
    ),
  ];
  const rows = [
    ...rowsOf(numbered.filter(({ name }) => name !== THUNK)),
    ...rowsOf(numbered.filter(({ name }) => name === THUNK)),
    { name: descriptor, section: SpecialSection.Undefined, flags: 0 },
  ];
  return buildSymbolTable(rows, sections);
}

function relocationsOf(
  references: readonly Reference[],
  symbols: SymbolTable,
  { howtos }: CoffArchitecture,
): RelocationTable {
  const columns = allocateRelocationColumns(references.length);
  for (const [row, { offset, type, symbol }] of references.entries()) {
    columns.offset.low[row] = offset;
    columns.type[row] = type;
    columns.symbol[row] = symbols.find(symbol)?.index ?? 0;
  }
  const implicitAddend = (row: number) => -BigInt(howtos().get(columns.type[row]).pcBias ?? 0);
  return new RelocationTable({ ...columns, symbols, howtos: howtos(), implicitAddend });
}
