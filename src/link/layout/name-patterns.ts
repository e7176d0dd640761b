/** Matches section names, as bytes, against all the patterns of the scripts at once. */
import { NO_BYTES } from '../../bytes/arrays.js';
import { compileGlob } from '../../bytes/glob.js';
import { cString, cStringEnd, encodeName } from '../../bytes/names.js';

/** Tests the name at `start`, which is known to begin with the pattern's literal prefix. */
type NameTest = (names: Uint8Array, start: number) => boolean;

export interface Candidate<Value> {
  readonly value: Value;
  readonly order: number;
  /** Unset if the prefix is enough. */
  readonly test?: NameTest;
}

class TrieNode<Value> {
  /** By the next byte. */
  readonly children: (TrieNode<Value> | undefined)[] = [];
  readonly own: Candidate<Value>[] = [];
  /** Its own and those of the nodes above it, in order; made on first use. */
  all?: Candidate<Value>[];

  /** It stands for the first `depth` bytes of `prefix`. */
  constructor(
    readonly prefix: Uint8Array,
    readonly depth: number,
    public parent?: TrieNode<Value>,
  ) {}

  /** For how many bytes the name at `start` agrees with it, given that it does for `known`. */
  sharedLength(names: Uint8Array, start: number, known: number): number {
    const { prefix, depth } = this;
    let length = known;
    while (length < depth && names[start + length] === prefix[length]) length++;
    return length;
  }

  /** The next node on the way to `prefix`, which is made or split off if need be. */
  stepTowards(prefix: Uint8Array): TrieNode<Value> {
    const byte = prefix[this.depth];
    const child = (this.children[byte] ??= new TrieNode(prefix, prefix.length, this));
    const shared = child.sharedLength(prefix, 0, this.depth);
    if (shared === child.depth) return child;
    const fork = new TrieNode<Value>(prefix, shared, this);
    fork.children[child.prefix[shared]] = child;
    child.parent = this.children[byte] = fork;
    return fork;
  }
}

const END_OF_PREFIX = /[*?[\\]|$/;

/**
 * A trie of the patterns' literal prefixes. It has nodes only where they end or fork, since a script
 * that orders functions has a long name for each.
 */
export class NamePatterns<Value> {
  private readonly root = new TrieNode<Value>(NO_BYTES, 0);
  private count = 0;

  /** All patterns must be added before the first search. */
  add(glob: string, value: Value): void {
    const split = glob.search(END_OF_PREFIX);
    const prefix = encodeName(glob.slice(0, split));
    let node = this.root;
    while (node.depth < prefix.length) node = node.stepTowards(prefix);
    const test = compileTest(glob, glob.slice(split), prefix.length);
    node.own.push({ value, order: this.count++, test });
  }

  /** The patterns whose prefix the name at `start` has, in the order in which they were added. */
  candidates(names: Uint8Array, start: number): readonly Candidate<Value>[] {
    let node = this.root;
    for (let next; (next = node.children[names[start + node.depth]]); node = next)
      if (next.sharedLength(names, start, node.depth + 1) < next.depth) break;
    return (node.all ??= inherited(node));
  }
}

function inherited<Value>(node: TrieNode<Value>): Candidate<Value>[] {
  const lists = [node.own];
  for (let above = node.parent; above; above = above.parent) lists.push(above.own);
  return lists.flat().sort((left, right) => left.order - right.order);
}

function compileTest(glob: string, rest: string, prefixLength: number): NameTest | undefined {
  if (rest === '*') return undefined;
  if (rest === '') return (names, start) => !names[start + prefixLength];
  const tail = rest.slice(1);
  if (rest[0] === '*' && tail.search(END_OF_PREFIX) === tail.length)
    return suffixTest(encodeName(tail), prefixLength);
  const matches = compileGlob(glob);
  return (names, start) => matches(cString(names, start));
}

function suffixTest(suffix: Uint8Array, prefixLength: number): NameTest {
  return (names, start) => {
    const from = cStringEnd(names, start + prefixLength) - suffix.length;
    if (from < start + prefixLength) return false;
    for (let at = 0; at < suffix.length; at++) if (names[from + at] !== suffix[at]) return false;
    return true;
  };
}
