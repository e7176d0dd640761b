/** Evaluates expressions, keeping track of which section each value is relative to. */
import type { OutputSection } from '../output-section.js';
import { align, applyBinary, applyUnary, wrap } from '../script/arithmetic.js';
import type { Location } from '../script/location.js';
import type { Expression, ExpressionOf } from '../script/syntax.js';
import type { Placement } from '../symbols.js';
import type { LayoutState } from './layout-state.js';

const NUMBER = 'number';
const ABSOLUTE = 'absolute';

interface Value {
  /** From the start of `base`, if that is a section. */
  readonly offset: bigint;
  readonly base: OutputSection | typeof NUMBER | typeof ABSOLUTE;
}

/** Where an expression stands. */
export interface Position {
  readonly dot: bigint;
  /** Unset outside output sections. */
  readonly inside?: OutputSection;
  /** The symbol that it is assigned to. */
  readonly target?: string;
}

export interface Result extends Placement {
  /** It comes from the location counter outside any section, so it belongs to one that is near. */
  readonly floats: boolean;
}

const number = (offset: bigint | number | boolean): Value => ({
  offset: BigInt(offset),
  base: NUMBER,
});

function addressOf({ offset, base }: Value): bigint {
  return typeof base === 'string' ? offset : wrap(base.address + offset);
}

/** One evaluation of one expression. */
class Evaluation {
  /** Whether all that it uses has a value. If not, the state has an error that says why. */
  isKnown = true;
  floats = false;
  /** Outside sections, constants are absolute addresses; inside, absolute symbols are numbers. */
  private readonly plain: typeof NUMBER | typeof ABSOLUTE;

  constructor(
    private readonly state: LayoutState,
    private readonly position: Position,
  ) {
    this.plain = position.inside || state.scripts.saneExpressions ? NUMBER : ABSOLUTE;
  }

  value(term: Expression): Value {
    switch (term.kind) {
      case 'number':
        return { offset: term.value, base: this.plain };
      case 'dot':
        return this.fromAddress(this.position.dot);
      case 'headerSize':
        this.state.usesHeaderSize = true;
        return number(this.state.headerSize);
      case 'symbol':
        return this.symbol(term);
      case 'query':
        return this.query(term);
      case 'unary':
        return this.unary(term);
      case 'binary':
        return this.binary(term);
      case 'conditional':
        return this.value(term.operands[this.value(term.operands[0]).offset ? 1 : 2]);
      case 'dataSegment':
        return this.dataSegment(term);
      case 'segmentStart':
        return this.segmentStart(term);
      case 'assert':
        return this.assert(term);
    }
  }

  private unknown(at: Location, reason: string): Value {
    if (this.isKnown) this.state.error(at, reason);
    this.isKnown = false;
    return number(0);
  }

  /** An address, as seen from the current section. */
  private fromAddress(address: bigint): Value {
    const { inside } = this.position;
    this.floats = true;
    return { offset: wrap(address - (inside?.address ?? 0n)), base: inside ?? ABSOLUTE };
  }

  private absolute(address: bigint): Value {
    this.floats = false;
    return { offset: address, base: ABSOLUTE };
  }

  private symbol({ name, at }: ExpressionOf<'symbol'>): Value {
    const placement = this.state.symbols.valueOf(name, this.position.target);
    if (!placement) return this.unknown(at, this.state.whyUndefined(name));
    const { address, output } = placement;
    return { offset: wrap(address - (output?.address ?? 0n)), base: output ?? this.plain };
  }

  private query({ query, name, at }: ExpressionOf<'query'>): Value {
    const { state } = this;
    if (query === 'DEFINED') return number(state.symbols.isDefined(name));
    if (query === 'CONSTANT')
      return number(name === 'MAXPAGESIZE' ? state.rules.maxPageSize : state.rules.commonPageSize);
    if (query === 'ORIGIN' || query === 'LENGTH') {
      const region = state.regions.find(name);
      if (!region) return this.unknown(at, `there is no memory region '${name}'`);
      return query === 'ORIGIN' ? this.fromAddress(region.origin) : number(region.length);
    }
    const plan = state.planNamed(name);
    if (!plan) return this.unknown(at, `undefined section '${name}' referenced in expression`);
    const { output, description } = plan;
    if (query === 'ADDR') return { offset: 0n, base: output };
    if (query === 'LOADADDR') {
      if (description.loadAddress) this.floats = false;
      return { offset: output.loadAddress, base: ABSOLUTE };
    }
    return number(query === 'SIZEOF' ? output.size : 1n << BigInt(output.alignmentPower));
  }

  private unary({ operator, operands }: ExpressionOf<'unary'>): Value {
    const operand = this.value(operands[0]);
    const offset = applyUnary(operator, operand.offset);
    if (offset !== undefined)
      return { offset, base: operator === 'LOG2CEIL' ? NUMBER : operand.base };
    const { dot } = this.position;
    if (operator === 'ALIGN') return this.fromAddress(align(dot, operand.offset));
    const address = addressOf(operand);
    return this.absolute(operator === 'NEXT' ? align(dot, address) : address);
  }

  private binary({ operator, operands, at }: ExpressionOf<'binary'>): Value {
    let [left, right] = operands.map((operand) => this.value(operand));
    if (left.base !== right.base && left.base !== NUMBER && right.base !== NUMBER)
      [left, right] = [this.absolute(addressOf(left)), this.absolute(addressOf(right))];
    const offset = applyBinary(operator, left.offset, right.offset);
    if (offset === undefined) return this.unknown(at, 'division by zero');
    if (typeof offset === 'boolean') return number(offset);
    const picksOne = operator === 'MAX' || operator === 'MIN';
    if (left.base === right.base && !picksOne) return { offset, base: this.plain };
    return { offset, base: right.base === NUMBER ? left.base : right.base };
  }

  private dataSegment({ step, operands, at }: ExpressionOf<'dataSegment'>): Value {
    const { inside, dot } = this.position;
    if (inside) return this.unknown(at, `${step} cannot be used inside an output section`);
    const [first, second = 0n] = operands.map((operand) => addressOf(this.value(operand)));
    return {
      offset: wrap(this.state.dataSegment.evaluate(step, dot, first, second)),
      base: ABSOLUTE,
    };
  }

  private segmentStart({ name, operands }: ExpressionOf<'segmentStart'>): Value {
    const fallback = this.value(operands[0]);
    const { segmentStarts, sectionStarts } = this.state.link.options;
    const given = segmentStarts.get(name) ?? sectionStarts.get(`.${name}`);
    return this.fromAddress(given ?? addressOf(fallback));
  }

  private assert({ message, operands, at }: ExpressionOf<'assert'>): Value {
    const value = this.value(operands[0]);
    if (this.isKnown && value.offset === 0n) this.state.error(at, message);
    return value;
  }
}

/** Evaluates an address. A number inside a section is an offset in it. Nothing if it has no value. */
export function evaluate(
  state: LayoutState,
  expression: Expression,
  position: Position,
): Result | undefined {
  const evaluation = new Evaluation(state, position);
  const { offset, base } = evaluation.value(expression);
  if (!evaluation.isKnown) return undefined;
  const output = base === NUMBER ? position.inside : base === ABSOLUTE ? undefined : base;
  const address = wrap(offset + (output?.address ?? 0n));
  return { address, output, floats: evaluation.floats && !output };
}

/** Evaluates a size, an alignment or data, where a number is only itself. */
export function evaluateNumber(
  state: LayoutState,
  expression: Expression,
  position: Position,
): bigint {
  return addressOf(new Evaluation(state, position).value(expression));
}
