/** The productions for types and template arguments (Itanium C++ ABI, 5.1.5). */

import { isDigit, reject } from '../scanner.js';
import {
  BFLOAT16,
  BUILTIN_TYPES,
  EXTENDED_TYPES,
  POINTER_MARK,
  QUALIFIER_CODES,
  QUALIFIER_TEXT,
  VOID,
  sizedFloat,
} from './codes.js';
import { parseExpression, parsePrimary } from './parse-expressions.js';
import { parseIdentifier, parseName, withTemplateArgs } from './parse-names.js';
import type { Parser } from './parser.js';
import {
  type FunctionType,
  Kind,
  NONE,
  type Node,
  type Qualifier,
  identifier,
  list,
  phrase,
  word,
} from './tree.js';

/** `<type>`. */
export function parseType(p: Parser): Node {
  const builtin = BUILTIN_TYPES[p.peekCode()];
  if (builtin) {
    p.position++;
    return builtin;
  }
  p.enter();
  return p.leave(parseCompoundType(p));
}

function parseCompoundType(p: Parser): Node {
  switch (p.peek()) {
    case 'K':
    case 'V':
    case 'r':
      return p.remember(parseQualifiedType(p));
    case 'F':
      return p.remember(parseFunctionType(p, NONE));
    case 'T':
      return p.remember(parseParameterType(p));
    case 'D':
      return atExceptionSpec(p) ? p.remember(parseQualifiedType(p)) : parseExtendedType(p);
    case 'P':
    case 'R':
    case 'O':
    case 'A':
    case 'M':
    case 'C':
    case 'G':
    case 'U':
    case 'u':
      return p.remember(parseDerivedType(p));
    default:
      return parseName(p, true);
  }
}

function parseDerivedType(p: Parser): Node {
  const code = p.next();
  switch (code) {
    case 'P':
      return modified(p, POINTER_MARK);
    case 'R':
    case 'O':
      return { kind: Kind.Reference, type: parseType(p), rvalue: code === 'O' };
    case 'A':
      return { kind: Kind.Array, size: parseArraySize(p), type: parseType(p) };
    case 'M':
      return { kind: Kind.MemberPointer, owner: parseType(p), type: parseType(p) };
    case 'C':
      return modified(p, word(' _Complex'));
    case 'G':
      return modified(p, word(' _Imaginary'));
    case 'U':
      return modified(p, phrase(' ', withTemplateArgs(p, parseIdentifier(p))));
    default:
      return word(p.sourceName());
  }
}

function modified(p: Parser, mark: Node): Node {
  return { kind: Kind.Modified, type: parseType(p), mark };
}

function parseArraySize(p: Parser): Node | undefined {
  if (p.accept('_')) return undefined;
  const size = isDigit(p.peek()) ? word(p.takeWhile(isDigit)) : parseExpression(p);
  p.expect('_');
  return size;
}

/** The types whose code starts with `D`. */
function parseExtendedType(p: Parser): Node {
  p.expect('D');
  const code = p.next();
  switch (code) {
    case 'T':
    case 't': {
      const type = phrase('decltype (', parseExpression(p), ')');
      p.expect('E');
      return p.remember(type);
    }
    case 'p':
      return p.remember({ kind: Kind.Expansion, pattern: parseType(p) });
    case 'v': {
      const size = p.accept('_') ? parseExpression(p) : `${p.number()}`;
      p.expect('_');
      return p.remember(modified(p, phrase(' __vector(', size, ')')));
    }
    case 'F':
      return parseSizedFloat(p);
    case 'a':
      return identifier('auto');
    case 'c':
      return identifier('decltype(auto)');
    default:
      return EXTENDED_TYPES[code] ?? reject();
  }
}

function parseSizedFloat(p: Parser): Node {
  if (p.accept('16b')) return BFLOAT16;
  const bits = p.number();
  if (p.accept('x')) return sizedFloat(bits, 'x');
  p.expect('_');
  return sizedFloat(bits, '');
}

function parseQualifiedType(p: Parser): Node {
  const start = p.position;
  const codes: Qualifier[] = [];
  for (let code; (code = QUALIFIER_CODES[p.peekCode()]); p.position++) codes.push(code);
  if (p.peek() === 'F' || atExceptionSpec(p)) {
    // These qualify `this`, and the function type without them is no substitution candidate.
    p.position = start;
    return parseFunctionType(p, parseFunctionQualifiers(p));
  }
  let type = parseType(p);
  for (const qualifier of codes.reverse()) type = { kind: Kind.Qualified, type, qualifier };
  return type;
}

function atExceptionSpec(p: Parser): boolean {
  return p.peek() === 'D' && 'xoOw'.includes(p.peek(1));
}

/** Cv-qualifiers and exception specifications, which print in the opposite order to their codes. */
export function parseFunctionQualifiers(p: Parser): readonly Node[] {
  let qualifiers = NONE;
  for (let next; (next = parseFunctionQualifier(p));) {
    if (qualifiers.length === MAX_FUNCTION_QUALIFIERS) reject();
    qualifiers = [next, ...qualifiers];
  }
  return qualifiers;
}

/** Three cv-qualifiers, an exception specification and `transaction_safe`. */
const MAX_FUNCTION_QUALIFIERS = 5;

function parseFunctionQualifier(p: Parser): Node | undefined {
  const code = QUALIFIER_CODES[p.peekCode()];
  if (code) {
    p.position++;
    return word(QUALIFIER_TEXT[code]);
  }
  if (!atExceptionSpec(p)) return undefined;
  if (p.accept('Dx')) return word(' transaction_safe');
  if (p.accept('Do')) return word(' noexcept');
  const spec =
    p.take(2) === 'DO'
      ? phrase(' noexcept(', parseExpression(p), ')')
      : phrase(' throw(', list(parseParameters(p)), ')');
  p.expect('E');
  return spec;
}

/** `qualifiers`, and after them the `<ref-qualifier>` that comes next if one does. */
export function parseRefQualifier(p: Parser, qualifiers: readonly Node[]): readonly Node[] {
  if (p.accept('R')) return [...qualifiers, word(' &')];
  return p.accept('O') ? [...qualifiers, word(' &&')] : qualifiers;
}

function parseFunctionType(p: Parser, qualifiers: readonly Node[]): FunctionType {
  p.expect('F');
  p.accept('Y'); // extern "C" is not shown.
  const { returns, params } = parseSignature(p, true, NONE);
  const all = parseRefQualifier(p, qualifiers);
  p.expect('E');
  return { kind: Kind.FunctionType, returns, params, qualifiers: all };
}

/** `<bare-function-type>`. */
export function parseSignature(
  p: Parser,
  hasReturnType: boolean,
  qualifiers: readonly Node[],
): FunctionType {
  const returns = p.accept('J') || hasReturnType ? parseType(p) : undefined;
  return { kind: Kind.FunctionType, returns, params: parseParameters(p), qualifiers };
}

/** One type or more. A lone `void` is the empty list. */
export function parseParameters(p: Parser): readonly Node[] {
  const params: Node[] = [];
  while (!atEndOfParameters(p)) params.push(parseType(p));
  if (params.length === 0) reject();
  return params.length === 1 && params[0] === VOID ? NONE : params;
}

function atEndOfParameters(p: Parser): boolean {
  const c = p.peek();
  return p.atEnd || c === 'E' || c === '.' || ((c === 'R' || c === 'O') && p.peek(1) === 'E');
}

/** `<template-param>`. */
export function parseTemplateParameter(p: Parser): Node {
  p.expect('T');
  return { kind: Kind.Parameter, index: p.index() };
}

/** A template parameter, with its own arguments if it is a template. */
function parseParameterType(p: Parser): Node {
  const name = parseTemplateParameter(p);
  if (p.peek() !== 'I') return name;
  if (!p.inConversion) return withTemplateArgs(p, p.remember(name));
  // In `operator T<args>` the arguments are the operator's, unless a second list follows.
  const { position } = p;
  const known = p.substitutions.length;
  const template = withTemplateArgs(p, name);
  if (p.peek() === 'I') {
    p.remember(name);
    return template;
  }
  p.countRereading(p.position - position);
  p.position = position;
  p.substitutions.length = known;
  return name;
}

/** `<template-args>`, or an argument pack. */
export function parseTemplateArgs(p: Parser): Node[] {
  const { className } = p;
  p.position++;
  p.enter();
  const args = p.sequence(parseTemplateArg);
  p.className = className;
  return p.leave(args);
}

/** `<template-arg>`. */
export function parseTemplateArg(p: Parser): Node {
  const c = p.peek();
  if (c === 'L') return parsePrimary(p);
  if (c === 'I' || c === 'J') return list(parseTemplateArgs(p));
  if (!p.accept('X')) return parseType(p);
  const expression = parseExpression(p);
  p.expect('E');
  return expression;
}
