/** What a DLL exports when nothing says: every global symbol but those of the C runtime. */
import { baseName } from '../../bytes/paths.js';
import { nameFor } from '../../formats/def/decoration.js';
import type { DefExport } from '../../formats/def/definition.js';
import { isPrivateName } from '../../formats/implib/private-names.js';
import { SectionFlag } from '../../model/flags.js';
import type { InputFile } from '../input-file.js';
import { LinkFlag, NO_SYMBOL, SymbolState } from '../symbols.js';
import { isInExcludedLibrary, readVersionNodes } from '../symbols/export-rules.js';
import { SymbolPatterns } from '../symbols/patterns.js';
import { slotOf } from './resolve.js';
import type { PeLink } from './state.js';

const RUNTIME_LIBRARY =
  /^lib(cygwin|g2c|gcc|gcc_s|gcj|mingw32|mingwex|msvcrt|msvcrt-os|objc|stdc\+\+|supc\+\+|ucrt|ucrtbase|clang_rt\.[\w-]+)(-\d[\d.-]*)?(\.dll)?\.a$/;
const RUNTIME_OBJECT = /^(g?crt[012]u?|dllcrt[12]|crtbegin|crtend)\.o$/;

/** Whether `--exclude-modules-for-implib` names a file. */
export function isForImportLibrary({ options }: PeLink, { member, source }: InputFile): boolean {
  const names = member ? [member.name] : [source.name, baseName(source.name)];
  return names.some((name) => options.excludeModulesForImplib.includes(name));
}

function isExcludedFile(pe: PeLink, file: InputFile): boolean {
  if (isForImportLibrary(pe, file)) return true;
  if (!file.member) return RUNTIME_OBJECT.test(baseName(file.source.name));
  return RUNTIME_LIBRARY.test(baseName(file.member.archive)) || isInExcludedLibrary(pe.link, file);
}

/** PE has no symbol versions, so all that a version script can do is hide names. */
function versionScopes({ link, scripts }: PeLink): SymbolPatterns<'globals' | 'locals'> {
  const nodes = readVersionNodes(link, scripts);
  const patterns = new SymbolPatterns<'globals' | 'locals'>();
  for (const scope of ['globals', 'locals'] as const) {
    for (const pattern of nodes.flatMap((node) => node[scope])) patterns.add(pattern, scope);
  }
  return patterns;
}

export function automaticExports(pe: PeLink): DefExport[] {
  const scopes = versionScopes(pe);
  const { symbols, sections, files } = pe.link;
  const excludedFiles = files.map((file) => isExcludedFile(pe, file));
  const excludedNames = new Set([...pe.options.excludeSymbols, ...pe.definition.excludedSymbols]);
  return Array.from(symbols.globals()).flatMap((symbol) => {
    const section = symbols.section[symbol];
    if (symbols.state[symbol] !== SymbolState.Defined || section < 0 || !sections.isLive(section))
      return [];
    if (symbols.has(symbol, LinkFlag.Weak) || excludedFiles[symbols.file[symbol]]) return [];
    const name = nameFor(symbols.text(symbol), pe.symbolPrefix);
    if (
      isPrivateName(symbols.text(symbol), name) ||
      excludedNames.has(name) ||
      scopes.find(name) === 'locals'
    )
      return [];
    // What the DLL imports is not exported again.
    if (slotOf(pe, symbol) !== NO_SYMBOL) return [];
    return { name, data: !(sections.flags[section] & SectionFlag.Code) };
  });
}
