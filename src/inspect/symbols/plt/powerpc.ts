/**
 * PowerPC's PLT is data. The code that goes with it, called glink, lies among the other code, and
 * ends in or starts after the routine that calls the loader.
 */
import { viewOf } from '../../../bytes/arrays.js';
import type { SymbolRow } from '../../../model/builders.js';
import { SectionFlag, SymbolFlag } from '../../../model/flags.js';
import type { ObjectFile } from '../../../model/object-file.js';
import type { ASection } from '../../../model/section.js';
import type { ASymbol, SymbolTable } from '../../../model/symbol.js';
import {
  dynamicValue,
  landmark,
  pltRelocations,
  sectionAt,
  stubSymbol,
  wordReader,
} from './stubs.js';

const RESOLVER = '__glink_PLTresolve';
const [NOP, BCTR, BRANCH] = [0x60000000, 0x4e800420, 0x48000000];
const BRANCH_DISPLACEMENT = 0x03fffffc;
/** The upper half of `lis r11`, which starts a call stub that is not position-independent. */
const LIS_R11 = 0x3d60;
const STUB_SIZES = [16, 24, 32];
/** What the stub of `__tls_get_addr_opt` has before the usual code. */
const TLS_PROLOGUE_SIZE = 32;

const DT_PPC64_GLINK = 0x70000000;
/** The tag points this far before the first entry. */
const GLINK_BIAS = 32n;
const EF_PPC64_ABI = 3;
/** From this entry on, loading the entry's number takes two instructions. */
const FIRST_LONG_ENTRY = 0x8000;

const isLittle = ({ machine }: ObjectFile) => machine.endianness === 'little';

/** How far an instruction branches, if it is a plain branch. */
function branchDistance(instruction: number): number | undefined {
  if ((instruction & ~BRANCH_DISPLACEMENT) !== BRANCH) return undefined;
  return ((instruction & BRANCH_DISPLACEMENT) << 6) >> 6;
}

export function powerpcStubs(file: ObjectFile): SymbolRow[] {
  const plt = file.sections.find('.plt');
  const relocations = pltRelocations(file);
  if (!plt || relocations.length === 0) return [];
  // The old kind of PLT is code, which the loader patches.
  if (plt.has(SectionFlag.Code)) {
    return relocations.map((each) => stubSymbol(file, each, plt, Number(each.offset - plt.vma)));
  }
  const address = BigInt(wordReader(plt, isLittle(file))(0));
  const section = sectionAt(file, address);
  if (!section) return [];
  const word = wordReader(section, isLittle(file));
  const glink = Number(address - section.vma);
  // Only stubs that are not position-independent come one to a slot, just before glink.
  const size = STUB_SIZES.find(
    (each) => word(glink - each) >>> 16 === LIS_R11 && word(glink - each + 12) === BCTR,
  );
  if (!size) return [];
  let at = glink;
  const stubs = relocations.reverse().map((relocation) => {
    at -= size + (relocation.symbol?.name === '__tls_get_addr_opt' ? TLS_PROLOGUE_SIZE : 0);
    return stubSymbol(file, relocation, section, at);
  });
  let resolver = glink + (branchDistance(word(glink)) ?? 0);
  while (word(resolver) === NOP) resolver += 4;
  return [...stubs, landmark('__glink', section, glink), landmark(RESOLVER, section, resolver)];
}

export function powerpc64Symbols(file: ObjectFile, listed = file.symbols): SymbolRow[] {
  return [...entryPoints(file, listed), ...powerpc64Stubs(file)];
}

function powerpc64Stubs(file: ObjectFile): SymbolRow[] {
  const tag = dynamicValue(file, DT_PPC64_GLINK);
  const section = tag === undefined ? undefined : sectionAt(file, tag + GLINK_BIAS);
  if (tag === undefined || !section || file.native.format !== 'elf') return [];
  const word = wordReader(section, isLittle(file));
  let at = Number(tag + GLINK_BIAS - section.vma);
  const branch = branchDistance(word(at)) === undefined ? at + 4 : at;
  const distance = branchDistance(word(branch));
  const rows = distance === undefined ? [] : [landmark(RESOLVER, section, branch + distance)];
  const isVersion2 = (file.native.header.flags & EF_PPC64_ABI) >= 2;
  pltRelocations(file).forEach((relocation, index) => {
    rows.push(stubSymbol(file, relocation, section, at));
    at += isVersion2 ? 4 : index < FIRST_LONG_ENTRY ? 8 : 12;
  });
  return rows;
}

/** In ELFv1 a function's symbol names a descriptor in `.opd`. Its code gets the name with a dot. */
function entryPoints(file: ObjectFile, listed: SymbolTable): SymbolRow[] {
  const opd = file.sections.find('.opd');
  if (!opd) return [];
  const isLinked = file.kind !== 'relocatable';
  const notCode = SymbolFlag.File | SymbolFlag.Object | SymbolFlag.ThreadLocal | SymbolFlag.Section;
  const symbols = [...new Set([listed, file.dynamicSymbols])]
    .flatMap((table) => [...table])
    .filter(({ flags }) => !(flags & notCode));
  const named = new Set(symbols.map(({ section, value }) => `${section.index}:${value}`));
  const codeOf = isLinked ? linkedDescriptors(file, opd) : relocatedDescriptors(opd);
  const isAlias = (symbol: ASymbol, other?: ASymbol) =>
    isLinked &&
    symbol.value === other?.value &&
    !((symbol.flags ^ other.flags) & SymbolFlag.IndirectFunction);
  return symbols
    .filter(({ section }) => section === opd)
    .sort((left, right) => Number(left.value - right.value) || prominence(right) - prominence(left))
    .filter((symbol, index, sorted) => !isAlias(symbol, sorted[index - 1]))
    .flatMap(({ name, flags, value }) => {
      const code = codeOf(value);
      if (!code || named.has(`${code.section}:${code.value}`)) return [];
      return { ...code, name: `.${name}`, flags: flags | SymbolFlag.Synthetic };
    });
}

/** Of several names for one function, the one that ranks highest is used. */
function prominence({ flags }: ASymbol): number {
  const merits = [
    flags & SymbolFlag.Global,
    flags & SymbolFlag.Function,
    ~flags & SymbolFlag.Weak,
    flags & SymbolFlag.Dynamic,
  ];
  return merits.reduce((rank, merit) => rank * 2 + (merit ? 1 : 0), 0);
}

/** Where the code of the descriptor at an offset in `.opd` is. */
type Descriptors = (offset: bigint) => Pick<SymbolRow, 'section' | 'value'> | undefined;

function linkedDescriptors(file: ObjectFile, opd: ASection): Descriptors {
  const view = viewOf(opd.contents());
  return (offset) => {
    if (offset + 8n > view.byteLength) return undefined;
    const address = view.getBigUint64(Number(offset), isLittle(file));
    const section = sectionAt(file, address);
    return section && { section: section.index, value: address - section.vma };
  };
}

function relocatedDescriptors({ relocations }: ASection): Descriptors {
  const byOffset = new Map([...relocations].map((each) => [each.offset, each]));
  return (offset) => {
    const { symbol, addend = 0n } = byOffset.get(offset) ?? {};
    return symbol && { section: symbol.section.index, value: symbol.value + addend };
  };
}
