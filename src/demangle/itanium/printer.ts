import { MAX_DEPTH, reject } from '../scanner.js';
import { Output } from './output.js';
import {
  type Declaration,
  Kind,
  type List,
  type Node,
  type Parameter,
  type Template,
  packCarriers,
} from './tree.js';

/** How many nodes one name may visit. Empty packs can cost time without printing anything. */
const MAX_STEPS = 1 << 22;
/** GNU gives up on a name when a part of it turns up inside itself more often than this. */
const MAX_SELF_NESTING = 2;

/** The value of `packIndex` under which a pack prints all of its elements. */
export const WHOLE_PACK = -1;

/** The template arguments in force, innermost first. */
export interface Scope {
  readonly args: readonly Node[];
  readonly outer: Scope | undefined;
}

/** The state shared by print-names, print-types and print-expressions. */
export class TreePrinter extends Output {
  scope: Scope | undefined = undefined;
  /** The innermost template being printed, whose arguments a conversion operator may use. */
  template: Template | undefined = undefined;
  /** Set inside a lambda's signature, where template parameters are the lambda's own. */
  lambdaHead: readonly Declaration[] | undefined = undefined;
  /** Which element of a pack its parameter stands for. */
  packIndex = 0;
  /** How many template parameters are being replaced by their arguments. */
  replacing = 0;
  /** The nodes being printed, outermost first. */
  private readonly path: Node[] = [];
  private firstScopes: Map<Parameter, Scope | undefined> | undefined = undefined;
  private steps = 0;

  /** Notes that `node` is being printed, until `leave`. */
  enter(node: Node): void {
    this.spend(1);
    if (this.path.length > MAX_DEPTH) reject();
    // The tree has no cycles, so only a replacement can lead back to a node.
    if (this.replacing > 0) this.checkSelfNesting(node);
    this.path.push(node);
  }

  leave(): void {
    this.path.pop();
  }

  /** What `parameter` stands for here: its argument, or the current element if that is a pack. */
  argumentFor(parameter: Parameter): Node {
    const argument = this.lookUp(parameter) ?? reject();
    if (argument.kind !== Kind.List || this.packIndex === WHOLE_PACK) return argument;
    return argument.items.at(this.packIndex) ?? reject();
  }

  /**
   * The scope for the parameter under `reference`. When a substitution repeats such a parameter,
   * GNU resolves it where it was first printed, unless that would lead back into itself.
   */
  scopeOfReferent(reference: Node, parameter: Parameter): Scope | undefined {
    this.firstScopes ??= new Map();
    if (!this.firstScopes.has(parameter)) {
      this.firstScopes.set(parameter, this.scope);
      return this.scope;
    }
    const isInside = this.timesOnPath(parameter) > 0 || this.timesOnPath(reference) > 1;
    return isInside ? this.scope : this.firstScopes.get(parameter);
  }

  /** The first argument pack that `node` mentions. */
  findPack(node: Node): List | undefined {
    if (node.kind === Kind.Parameter) {
      const argument = this.lambdaHead ? undefined : this.lookUp(node);
      return argument?.kind === Kind.List ? argument : undefined;
    }
    this.spend(1);
    for (const child of packCarriers(node)) {
      const pack = typeof child === 'object' ? this.findPack(child) : undefined;
      if (pack) return pack;
    }
    return undefined;
  }

  private lookUp({ index }: Parameter): Node | undefined {
    return (this.scope ?? reject()).args.at(index);
  }

  private checkSelfNesting(node: Node): void {
    if (this.replacing >= MAX_SELF_NESTING && this.timesOnPath(node) >= MAX_SELF_NESTING) reject();
  }

  private timesOnPath(node: Node): number {
    this.spend(this.path.length);
    let count = 0;
    for (const outer of this.path) if (outer === node) count++;
    return count;
  }

  private spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS) reject();
  }
}
