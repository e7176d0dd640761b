/** The SORT family, and `--sort-section`. */
import { compareNames } from '../../bytes/names.js';
import type { InputFile } from '../input-file.js';
import type { InputRule, SectionPattern, SortKey } from '../script/syntax.js';
import type { InputSections, SectionId } from '../sections.js';
import type { Link } from '../state.js';
import { ownName } from './file-patterns.js';

interface Entry {
  readonly section: SectionId;
  readonly file: InputFile;
  readonly name: string;
  readonly alignmentPower: number;
  readonly keys: readonly SortKey[];
}

/** `.ctors.N` runs in the opposite order to `.init_array.N`, so its numbers count down. */
const HIGHEST_PRIORITY = 65535;
/** Their pieces make up one function, so `--sort-section` must leave them alone. */
const NEVER_SORTED = ['.init', '.fini'];

const COMPARISONS: Record<SortKey, (left: Entry, right: Entry) => number> = {
  none: () => 0,
  name: (left, right) => compareNames(left.name, right.name),
  alignment: (left, right) => right.alignmentPower - left.alignmentPower,
  priority: (left, right) =>
    priorityOf(left.name) - priorityOf(right.name) || compareNames(left.name, right.name),
};

/** What a rule matched, in the order that it asks for. */
export function sortMatches(
  { sections, options }: Link,
  rule: InputRule,
  matched: SectionId[],
  patternOf: ReadonlyMap<SectionId, SectionPattern>,
): SectionId[] {
  const keysOf = new Map(rule.patterns.map((each) => [each, sortKeys(each, options.sortSections)]));
  if (!rule.sortFiles && [...keysOf.values()].every((keys) => keys.length === 0)) return matched;
  if (!rule.sortFiles && [...keysOf.values()].every((keys) => keys.join() === 'name'))
    return sortedByName(sections, matched);
  const entries = matched.map((section) => ({
    section,
    file: sections.fileOf(section),
    name: sections.name(section),
    alignmentPower: sections.alignmentPower[section],
    keys: keysOf.get(patternOf.get(section) ?? rule.patterns[0]) ?? [],
  }));
  const compare = (left: Entry, right: Entry) =>
    (rule.sortFiles ? compareFiles(left.file, right.file) : 0) || compareSections(left, right);
  const isMixed = new Set([...keysOf.values()].map(String)).size > 1;
  return (isMixed ? treeSort(entries, compare) : entries.sort(compare)).map(
    ({ section }) => section,
  );
}

/** The usual sort, which every function of a C++ program for Windows goes through three times. */
function sortedByName(sections: InputSections, matched: readonly SectionId[]): SectionId[] {
  const names = matched.map((section) => sections.name(section));
  return Array.from(names.keys())
    .sort((left, right) => compareNames(names[left], names[right]))
    .map((at) => matched[at]);
}

function sortKeys({ glob, sort }: SectionPattern, option?: SortKey): readonly SortKey[] {
  if (sort.includes('none')) return [];
  const takesOption = sort.length < 2 && sort[0] !== 'priority' && !NEVER_SORTED.includes(glob);
  return option && takesOption ? [...sort, option] : sort;
}

function compareFiles(left: InputFile, right: InputFile): number {
  if (left === right) return 0;
  const outer = (file: InputFile) => file.member?.archive ?? file.source.name;
  return compareNames(outer(left), outer(right)) || compareNames(ownName(left), ownName(right));
}

function compareSections(left: Entry, right: Entry): number {
  for (const key of left.keys) {
    const order = COMPARISONS[key](left, right);
    if (order !== 0) return order;
  }
  return 0;
}

/** NaN if the name does not end in a number. */
function priorityOf(name: string): number {
  const number = Number(/\.(\d+)$/.exec(name)?.[1]);
  return /^\.[cd]tors\.\d+$/.test(name) ? HIGHEST_PRIORITY - number : number;
}

interface TreeNode {
  readonly entry: Entry;
  before?: TreeNode;
  after?: TreeNode;
}

/**
 * Where a rule sorts only some of its patterns there is no total order. GNU ld's result is that of
 * a binary search tree, in which each section finds its place by its own pattern's keys.
 */
function treeSort(entries: readonly Entry[], compare: (a: Entry, b: Entry) => number): Entry[] {
  let root: TreeNode | undefined;
  for (const entry of entries) {
    const leaf: TreeNode = { entry };
    for (let node = (root ??= leaf); node !== leaf;) {
      node = compare(entry, node.entry) < 0 ? (node.before ??= leaf) : (node.after ??= leaf);
    }
  }
  const sorted: Entry[] = [];
  const pending: TreeNode[] = [];
  for (let node = root; ; node = node.after) {
    for (; node; node = node.before) pending.push(node);
    node = pending.pop();
    if (!node) return sorted;
    sorted.push(node.entry);
  }
}
