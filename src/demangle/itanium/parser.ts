import { Scanner, isDigit, isLower, isUpper, reject } from '../scanner.js';
import { ABBREVIATIONS } from './codes.js';
import { type Node, word } from './tree.js';

const SEQUENCE_RADIX = 36;
/** What to take from the code of a digit or a capital for its value. */
const [DIGIT_ZERO, LETTER_ZERO] = ['0'.charCodeAt(0), 'A'.charCodeAt(0) - 10];

/** The state shared by the productions in parse-names, parse-types and parse-expressions. */
export class Parser extends Scanner {
  /** The components that `S_`, `S0_` and so on stand for. */
  readonly substitutions: Node[] = [];
  /** The latest identifier outside template arguments: what a constructor would be called. */
  className: string | undefined = undefined;
  /** Inside the type of a conversion operator, where `T_ I...E` is ambiguous. */
  inConversion = false;
  /** Inside an expression, where `cv` is a cast. */
  inExpression = false;
  /** A dependent name was met that older compilers would have meant differently. */
  sawAmbiguousScope = false;

  /**
   * @param verbose Spell the standard abbreviations in full.
   * @param oldScopes Read `sr1A1x` as `A::x`, as GCC once wrote it; the ABI has `sr1AE1x`.
   */
  constructor(
    text: string,
    private readonly verbose: boolean,
    readonly oldScopes: boolean,
  ) {
    super(text);
  }

  /** Makes `node` the next substitution candidate. */
  remember<T extends Node>(node: T): T {
    this.substitutions.push(node);
    return node;
  }

  /** `<number>`, where `n` is the minus sign. */
  number(): number {
    return this.accept('n') ? -this.decimal() : this.decimal();
  }

  /** `_` is 0, `0_` is 1, and so on. */
  index(): number {
    const value = this.peek() === '_' ? 0 : this.decimal() + 1;
    this.expect('_');
    return value;
  }

  /** `<source-name>`. */
  sourceName(): string {
    const text = this.take(this.decimal() || reject());
    const isAnonymous = text[0] === '_' && /^_GLOBAL_[._$]N/.test(text);
    return (this.className = isAnonymous ? '(anonymous namespace)' : text);
  }

  /** Skips an optional `<discriminator>`, which is never printed. */
  skipDiscriminator(): void {
    if (!this.accept('_')) return;
    const isLong = this.accept('_');
    const value = this.number();
    if (value < 0) reject();
    if (isLong && value >= 10) this.expect('_');
  }

  /** Whether a standard abbreviation comes next. */
  atAbbreviation(): boolean {
    return this.peek() === 'S' && isLower(this.peek(1));
  }

  /** `<substitution>`. `asPrefix` is whether a member's name may follow. */
  substitution(asPrefix: boolean): Node {
    if (this.atAbbreviation()) return this.abbreviation(asPrefix);
    this.expect('S');
    const index = this.peek() === '_' ? 0 : this.sequenceNumber() + 1;
    this.expect('_');
    return index < this.substitutions.length ? this.substitutions[index] : reject();
  }

  /** `<seq-id>`: digits and capitals, in base 36. */
  private sequenceNumber(): number {
    let value = 0;
    for (let c; isDigit((c = this.peek())) || isUpper(c); this.position++) {
      value = value * SEQUENCE_RADIX + c.charCodeAt(0) - (isDigit(c) ? DIGIT_ZERO : LETTER_ZERO);
    }
    return value;
  }

  private abbreviation(asPrefix: boolean): Node {
    this.expect('S');
    const { short, full, className } = ABBREVIATIONS[this.next()] ?? reject();
    this.className = className ?? this.className;
    // A constructor is named after the class, so a typedef cannot stand before it.
    const beforeStructor = asPrefix && (this.peek() === 'C' || this.peek() === 'D');
    return word((this.verbose || beforeStructor ? full : undefined) ?? short);
  }

  /** Items up to `terminator`, which is consumed. */
  sequence(item: (parser: Parser) => Node, terminator = 'E'): Node[] {
    const items: Node[] = [];
    while (!this.accept(terminator)) items.push(item(this));
    return items;
  }
}
