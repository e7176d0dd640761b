/** Input section descriptions: `KEEP(SORT(*.o)(EXCLUDE_FILE(a.o) .text .text.*))` and the like. */
import { SYMBOL, type Scanner } from './scanner.js';
import type { InputRule, SectionPattern, SortKey } from './syntax.js';

const GLOB = /[^\s(){};"]+/y;
const SORT_KEYS = {
  SORT: 'name',
  SORT_BY_NAME: 'name',
  SORT_BY_ALIGNMENT: 'alignment',
  SORT_BY_INIT_PRIORITY: 'priority',
  SORT_NONE: 'none',
} as const satisfies Record<string, SortKey>;
const SORT_WORDS = Object.keys(SORT_KEYS) as (keyof typeof SORT_KEYS)[];
const MAX_SORT_KEYS = 2;

const plainPattern = (glob: string): SectionPattern => ({ glob, sort: [], excludedFiles: [] });

export function parseInputRule(scanner: Scanner): InputRule {
  if (!scanner.keyword('KEEP')) return parsePlainRule(scanner);
  return { ...scanner.parenthesized(() => parsePlainRule(scanner)), keep: true };
}

function parsePlainRule(scanner: Scanner): InputRule {
  const at = scanner.here;
  const flags = scanner.keyword('INPUT_SECTION_FLAGS') ? parseFlags(scanner) : [];
  const { glob: file, sort, excludedFiles } = parsePattern(scanner, 'a file name or a command');
  if (sort.some((key) => key !== 'name' && key !== 'none'))
    scanner.fail('files can be sorted only by name', at);
  const patterns = scanner.peek('(')
    ? scanner.list(() => parsePattern(scanner, "a section name or ')'"))
    : [plainPattern('*')];
  const sortFiles = sort.includes('name');
  return { kind: 'rule', at, file, sortFiles, excludedFiles, patterns, keep: false, flags };
}

function parseFlags(scanner: Scanner): InputRule['flags'] {
  return scanner.parenthesized(() => {
    const flags = [];
    do flags.push({ wanted: !scanner.accept('!'), name: scanner.name(SYMBOL, 'a section flag') });
    while (scanner.accept('&'));
    return flags;
  });
}

function parsePattern(scanner: Scanner, what: string): SectionPattern {
  const at = scanner.here;
  const word = scanner.keyword(...SORT_WORDS);
  if (word) {
    const inner = scanner.parenthesized(() => parsePattern(scanner, 'a pattern'));
    if (inner.sort.length === MAX_SORT_KEYS) scanner.fail('sorting nests only one level', at);
    return { ...inner, sort: [SORT_KEYS[word], ...inner.sort] };
  }
  if (!scanner.keyword('EXCLUDE_FILE')) return plainPattern(scanner.name(GLOB, what));
  const excluded = scanner.list(() => scanner.name(GLOB, "a file name or ')'"));
  const pattern = scanner.nested(() => parsePattern(scanner, 'a pattern'));
  return { ...pattern, excludedFiles: [...excluded, ...pattern.excludedFiles] };
}
