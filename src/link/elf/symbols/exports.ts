/** Which symbols other modules see, and which of them the loader may bind elsewhere. */
import { isGlob } from '../../../bytes/glob.js';
import { STT, STV } from '../../../formats/elf/constants.js';
import { openNamedFile } from '../../input/search.js';
import type { Scripts } from '../../script/scripts.js';
import { parseDynamicList, type VersionPattern } from '../../script/version-script.js';
import { LinkFlag, SymbolState, type SymbolId } from '../../symbols.js';
import { isInExcludedLibrary } from '../../symbols/export-rules.js';
import { SymbolPatterns } from '../../symbols/patterns.js';
import { ElfFlag, type ElfLink } from '../state.js';

const NEW_AND_DELETE = ['_Znw*', '_Zna*', '_Zdl*', '_Zda*'];
const TYPEINFO = ['_ZTI*', '_ZTS*'];
/** A program exports only what its libraries use, or would otherwise take from one another. */
const REASONS_TO_EXPORT = LinkFlag.ReferencedByShared | ElfFlag.InLibrary | ElfFlag.Listed;

/** Applies the dynamic lists and `--exclude-libs`. */
export function markExports(elf: ElfLink, scripts: Scripts): void {
  const { symbols } = elf.link;
  const listed = dynamicList(elf, scripts);
  const excluded = excludedFiles(elf);
  for (const symbol of symbols.globalsWith(LinkFlag.Hidden))
    elf.restrictVisibility(symbol, STV.HIDDEN);
  if (listed.isEmpty && excluded.size === 0 && !elf.options.dynamicListData) return;
  for (const symbol of symbols.globalsIn(SymbolState.Defined)) {
    if (excluded.has(symbols.file[symbol])) symbols.flags[symbol] |= ElfFlag.Localized;
    const isListedData = elf.options.dynamicListData && symbols.type[symbol] === STT.OBJECT;
    if (isListedData || (!listed.isEmpty && listed.find(symbols.text(symbol))))
      symbols.flags[symbol] |= ElfFlag.Listed;
  }
}

function dynamicList({ link, options }: ElfLink, scripts: Scripts): SymbolPatterns<true> {
  const files = [...options.dynamicLists, ...options.exportDynamicSymbolLists];
  const texts = [
    ...options.exportDynamicSymbols,
    ...(options.dynamicListCppNew ? NEW_AND_DELETE : []),
    ...(options.dynamicListCppTypeinfo ? TYPEINFO : []),
  ];
  const all: VersionPattern[] = [
    ...files.flatMap((path) =>
      parseDynamicList(openNamedFile(link, scripts, path, 'dynamic list')),
    ),
    ...texts.map((text) => ({ text, language: 'C' as const, isGlob: isGlob(text) })),
  ];
  const patterns = new SymbolPatterns<true>();
  for (const pattern of all) patterns.add(pattern, true);
  return patterns;
}

function excludedFiles({ link, objects }: ElfLink): Set<number> {
  return new Set(objects.filter((object) => isInExcludedLibrary(link, object)).map(({ id }) => id));
}

/** Whether a defined global symbol is confined to the output. */
export function isConfined(elf: ElfLink, symbol: SymbolId): boolean {
  const visibility = elf.visibility(symbol);
  return (
    visibility === STV.HIDDEN ||
    visibility === STV.INTERNAL ||
    elf.link.symbols.has(symbol, ElfFlag.Localized)
  );
}

/** Whether a defined global symbol goes in the dynamic symbol table. */
export function isExported(elf: ElfLink, symbol: SymbolId): boolean {
  if (!elf.isDynamic || isConfined(elf, symbol)) return false;
  return exportsAll(elf) || elf.link.symbols.has(symbol, REASONS_TO_EXPORT);
}

const exportsAll = ({ isShared, options }: ElfLink) => isShared || options.exportDynamic;

/** Sets `Dynamic` and `Preemptible`, once it is known which definitions are in the output. */
export function bindSymbols(elf: ElfLink): void {
  const { symbols, sections } = elf.link;
  if (!elf.isDynamic) return;
  const candidates = exportsAll(elf)
    ? symbols.globalsIn(SymbolState.Defined)
    : symbols.globalsWith(REASONS_TO_EXPORT);
  for (const symbol of candidates) {
    if (symbols.state[symbol] !== SymbolState.Defined || isConfined(elf, symbol)) continue;
    const section = symbols.section[symbol];
    if (section >= 0 && !sections.isLive(section)) continue;
    symbols.flags[symbol] |=
      ElfFlag.Dynamic | (isInterposable(elf, symbol) ? ElfFlag.Preemptible : 0);
  }
  // An import becomes dynamic when a relocation that is kept turns out to use it.
  for (const symbol of symbols.globalsIn(SymbolState.Shared))
    symbols.flags[symbol] |= ElfFlag.Preemptible;
  if (!elf.isShared && elf.interpreter === undefined) return;
  for (const symbol of symbols.globalsIn(SymbolState.Undefined)) {
    if (isLeftToLoader(elf, symbol)) symbols.flags[symbol] |= ElfFlag.Preemptible;
  }
}

function isLeftToLoader(elf: ElfLink, symbol: SymbolId): boolean {
  const isWeak = !elf.link.symbols.has(symbol, ElfFlag.StrongReference);
  return (
    elf.visibility(symbol) === STV.DEFAULT &&
    (elf.isShared || !isWeak || elf.options.dynamicUndefinedWeak)
  );
}

function isInterposable(elf: ElfLink, symbol: SymbolId): boolean {
  const { symbols } = elf.link;
  const { symbolic, dynamicLists, dynamicListData, dynamicListCppNew, dynamicListCppTypeinfo } =
    elf.options;
  if (!elf.isShared || elf.visibility(symbol) !== STV.DEFAULT) return false;
  if (symbols.has(symbol, ElfFlag.Listed | ElfFlag.Unique)) return true;
  if (symbolic === 'functions')
    return symbols.type[symbol] === STT.OBJECT || symbols.type[symbol] === STT.TLS;
  return !(
    symbolic ||
    dynamicLists.length > 0 ||
    dynamicListData ||
    dynamicListCppNew ||
    dynamicListCppTypeinfo
  );
}
