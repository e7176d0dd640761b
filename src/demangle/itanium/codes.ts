/** The fixed codes of the Itanium C++ ABI, section 5.1, with GNU's spelling of each. */

import { type Builtin, type Form, Kind, type Operator, Qualifier, word } from './tree.js';

type Table<T> = Readonly<Record<string, T | undefined>>;

const ASCII_SIZE = 0x80;

/** For the tables that are asked about most characters of a name: an index is far quicker than a key. */
function byCharacterCode<T>(table: Table<T>): readonly (T | undefined)[] {
  return Array.from({ length: ASCII_SIZE }, (_, code) => table[String.fromCharCode(code)]);
}

const plain = (text: string): Builtin => ({ kind: Kind.Builtin, text });
const floating = (text: string): Builtin => ({ kind: Kind.Builtin, text, floating: true });
const integer = (text: string, literalSuffix: string): Builtin => ({
  kind: Kind.Builtin,
  text,
  literalSuffix,
});

export const VOID = plain('void');
export const BOOL = plain('bool');
export const NULLPTR = plain('decltype(nullptr)');
export const BFLOAT16 = floating('std::bfloat16_t');
export const POINTER_MARK = word('*');

/** `_Float32`, `_Float64x` and their kin. */
export const sizedFloat = (bits: number, suffix: string): Builtin =>
  floating(`_Float${bits}${suffix}`);

export const BUILTIN_TYPES = byCharacterCode<Builtin>({
  a: plain('signed char'),
  b: BOOL,
  c: plain('char'),
  d: floating('double'),
  e: floating('long double'),
  f: floating('float'),
  g: floating('__float128'),
  h: plain('unsigned char'),
  i: integer('int', ''),
  j: integer('unsigned int', 'u'),
  l: integer('long', 'l'),
  m: integer('unsigned long', 'ul'),
  n: plain('__int128'),
  o: plain('unsigned __int128'),
  s: plain('short'),
  t: plain('unsigned short'),
  v: VOID,
  w: plain('wchar_t'),
  x: integer('long long', 'll'),
  y: integer('unsigned long long', 'ull'),
  z: plain('...'),
});

/** The built-in types whose code follows a `D`. */
export const EXTENDED_TYPES: Table<Builtin> = {
  d: plain('decimal64'),
  e: plain('decimal128'),
  f: plain('decimal32'),
  h: floating('half'),
  i: plain('char32_t'),
  n: NULLPTR,
  s: plain('char16_t'),
  u: plain('char8_t'),
};

export const QUALIFIER_CODES = byCharacterCode<Qualifier>({
  K: Qualifier.Const,
  V: Qualifier.Volatile,
  r: Qualifier.Restrict,
});

export const QUALIFIER_TEXT: Readonly<Record<Qualifier, string>> = {
  [Qualifier.Const]: ' const',
  [Qualifier.Volatile]: ' volatile',
  [Qualifier.Restrict]: ' restrict',
};

/** A standard substitution. */
export interface Abbreviation {
  readonly short: string;
  /** The spelling without typedefs, where that differs. */
  readonly full?: string;
  /** What the class's constructors are called. */
  readonly className?: string;
}

const stream = (name: string): Abbreviation => ({
  short: `std::${name}`,
  full: `std::basic_${name}<char, std::char_traits<char> >`,
  className: `basic_${name}`,
});

/** By the letter after the `S`. */
export const ABBREVIATIONS: Table<Abbreviation> = {
  t: { short: 'std' },
  a: { short: 'std::allocator', className: 'allocator' },
  b: { short: 'std::basic_string', className: 'basic_string' },
  s: {
    short: 'std::string',
    full: 'std::basic_string<char, std::char_traits<char>, std::allocator<char> >',
    className: 'basic_string',
  },
  i: stream('istream'),
  o: stream('ostream'),
  d: stream('iostream'),
};

/** The special names that are a description and one operand. */
export const SPECIAL_NAMES: Table<[string, 'type' | 'name' | 'encoding' | 'argument']> = {
  TV: ['vtable for ', 'type'],
  TT: ['VTT for ', 'type'],
  TI: ['typeinfo for ', 'type'],
  TS: ['typeinfo name for ', 'type'],
  TF: ['typeinfo fn for ', 'type'],
  TJ: ['java Class for ', 'type'],
  TH: ['TLS init function for ', 'name'],
  TW: ['TLS wrapper function for ', 'name'],
  TA: ['template parameter object for ', 'argument'],
  GV: ['guard variable for ', 'name'],
  GA: ['hidden alias for ', 'encoding'],
};

const OPERATORS_BY_FORM: Partial<Record<Form, Record<string, string>>> = {
  nullary: { tr: 'throw' },
  // prettier-ignore
  prefix: {
    at: 'alignof ', aw: 'co_await ', az: 'alignof ', co: '~', da: 'delete[] ', de: '*',
    dl: 'delete ', li: 'operator"" ', ng: '-', nt: '!', ps: '+', sz: 'sizeof ', tw: 'throw ',
  },
  postfix: { mm: '--', pp: '++' },
  address: { ad: '&' },
  global: { gs: '::' },
  'sizeof-type': { st: 'sizeof ' },
  'sizeof-pack': { sZ: 'sizeof...' },
  'sizeof-args': { sP: 'sizeof...' },
  'named-cast': { cc: 'const_cast', dc: 'dynamic_cast', rc: 'reinterpret_cast', sc: 'static_cast' },
  // prettier-ignore
  binary: {
    aN: '&=', aS: '=', aa: '&&', an: '&', cm: ',', dV: '/=', ds: '.*', dv: '/', eO: '^=', eo: '^',
    eq: '==', ge: '>=', gt: '>', lS: '<<=', le: '<=', ls: '<<', lt: '<', mI: '-=', mL: '*=',
    mi: '-', ml: '*', ne: '!=', oR: '|=', oo: '||', or: '|', pL: '+=', pl: '+', pm: '->*',
    rM: '%=', rS: '>>=', rm: '%', rs: '>>', ss: '<=>',
  },
  member: { dt: '.', pt: '->' },
  call: { cl: '()' },
  index: { ix: '[]' },
  conditional: { qu: '?' },
  new: { na: 'new[]', nw: 'new' },
  'left-fold': { fl: '...' },
  'right-fold': { fr: '...' },
  'binary-fold': { fL: '...', fR: '...' },
  'field-designator': { di: '=' },
  'index-designator': { dx: ']=' },
  'range-designator': { dX: '[...]=' },
};

/** The operators by their two-letter codes. */
export const OPERATORS: ReadonlyMap<string, Operator> = new Map(
  Object.entries(OPERATORS_BY_FORM).flatMap(([form, spellings]) =>
    Object.entries(spellings).map(([code, text]) => [code, { text, form: form as Form }] as const),
  ),
);
