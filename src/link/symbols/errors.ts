/** Messages about undefined and duplicate symbols. They keep the phrases of GNU's, which tools look for. */
import { closestMatch } from '../../bytes/suggest.js';
import type { InputFile } from '../input-file.js';
import type { Severity } from '../options.js';
import type { SectionId } from '../sections.js';
import type { Link } from '../state.js';
import { SymbolState, type SymbolId } from '../symbols.js';
import { sourceLocator } from './source-locator.js';

/** How many uses of one undefined symbol are shown. */
const USES_SHOWN = 3;

interface Use {
  readonly section: SectionId;
  readonly offset: number;
}

/** Where a symbol is defined. `section` is negative if that is in no section. */
export interface Definition extends Use {
  readonly file: InputFile | undefined;
}

/** Reports that `second` defines a symbol that has a strong definition, unless that is allowed. */
export function reportDuplicate(link: Link, symbol: SymbolId, second: Definition): void {
  const { symbols, options, diagnostics, files } = link;
  if (options.allowMultipleDefinition) return;
  const first = {
    file: files[symbols.file[symbol]],
    section: symbols.section[symbol],
    offset: symbols.value[symbol],
  };
  const locate = sourceLocator(link);
  const where = ({ file, section, offset }: Definition) =>
    section >= 0 ? locate(section, offset) : (file?.source.name ?? 'a script');
  diagnostics.error(
    `multiple definition of \`${link.display(symbols.text(symbol))}'\n  first defined at ${where(first)}\n  defined again at ${where(second)}`,
  );
}

/** Gathers the uses of undefined symbols, so that each symbol gets one message. */
export class UndefinedSymbols {
  private readonly uses = new Map<SymbolId, { shown: Use[]; count: number }>();

  /** `hintFor` may explain a symbol better than a search for a near match does. */
  constructor(
    private readonly link: Link,
    private readonly hintFor: (symbol: SymbolId) => string | undefined = () => undefined,
  ) {}

  add(symbol: SymbolId, section: SectionId, offset: number): void {
    const uses = this.uses.get(symbol) ?? { shown: [], count: 0 };
    this.uses.set(symbol, uses);
    if (uses.count++ < (this.link.options.warnOnce ? 1 : USES_SHOWN))
      uses.shown.push({ section, offset });
  }

  report(severity: Severity): void {
    if (severity === 'ignore' || this.uses.size === 0) return;
    const { link } = this;
    const locate = sourceLocator(link);
    const nearMatch = nearMatcher(link);
    for (const [symbol, { shown, count }] of this.uses) {
      const lines = [
        `undefined reference to \`${link.display(link.symbols.text(symbol))}'`,
        ...shown.map(({ section, offset }) => `used at ${locate(section, offset)}`),
        count > shown.length && `and ${count - shown.length} more times`,
        this.hintFor(symbol) ?? nearMatch(symbol),
      ];
      link.diagnostics.report(severity, lines.filter(Boolean).join('\n  '));
    }
  }
}

/** Checks `--require-defined`. */
export function checkRequiredSymbols({ options, symbols, diagnostics }: Link): void {
  for (const name of options.requireDefined) {
    if (symbols.state[symbols.internText(name)] === SymbolState.Undefined) {
      diagnostics.error(`required symbol \`${name}' not defined`);
    }
  }
}

/** The name of a plain C++ function: `f` for `_Z1fv`. */
function unmangledName(name: string): string | undefined {
  const match = /^_Z(\d+)/.exec(name);
  return match ? name.slice(match[0].length, match[0].length + Number(match[1])) : undefined;
}

function nearMatcher(link: Link): (symbol: SymbolId) => string | undefined {
  const { symbols, files } = link;
  const defined = Array.from(
    symbols.globals().filter((each) => symbols.state[each] !== SymbolState.Undefined),
  );
  const names = defined.map((each) => symbols.text(each));
  return (symbol) => {
    const name = symbols.text(symbol);
    const plain = unmangledName(name);
    const otherLinkage = names.find((each) =>
      plain ? each === plain : unmangledName(each) === name,
    );
    const overload = plain && names.find((each) => unmangledName(each) === plain);
    const match = otherLinkage ?? overload ?? closestMatch(name, names);
    if (!match) return undefined;
    const file = files[symbols.file[symbols.find(match)]];
    const advice = otherLinkage ? ` One of them lacks extern "C".` : '';
    return `did you mean \`${link.display(match)}'${file ? `, in ${file.source.name}` : ''}?${advice}`;
  };
}
