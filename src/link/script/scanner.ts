import { scriptError, type Location, type ScriptText } from './location.js';

/** How deep expressions, groups and blocks may nest. */
const MAX_NESTING = 1000;

const BLANK = /\s*(?:#[^\n]*\s*)*/y;
const QUOTED = /"[^"]*"/y;
const KEYWORD = /[A-Za-z_][\w.$]*/y;
const NEXT_TOKEN = /[\w.$]+|[^]/y;

/** A symbol. Characters past ASCII count as letters. */
export const SYMBOL = /[A-Za-z_.$\\\u0080-\uffff][\w.$\\\u0080-\uffff]*/y;
/** An output section, a region or a program header. */
export const NAME = /(?:[^\s(){}:;,="<>/]|\/(?!\*))+/y;
/** A path, or the name of a format or a machine. */
export const PATH = /[^\s(){};,"]+/y;

/**
 * Reads tokens on demand. What makes a token depends on where it stands (`a-b` is one file but two
 * symbols), so the parser says what it expects, with a sticky regular expression.
 */
export class Scanner {
  private offset = 0;
  private depth = 0;

  constructor(private readonly script: ScriptText) {}

  /** Where the next token starts. */
  get here(): Location {
    this.skipBlanks();
    return { script: this.script, offset: this.offset };
  }

  get atEnd(): boolean {
    this.skipBlanks();
    return this.offset === this.script.text.length;
  }

  /** Goes back to where a guess about what follows began. */
  rewind(to: Location): void {
    this.offset = to.offset;
  }

  peek(token: RegExp | string): string | undefined {
    this.skipBlanks();
    const { text } = this.script;
    if (typeof token === 'string') return text.startsWith(token, this.offset) ? token : undefined;
    token.lastIndex = this.offset;
    return token.exec(text)?.[0];
  }

  accept(token: RegExp | string): string | undefined {
    const text = this.peek(token);
    if (text !== undefined) this.offset += text.length;
    return text;
  }

  expect(punctuation: string): void {
    if (!this.accept(punctuation)) this.expected(`'${punctuation}'`);
  }

  /** Takes the next word if it is one of `words`. */
  keyword<Word extends string>(...words: readonly Word[]): Word | undefined {
    const next = this.peek(KEYWORD);
    const word = words.find((candidate) => candidate === next);
    if (word) this.offset += word.length;
    return word;
  }

  /** Takes a quoted string or a match of `token`. */
  acceptName(token: RegExp): string | undefined {
    if (!this.peek('"')) return this.accept(token);
    return (this.accept(QUOTED) ?? this.fail('this quotation mark is never closed')).slice(1, -1);
  }

  name(token: RegExp, what: string): string {
    return this.acceptName(token) ?? this.expected(what);
  }

  /** Parses something that may contain more of its kind. */
  nested<Result>(parse: () => Result): Result {
    if (++this.depth > MAX_NESTING)
      throw scriptError(this.here, `nested more than ${MAX_NESTING} deep`, 'limit');
    const result = parse();
    this.depth--;
    return result;
  }

  parenthesized<Result>(parse: () => Result): Result {
    this.expect('(');
    const result = this.nested(parse);
    this.expect(')');
    return result;
  }

  /** Parses items, with optional commas, up to the closing parenthesis. */
  list<Item>(parseItem: () => Item): Item[] {
    return this.parenthesized(() => {
      const items: Item[] = [];
      while (!this.peek(')')) if (!this.accept(',')) items.push(parseItem());
      return items;
    });
  }

  /** Parses `{ item item ... }`. */
  block(parseItem: () => void): void {
    const start = this.here;
    this.expect('{');
    while (!this.accept('}')) {
      if (this.atEnd) this.fail("this '{' is never closed", start);
      this.nested(parseItem);
    }
  }

  expected(what: string): never {
    const next = this.peek(NEXT_TOKEN);
    this.fail(`expected ${what}, found ${next ? `'${next}'` : 'the end of the file'}`);
  }

  fail(reason: string, at = this.here): never {
    // At the end of the file, the last line says more than the empty one after it.
    const offset = Math.min(at.offset, at.script.text.trimEnd().length);
    throw scriptError({ script: at.script, offset }, reason);
  }

  private skipBlanks(): void {
    const { script } = this;
    for (;;) {
      BLANK.lastIndex = this.offset;
      BLANK.test(script.text);
      this.offset = BLANK.lastIndex;
      if (!script.text.startsWith('/*', this.offset)) return;
      const end = script.text.indexOf('*/', this.offset + 2);
      if (end < 0) this.fail('this comment is never closed', { script, offset: this.offset });
      this.offset = end + 2;
    }
  }
}
