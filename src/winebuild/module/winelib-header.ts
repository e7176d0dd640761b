/**
 * The NT headers inside a Winelib module. Wine's loader finds them by their symbol, copies them to
 * a gap at the start of the code, and rebases their RVAs, which count from the headers themselves.
 */
import type { WineCode } from '../../arch/wine.js';
import { FILE_HEADER } from '../../formats/coff/records.js';
import { undecorated } from '../../formats/def/decoration.js';
import { DIRECTORY_COUNT, PE_SIGNATURE, type Directory } from '../../formats/pe/constants.js';
import { optionalHeaderRecord } from '../../formats/pe/headers.js';
import type { PeOptionalHeader } from '../../formats/pe/native.js';
import { DATA_DIRECTORY, SIGNATURE } from '../../formats/pe/records.js';
import { NT_HEADER_SYMBOL } from '../../formats/winelib/constants.js';
import { privateLabel, rva, RVA_BASE, type Assembly } from '../assembly/assembly.js';
import { directoryBounds } from './directory-bounds.js';
import { fileHeaderFields, optionalHeaderFields, PAGE_SIZE } from './header-fields.js';
import type { WineModule } from './module.js';

const HEADER_GAP = '__wine_spec_pe_header';
/** A module's handle is a multiple of 64 KiB, so the gap must hold a page at such an address. */
const HEADER_GAP_SIZE = 0x10000 + PAGE_SIZE;
/** The linker defines it after the last loaded byte. */
const END_OF_IMAGE = '_end';

/** The entry point, and the user's functions that it calls. */
export function startUpSymbols({ options }: WineModule): { entry: string; callees: string[] } {
  const { entry, subsystem, mode, unicode } = options;
  if (entry) return { entry: undecorated(entry), callees: [] };
  if (subsystem === 'native') return { entry: 'DriverEntry', callees: [] };
  if (mode === 'dll') return { entry: '__wine_spec_dll_entry', callees: ['DllMain'] };
  const wide = unicode ? 'w' : '';
  const callees = [`${wide}main`, ...(subsystem === 'windows' ? [`${wide}WinMain`] : [])];
  return { entry: `__wine_spec_exe_${wide}entry`, callees };
}

export function addWinelibHeader(
  assembly: Assembly,
  code: WineCode,
  module: WineModule,
  directories: readonly Directory[],
): void {
  addHeaderGap(assembly, code);
  const { entry, callees } = startUpSymbols(module);
  // The user's archives come before libwinecrt0.a, whose start-up code asks for these too late.
  assembly.required.push(...callees);
  const fields = optionalHeaderFields(module);
  const type = optionalHeaderRecord(fields.magic);
  const sizeOfOptionalHeader = type.size + DIRECTORY_COUNT * DATA_DIRECTORY.size;
  const section = assembly.section('.data').align();
  section.label(NT_HEADER_SYMBOL, 'global').label(RVA_BASE);
  section.record(SIGNATURE, { signature: PE_SIGNATURE });
  section.record(FILE_HEADER, { ...fileHeaderFields(module), sizeOfOptionalHeader });
  section.record<Omit<PeOptionalHeader, 'baseOfData'>>(type, {
    ...fields,
    addressOfEntryPoint: { symbol: entry },
    imageBase: { symbol: HEADER_GAP },
    fileAlignment: PAGE_SIZE,
    sizeOfImage: rva(END_OF_IMAGE),
    sizeOfHeaders: PAGE_SIZE,
  });
  for (let directory = 0; directory < DIRECTORY_COUNT; directory++) {
    const { start, end } = directoryBounds(directory);
    const bounds = { rva: rva(start), size: { symbol: end, base: start } };
    section.record(DATA_DIRECTORY, directories.includes(directory) ? bounds : {});
  }
}

/** `.init` comes before all other code. Its pieces run as one function, so this one jumps the gap. */
function addHeaderGap(assembly: Assembly, code: WineCode): void {
  const end = privateLabel('header_gap_end');
  const section = assembly.section('.init');
  section.add({ kind: 'instructions', instructions: code.jump(end) });
  section.label(HEADER_GAP).zeros(HEADER_GAP_SIZE).label(end);
}
