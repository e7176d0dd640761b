/** Types and function signatures. */

import { isDigit, reject } from '../scanner.js';
import { CALLING_CONVENTIONS, PRIMITIVE_TYPES, TAGS } from './codes.js';
import { parseComponent, parseTypeName } from './parse-names.js';
import type { Reader } from './reader.js';
import { type FunctionType, Qualifiers, type Type, formatType, qualify } from './types.js';

/** In each run of four codes, the position is the set of `const` and `volatile`. */
const CV_CODES = 'ABCD';
const MEMBER_CV_CODES = 'QRST';
const POINTER_CODES = 'PQRS';

function named(name: string): Type {
  return { kind: 'named', name, qualifiers: Qualifiers.None };
}

/** A type with no code for its own qualifiers before it. */
export function parseType(r: Reader): Type {
  r.enter();
  return r.leave(parseBareType(r));
}

function parseBareType(r: Reader): Type {
  if (r.accept('$$Q')) return parsePointer(r, '&&', Qualifiers.None);
  if (r.accept('$$T')) return named('std::nullptr_t');
  if (r.accept('$$A6')) return parseFunctionArgument(r, false);
  if (r.accept('$$A8@@')) return parseFunctionArgument(r, true);
  const code = r.take(r.peek() === '_' ? 2 : 1);
  if (code === 'A') return parsePointer(r, '&', Qualifiers.None);
  if (POINTER_CODES.includes(code)) return parsePointer(r, '*', POINTER_CODES.indexOf(code));
  if (code === 'Y') return parseArray(r);
  if (code === '?') {
    const placeholder = parseComponent(r); // Such as `<auto>`.
    r.expect('@');
    return named(placeholder);
  }
  if (code === 'W') r.expect('4'); // The underlying type, which is always written as `int`.
  const tag = TAGS[code];
  return named(tag ? `${tag} ${parseTypeName(r)}` : (PRIMITIVE_TYPES[code] ?? reject()));
}

/** Whether the qualifiers that come next are a class member's, and so precede the class's name. */
function atMemberQualifiers(r: Reader): boolean {
  return MEMBER_CV_CODES.includes(r.peek());
}

/** One letter for `const` and `volatile`. */
export function parseQualifiers(r: Reader): Qualifiers {
  const index = (atMemberQualifiers(r) ? MEMBER_CV_CODES : CV_CODES).indexOf(r.next());
  return index < 0 ? reject() : index;
}

/** The optional qualifiers of a pointer itself. */
export function parsePointerQualifiers(r: Reader): Qualifiers {
  r.accept('E'); // `__ptr64` is not shown.
  const restrict = r.accept('I') ? Qualifiers.Restrict : Qualifiers.None;
  return r.accept('F') ? restrict | Qualifiers.Unaligned : restrict;
}

/** Qualifiers, and the type that they apply to. */
export function parseQualifiedType(r: Reader): Type {
  const qualifiers = parseQualifiers(r);
  return qualify(parseType(r), qualifiers);
}

/** A type as a function returns it: with its qualifiers after a `?` if it is a class. */
export function parseResultType(r: Reader): Type {
  if (!r.accept('?')) return parseType(r);
  const isPlaceholder = r.peek(1) === '?';
  const type = parseQualifiedType(r);
  return isPlaceholder ? { ...type, qualifiers: Qualifiers.None } : type;
}

function parsePointer(r: Reader, symbol: string, cv: Qualifiers): Type {
  const qualifiers = cv | parsePointerQualifiers(r);
  const pointer = { kind: 'pointer', symbol, qualifiers } as const;
  if (r.accept('6')) return { ...pointer, target: parseFunctionType(r, false, true) };
  if (r.accept('8'))
    return { ...pointer, owner: parseTypeName(r), target: parseFunctionType(r, true, true) };
  if (!atMemberQualifiers(r)) return { ...pointer, target: parseQualifiedType(r) };
  const targetQualifiers = parseQualifiers(r);
  const owner = parseTypeName(r);
  return { ...pointer, owner, target: { ...parseType(r), qualifiers: targetQualifiers } };
}

function parseArray(r: Reader): Type {
  let bounds = '';
  for (let rank = r.unsigned() || reject(); rank > 0; rank--) bounds += `[${r.unsigned() || ''}]`;
  const qualifiers = r.accept('$$C') ? parseQualifiers(r) : Qualifiers.None;
  return { kind: 'array', bounds, element: parseType(r), qualifiers };
}

/** A calling convention. One that has no keyword is not shown. */
export function parseConvention(r: Reader): string {
  return CALLING_CONVENTIONS[r.next()] ?? '';
}

/** A signature, which starts with the qualifiers of `this` if the function has one. */
export function parseFunctionType(r: Reader, hasThis: boolean, isTarget = false): FunctionType {
  let qualifiers = Qualifiers.None;
  let refQualifier = '';
  if (hasThis) {
    qualifiers = parsePointerQualifiers(r);
    refQualifier = r.accept('G') ? ' &' : r.accept('H') ? ' &&' : '';
    qualifiers |= parseQualifiers(r);
  }
  const convention = parseConvention(r);
  const returns = r.accept('@')
    ? undefined
    : r.hidingConventions(isTarget || r.hidesConventions, () => parseResultType(r));
  const params = parseParameters(r);
  const isNoexcept = r.accept('_E');
  if (!isNoexcept) r.expect('Z');
  const trailer = (isNoexcept ? ' noexcept' : '') + refQualifier;
  return { kind: 'function', convention, returns, params, qualifiers, trailer };
}

/** A function type as a template argument. */
function parseFunctionArgument(r: Reader, hasThis: boolean): FunctionType {
  const type = parseFunctionType(r, hasThis);
  return r.hidesConventions ? { ...type, convention: '' } : type;
}

function parseParameters(r: Reader): string {
  if (r.accept('X')) return 'void';
  const params: string[] = [];
  while (!r.accept('@')) {
    if (r.accept('Z')) return [...params, '...'].join(', ');
    params.push(isDigit(r.peek()) ? r.recallParameter() : parseParameter(r));
  }
  return params.join(', ');
}

function parseParameter(r: Reader): string {
  const start = r.position;
  const type = formatType(parseType(r));
  // A digit would be no shorter than a type of one letter.
  if (r.position - start > 1) r.rememberParameter(type);
  return type;
}
