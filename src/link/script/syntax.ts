/** What the parser makes of a script. */
import type { Location } from './location.js';

export type UnaryOperator = '-' | '!' | '~' | 'ABSOLUTE' | 'ALIGN' | 'NEXT' | 'LOG2CEIL';
export type Comparison = '==' | '!=' | '<' | '>' | '<=' | '>=' | '&&' | '||';
export type Arithmetic = '+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|' | '^';
export type BinaryOperator = Comparison | Arithmetic | 'MAX' | 'MIN' | 'ALIGN';
export type SectionQuery = 'ADDR' | 'LOADADDR' | 'SIZEOF' | 'ALIGNOF';
type Query = SectionQuery | 'ORIGIN' | 'LENGTH' | 'DEFINED' | 'CONSTANT';

export type Expression = { readonly at: Location } & (
  | { readonly kind: 'number'; readonly value: bigint }
  | { readonly kind: 'symbol'; readonly name: string }
  | { readonly kind: 'dot' | 'headerSize' }
  | { readonly kind: 'query'; readonly query: Query; readonly name: string }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operands: Operands }
  | { readonly kind: 'binary'; readonly operator: BinaryOperator; readonly operands: Operands }
  | { readonly kind: 'conditional'; readonly operands: Operands }
  | { readonly kind: 'dataSegment'; readonly step: DataSegmentStep; readonly operands: Operands }
  | { readonly kind: 'segmentStart'; readonly name: string; readonly operands: Operands }
  | { readonly kind: 'assert'; readonly message: string; readonly operands: Operands }
);
type Operands = readonly Expression[];
export type DataSegmentStep = 'DATA_SEGMENT_ALIGN' | 'DATA_SEGMENT_RELRO_END' | 'DATA_SEGMENT_END';
export type ExpressionOf<Kind extends Expression['kind']> = Expression & { readonly kind: Kind };

/** The target of an assignment to the location counter. */
export const DOT = '.';
export const DISCARD = '/DISCARD/';

export interface Assignment {
  readonly kind: 'assignment';
  readonly at: Location;
  readonly target: string;
  /** `a += b` is kept as `a = a + b`. */
  readonly value: Expression;
  readonly provide?: boolean;
  readonly hidden?: boolean;
}

/** An expression that is evaluated for its effect: an ASSERT. */
export interface Assertion {
  readonly kind: 'assertion';
  readonly check: Expression;
}

export type SortKey = 'name' | 'alignment' | 'priority' | 'none';

export interface SectionPattern {
  readonly glob: string;
  /** The outermost first. */
  readonly sort: readonly SortKey[];
  readonly excludedFiles: readonly string[];
}

/** `file(section ...)`. */
export interface InputRule {
  readonly kind: 'rule';
  readonly at: Location;
  readonly file: string;
  readonly sortFiles: boolean;
  readonly excludedFiles: readonly string[];
  readonly patterns: readonly SectionPattern[];
  readonly keep: boolean;
  /** INPUT_SECTION_FLAGS. */
  readonly flags: readonly { readonly name: string; readonly wanted: boolean }[];
}

/** In a rule's `file`, what parts an archive from a member: a colon, but not that of a drive. */
export const ARCHIVE_SEPARATOR = /(?<!^[a-z](?=:[/\\])):/i;

export const DATA_SIZES = { BYTE: 1, SHORT: 2, LONG: 4, QUAD: 8, SQUAD: 8 } as const;

export interface Data {
  readonly kind: 'data';
  readonly type: keyof typeof DATA_SIZES;
  readonly value: Expression;
}

export interface Fill {
  readonly kind: 'fill';
  readonly value: Expression;
  /** The bytes of a plain hex number, which may be any length. */
  readonly pattern?: Uint8Array;
}

export type SectionCommand = Assignment | Assertion | InputRule | Data | Fill;

/** The name of a region or a program header, where it is used. */
export interface Reference {
  readonly name: string;
  readonly at: Location;
}

/** What follows the closing brace of an output section or an OVERLAY. */
export interface SectionTrailer {
  region?: Reference;
  loadRegion?: Reference;
  segments?: readonly Reference[];
  fill?: Fill;
}

export interface OutputDescription extends SectionTrailer {
  readonly kind: 'output';
  /** Unset for a section that is made for orphans. */
  readonly at?: Location;
  readonly name: string;
  readonly commands: readonly SectionCommand[];
  address?: Expression;
  type?: 'NOLOAD' | 'NOALLOC' | 'READONLY';
  nativeType?: Expression;
  loadAddress?: Expression;
  alignment?: Expression;
  alignWithInput?: boolean;
  subalignment?: Expression;
  constraint?: 'ONLY_IF_RO' | 'ONLY_IF_RW';
  /** The sections of its OVERLAY, itself included. */
  overlay?: readonly OutputDescription[];
}

export interface Insert {
  readonly kind: 'insert';
  readonly at: Location;
  readonly side: 'BEFORE' | 'AFTER';
  readonly section: string;
}

export type Statement = Assignment | Assertion | OutputDescription | Insert;

export interface RegionDescription extends Reference {
  /** As written between the parentheses. */
  readonly attributes: string;
  readonly origin: Expression;
  readonly length: Expression;
}

/** An entry of PHDRS. */
export interface SegmentDescription extends Reference {
  readonly type: Expression;
  hasFileHeader?: boolean;
  hasProgramHeaders?: boolean;
  loadAddress?: Expression;
  flags?: Expression;
}

/** NOCROSSREFS; for NOCROSSREFS_TO, only references to the first section are barred. */
export interface CrossReferenceBan {
  readonly sections: readonly string[];
  readonly onlyToFirst: boolean;
}

/** Calls `visit` for an expression and all that is in it. */
export function forEachTerm(expression: Expression, visit: (term: Expression) => void): void {
  visit(expression);
  if ('operands' in expression) for (const term of expression.operands) forEachTerm(term, visit);
}

/** The names of the symbols whose values an expression may need. */
export function symbolsIn(expression: Expression): string[] {
  const names: string[] = [];
  forEachTerm(expression, (term) => term.kind === 'symbol' && names.push(term.name));
  return names;
}

/** The expressions of a statement or a command; not those of the commands in it. */
export function expressionsOf(statement: Statement | SectionCommand): Expression[] {
  if (statement.kind === 'assertion') return [statement.check];
  if (statement.kind !== 'output') return 'value' in statement ? [statement.value] : [];
  const { address, loadAddress, alignment, subalignment, fill } = statement;
  return [address, loadAddress, alignment, subalignment, fill?.value].filter((term) => !!term);
}

/** The statements, each output section followed by its commands. */
export function flatten(statements: readonly Statement[]): (Statement | SectionCommand)[] {
  return statements.flatMap<Statement | SectionCommand>((statement) =>
    statement.kind === 'output' ? [statement, ...statement.commands] : statement,
  );
}
