/** Common symbols: tentative definitions, which merge and then get storage from the linker. */
import type { InputFile } from '../input-file.js';
import { InternalFile, reserve, type SectionShape } from '../internal-file.js';
import type { SectionId } from '../sections.js';
import type { Link } from '../state.js';
import { Home, LinkFlag, SymbolState, type SymbolId } from '../symbols.js';

export interface CommonRequest {
  readonly file: InputFile;
  /** The symbol's native index in that file. */
  readonly index: number;
  readonly size: number;
  readonly alignment: number;
}

/** Merges a common into a symbol with no strong definition. The largest size and alignment win. */
export function mergeCommon(
  link: Link,
  symbol: SymbolId,
  { file, index, size, alignment }: CommonRequest,
): void {
  const { symbols } = link;
  if (symbols.state[symbol] === SymbolState.Common) {
    warnCommon(link, symbol, file, 'multiple common of');
    symbols.value[symbol] = alignment = Math.max(alignment, symbols.value[symbol]);
    if (size <= symbols.size[symbol]) return;
  }
  symbols.state[symbol] = SymbolState.Common;
  symbols.flags[symbol] &= ~LinkFlag.Weak;
  symbols.file[symbol] = file.id;
  symbols.index[symbol] = index;
  symbols.section[symbol] = Home.Nowhere;
  symbols.size[symbol] = size;
  symbols.value[symbol] = alignment;
}

/** `--warn-common`: `file` brings a common or a definition that meets the symbol's present one. */
export function warnCommon(link: Link, symbol: SymbolId, file: InputFile, event: string): void {
  const { options, symbols, files, diagnostics } = link;
  if (!options.warnCommon) return;
  const earlier = files[symbols.file[symbol]]?.source.name ?? 'a script';
  diagnostics.warn(
    `${file.source.name}: ${event} \`${link.display(symbols.text(symbol))}'; the other is in ${earlier}`,
  );
}

/** Defines each common symbol in a section of its file's, whose shape `shapeOf` gives. */
export function allocateCommons(link: Link, shapeOf: (symbol: SymbolId) => SectionShape): void {
  const { symbols, options, files } = link;
  const commons = symbols.globalsIn(SymbolState.Common);
  const direction = { ascending: 1, descending: -1, none: 0 }[options.sortCommon ?? 'none'];
  commons.sort(
    (a, b) =>
      symbols.file[a] - symbols.file[b] || direction * (symbols.value[a] - symbols.value[b]),
  );
  const homes = new Map<string, SectionId>();
  for (const symbol of commons) {
    const file = symbols.file[symbol];
    const shape = shapeOf(symbol);
    const key = `${file} ${shape.name}`;
    const section = homes.get(key) ?? new InternalFile(link, files[file]).addSection(shape);
    homes.set(key, section);
    symbols.define(
      symbol,
      file,
      section,
      reserve(link, section, symbols.size[symbol], symbols.value[symbol]),
    );
  }
}
