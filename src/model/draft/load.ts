/** The part of turning a file into a draft that is the same in every format. */
import { SectionFlag, SymbolFlag } from '../flags.js';
import type { ObjectFile } from '../object-file.js';
import { NO_SYMBOL } from '../relocation.js';
import { SpecialSection, type ASection } from '../section.js';
import type { ASymbol } from '../symbol.js';
import type { TargetVariant } from '../target.js';
import { Draft } from './draft.js';
import { DraftSection, type DraftRelocation } from './section.js';
import { DraftSymbol, type SymbolBinding, type SymbolHome, type SymbolType } from './symbol.js';

/** A draft of a file, with the draft's counterpart of each of the file's rows. */
export interface LoadedDraft {
  readonly draft: Draft;
  /** By `ASection.index`. */
  readonly sections: readonly DraftSection[];
  /** By `ASymbol.index`. */
  symbols(): readonly DraftSymbol[];
}

/**
 * Drafts what the read model shows. The format then adds what only it knows: groups, associates
 * and hints. `refineSymbols` is its chance to do so for the symbols, when they are first used.
 */
export function loadDraft(
  file: ObjectFile,
  target: TargetVariant,
  refineSymbols?: (symbols: readonly DraftSymbol[]) => void,
): LoadedDraft {
  const draft = new Draft(target, file);
  const sections = Array.from(file.sections, (origin) => {
    const { name, alignment, vma, lma } = origin;
    const flags = origin.flags & ~SectionFlag.Reloc;
    const section = new DraftSection(draft, name, { flags, alignment, vma, lma }, origin);
    if (origin.has(SectionFlag.Reloc))
      section.deferRelocations(() => loadRelocations(origin, symbols()));
    return section;
  });
  let loaded: DraftSymbol[] | undefined;
  function* readSymbols() {
    for (const origin of file.symbols) yield loadSymbol(origin, sections);
  }
  function symbols(): DraftSymbol[] {
    if (loaded) return loaded;
    loaded = [...readSymbols()];
    refineSymbols?.(loaded);
    return loaded;
  }
  draft.sections = [...sections];
  draft.deferSymbols({ load: symbols, preview: () => loaded ?? readSymbols() });
  return { draft, sections, symbols };
}

function loadRelocations(section: ASection, symbols: readonly DraftSymbol[]): DraftRelocation[] {
  const table = section.relocations;
  const { count, offset, symbol, type, addend, howtos, implicitAddend } = table.columns;
  const relocations: DraftRelocation[] = [];
  for (let row = 0; row < count; row++) {
    const small = addend.signed(row);
    relocations.push({
      offset: offset.unsigned(row),
      symbol: symbol[row] === NO_SYMBOL ? undefined : symbols[symbol[row]],
      howto: howtos.get(type[row]),
      addend:
        implicitAddend || !Number.isSafeInteger(small) ? table.get(row).addend : BigInt(small),
    });
  }
  return relocations;
}

function loadSymbol(origin: ASymbol, sections: readonly DraftSection[]): DraftSymbol {
  const { flags, value } = origin;
  const section = homeOf(origin.section.index, sections);
  const isCommon = section === 'common';
  return new DraftSymbol(origin, {
    section,
    value: isCommon ? 0n : value,
    size: isCommon ? value : origin.size,
    binding: bindingOf(flags),
    type: typeOf(flags),
  });
}

function homeOf(index: number, sections: readonly DraftSection[]): SymbolHome {
  if (index >= 0) return sections[index];
  if (index === SpecialSection.Undefined) return 'undefined';
  return index === SpecialSection.Common ? 'common' : 'absolute';
}

function bindingOf(flags: number): SymbolBinding {
  if (flags & SymbolFlag.Weak) return 'weak';
  if (flags & SymbolFlag.Unique) return 'unique';
  if (flags & SymbolFlag.Global) return 'global';
  return flags & (SymbolFlag.Local | SymbolFlag.Debugging) ? 'local' : 'global';
}

function typeOf(flags: number): SymbolType {
  if (flags & SymbolFlag.Section) return 'section';
  if (flags & SymbolFlag.File) return 'file';
  if (flags & SymbolFlag.Debugging) return 'debug';
  if (flags & SymbolFlag.IndirectFunction) return 'ifunc';
  if (flags & SymbolFlag.Function) return 'function';
  if (flags & SymbolFlag.ThreadLocal) return 'tls';
  return flags & SymbolFlag.Object ? 'object' : 'none';
}
