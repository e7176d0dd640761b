import { parseCInteger } from '../../../bytes/numbers.js';
import { readInputs } from '../../input/read-inputs.js';
import type { Scripts } from '../../script/scripts.js';
import type { SymbolId } from '../../symbols.js';
import type { ElfLink } from '../state.js';
import { DEFAULT_ENTRY } from '../symbols/linker-defined.js';
import { resolveVersionedReferences } from '../symbols/versions.js';
import { Dependencies } from './dependencies.js';
import { ElfInputFormat } from './format.js';

export interface ElfInputs {
  readonly dependencies: Dependencies;
  /** Explains an undefined symbol that some input does define. */
  readonly hintFor: (symbol: SymbolId) => string | undefined;
}

/** Reads every input and resolves the symbols. */
export function readElfInputs(
  elf: ElfLink,
  scripts: Scripts,
  builtInScript: () => string,
): ElfInputs {
  const { link, options } = elf;
  const named = scripts.useBuiltIn(builtInScript);
  requireEntry(elf, scripts);
  const format = new ElfInputFormat(elf);
  const inputs = readInputs(link, scripts, format, named);
  scripts.forceGroupAllocation ||= options.forceGroupAllocation;
  elf.keepsGroups = elf.isRelocatable && !scripts.forceGroupAllocation;
  const dependencies = new Dependencies(elf, format, inputs.search);
  resolveVersionedReferences(elf);
  const hintFor = (symbol: SymbolId) => {
    const library = dependencies.indirectDefiner(symbol)?.source.name;
    if (library) return `${library} defines it (DSO missing from command line)`;
    const earlier = inputs.archiveOffering(symbol) ?? format.unneededOffering(symbol);
    return earlier && `${earlier} defines it, but comes before this use on the command line`;
  };
  return { dependencies, hintFor };
}

/** A program's entry point is extracted from an archive if need be; a library's, only if `-e` names it. */
function requireEntry({ link, isShared, isRelocatable }: ElfLink, scripts: Scripts): void {
  const isProgram = !isShared && !isRelocatable;
  const entry = link.options.entry ?? (isProgram ? (scripts.entry ?? DEFAULT_ENTRY) : undefined);
  if (entry !== undefined && parseCInteger(entry) === undefined) link.symbols.require(entry);
}
