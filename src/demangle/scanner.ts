/** How deeply the parts of a name may nest, in parsing or in printing. */
export const MAX_DEPTH = 1024;
/** The longest result. Back references let a short name stand for exponentially more text. */
export const MAX_OUTPUT_LENGTH = 1 << 20;

/** One shared instance: rejection is routine, and a stack trace for each would dominate the cost. */
const REJECTION = new Error('not a mangled name');

/** Abandons the name: it is malformed, or past a limit. */
export function reject(): never {
  throw REJECTION;
}

/** The result of `work`, or undefined if it rejects the name. */
export function unlessRejected<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    // A RangeError is a full stack, which a caller deep in its own can meet before MAX_DEPTH.
    if (error === REJECTION || error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Character classes. Each takes one character. */
export const isDigit = (c: string): boolean => isBetween(c, '0', '9');
export const isLower = (c: string): boolean => isBetween(c, 'a', 'z');
export const isUpper = (c: string): boolean => isBetween(c, 'A', 'Z');

/** To order strings takes a call into the engine; to order their codes does not. */
function isBetween(c: string, first: string, last: string): boolean {
  const code = c.charCodeAt(0);
  return code >= first.charCodeAt(0) && code <= last.charCodeAt(0);
}

const ZERO = 0x30;
const MAX_NUMBER = 0x7fff_ffff;

/** A position in a mangled name. */
export class Scanner {
  position = 0;
  private depth = 0;
  private reread = 0;

  constructor(readonly text: string) {}

  get atEnd(): boolean {
    return this.position >= this.text.length;
  }

  /** The code of a coming character; 0 past the end. */
  peekCode(ahead = 0): number {
    const at = this.position + ahead;
    return at < this.text.length ? this.text.charCodeAt(at) : 0;
  }

  /** A coming character; NUL past the end. It is made from its code, so V8 compares only that. */
  peek(ahead = 0): string {
    return String.fromCharCode(this.peekCode(ahead));
  }

  next(): string {
    return this.atEnd ? reject() : this.text[this.position++];
  }

  startsWith(prefix: string): boolean {
    for (let index = 0; index < prefix.length; index++) {
      if (this.peekCode(index) !== prefix.charCodeAt(index)) return false;
    }
    return true;
  }

  /** Consumes `prefix` if it comes next. */
  accept(prefix: string): boolean {
    // Most calls fail at once, and most prefixes are one character.
    if (this.peekCode() !== prefix.charCodeAt(0)) return false;
    if (prefix.length > 1 && !this.startsWith(prefix)) return false;
    this.position += prefix.length;
    return true;
  }

  expect(prefix: string): void {
    if (!this.accept(prefix)) reject();
  }

  take(length: number): string {
    if (this.position + length > this.text.length) reject();
    return this.text.slice(this.position, (this.position += length));
  }

  /** The text before the next `terminator`, which is consumed too. */
  takeUntil(terminator: string): string {
    const end = this.text.indexOf(terminator, this.position);
    if (end < 0) reject();
    const taken = this.take(end - this.position);
    this.position++;
    return taken;
  }

  takeWhile(test: (c: string) => boolean): string {
    const start = this.position;
    while (test(this.peek())) this.position++;
    return this.text.slice(start, this.position);
  }

  /** A run of decimal digits; zero if there are none. */
  decimal(): number {
    let value = 0;
    while (!this.atEnd) {
      const digit = this.text.charCodeAt(this.position) - ZERO;
      if (digit < 0 || digit > 9) break;
      value = value * 10 + digit;
      this.position++;
    }
    return value > MAX_NUMBER ? reject() : value;
  }

  /** Consumes and returns what the sticky `pattern` matches here. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const matched = pattern.exec(this.text)?.[0];
    this.position += matched?.length ?? 0;
    return matched;
  }

  /** Notes that some text is used again. The total is bounded, since nesting multiplies it. */
  countRereading(length: number): void {
    this.reread += length;
    if (this.reread > MAX_OUTPUT_LENGTH) reject();
  }

  /** Counts one level of recursion, until `leave`. */
  enter(): void {
    if (++this.depth > MAX_DEPTH) reject();
  }

  /** Ends the level that `enter` began, and passes its result on. */
  leave<T>(result: T): T {
    this.depth--;
    return result;
  }
}
