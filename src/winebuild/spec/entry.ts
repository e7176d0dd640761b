/** One ordinal declaration: `ordinal type [flags] name ...`. */
import { parseCInteger } from '../../bytes/numbers.js';
import type { WineMachine } from '../target.js';
import { readFlags } from './flags.js';
import { LARGEST_SPEC_ORDINAL } from './ordinals.js';
import { ARGUMENT_SIZES, FUNCTION_TYPES, isImportedByOrdinal } from './spec.js';
import type { Declaration, SpecArgument, SpecEntryType } from './spec.js';
import type { Words } from './words.js';

const TYPES: readonly SpecEntryType[] = [...FUNCTION_TYPES, 'stub', 'extern', 'variable', 'equate'];
const WIN16_TYPES: readonly SpecEntryType[] = ['pascal', 'variable', 'equate'];
const WIN16_ARGUMENTS: readonly string[] = ['word', 's_word', 'segptr', 'segstr'];
const NOT_IN_A_NAME = /[^\w$@?<>/:-]/;
const SMALLEST_EQUATE = -0x8000;
const LARGEST_EQUATE = 0xffff;

type Body = Partial<Pick<Declaration, 'arguments' | 'handler' | 'forward' | 'data'>>;

/** Nothing if `-arch` keeps the entry from `machine`. */
export function readEntry(
  words: Words,
  machine: WineMachine,
  inWin16Module: boolean,
): Declaration | undefined {
  const ordinal = readOrdinal(words);
  const { line } = words;
  const keyword = words.take('a type');
  const type = keyword === 'thiscall' ? 'stdcall' : TYPES.find((each) => each === keyword);
  if (!type) throw words.error(`expected a type after the ordinal, not '${keyword}'`);
  const { flags, win16, isAvailable } = readFlags(words, machine, inWin16Module);
  if (keyword === 'thiscall') flags.add('thiscall');
  const name = readName(words);
  const { arguments: types = [], handler, forward, data = [] } = readBody(words, type, name, win16);
  const entry = {
    type,
    ordinal,
    name,
    flags,
    arguments: types,
    handler,
    forward,
    data,
    win16,
    line,
  };
  words.expectEnd();
  if (!isAvailable) return undefined;
  const fault =
    typeFault(entry) ??
    conventionFault(entry) ??
    (inWin16Module ? win16Fault(entry) : ordinalFault(entry));
  if (fault) throw words.error(fault);
  return entry;
}

function readOrdinal(words: Words): number | undefined {
  const word = words.take('an ordinal');
  if (word === '@') return undefined;
  if (!/^\d+$/.test(word)) throw words.error(`expected an ordinal, '@' or 'apiset', not '${word}'`);
  const ordinal = Number(word);
  if (ordinal >= 1 && ordinal <= LARGEST_SPEC_ORDINAL) return ordinal;
  throw words.error(`ordinal ${word} is not between 1 and ${LARGEST_SPEC_ORDINAL}`);
}

function readName(words: Words): string | undefined {
  const name = words.take('a name');
  const character = NOT_IN_A_NAME.exec(name)?.[0];
  if (character) throw words.error(`'${character}' is not allowed in the exported name '${name}'`);
  return name === '@' ? undefined : name;
}

function readBody(
  words: Words,
  type: SpecEntryType,
  name: string | undefined,
  win16: boolean,
): Body {
  const readArguments = () => words.takeList((word) => argumentNamed(word, words, win16));
  switch (type) {
    case 'variable':
      return { data: words.takeList((word) => numberIn(word, words)) };
    case 'equate':
      return { data: [readEquate(words)] };
    case 'stub':
      return words.peek() === undefined ? {} : { arguments: readArguments() };
    case 'extern':
      return readHandler(words, name, []);
    default:
      return readHandler(words, name, readArguments());
  }
}

function argumentNamed(word: string, words: Words, win16: boolean): SpecArgument {
  if (!Object.hasOwn(ARGUMENT_SIZES, word)) throw words.error(`unknown argument type '${word}'`);
  if (!win16 && WIN16_ARGUMENTS.includes(word)) {
    throw words.error(`the argument type '${word}' is not supported in Win32`);
  }
  return word as SpecArgument;
}

function numberIn(word: string, words: Words): number {
  const value = parseCInteger(word);
  if (value === undefined) throw words.error(`expected a number, not '${word}'`);
  if (BigInt.asIntN(32, value) === value || BigInt.asUintN(32, value) === value)
    return Number(value);
  throw words.error(`${word} does not fit in 32 bits`);
}

function readEquate(words: Words): number {
  const value = numberIn(words.take('a number'), words);
  if (value <= LARGEST_EQUATE && value >= SMALLEST_EQUATE) return value;
  throw words.error(`${value} does not fit in 16 bits`);
}

function readHandler(words: Words, name: string | undefined, types: SpecArgument[]): Body {
  const handler = words.takeIfAny() ?? name;
  if (handler === undefined) throw words.error('a nameless entry needs a handler');
  if (/^[()]$/.test(handler)) throw words.error(`expected a handler, not '${handler}'`);
  return handler.includes('.')
    ? { arguments: types, forward: handler }
    : { arguments: types, handler };
}

function typeFault({ type, win16 }: Declaration): string | undefined {
  if (win16 ? type !== 'stdcall' : !WIN16_TYPES.includes(type)) return undefined;
  const hint = type === 'variable' ? "; use 'extern'" : '';
  return `'${type}' is not supported in ${win16 ? 'Win16' : 'Win32'}${hint}`;
}

function conventionFault({ type, flags, arguments: [first] }: Declaration): string | undefined {
  if (!FUNCTION_TYPES.some((each) => each === type)) return undefined;
  for (const flag of ['thiscall', 'fastcall'] as const) {
    if (flags.has(flag) && type !== 'stdcall') return `a ${flag} function must be stdcall`;
  }
  if (flags.has('thiscall') && first !== 'ptr') {
    return "the first argument of a thiscall function must be 'ptr'";
  }
  if (flags.has('syscall') && type !== 'stdcall' && type !== 'cdecl') {
    return 'a syscall function must be stdcall or cdecl';
  }
  return undefined;
}

function win16Fault(entry: Declaration): string | undefined {
  if (entry.type === 'extern') return "'extern' is not supported in Win16; use 'variable'";
  if (entry.name === undefined || isImportedByOrdinal(entry)) {
    return 'nameless entries are not supported in Win16';
  }
  if (!entry.win16) return undefined;
  if (entry.ordinal === undefined) return "'@' ordinals are not supported in Win16";
  return entry.forward === undefined ? undefined : 'forwards are not supported in Win16';
}

function ordinalFault(entry: Declaration): string | undefined {
  if (entry.ordinal !== undefined) return undefined;
  if (entry.name === undefined) return 'a nameless entry needs an explicit ordinal';
  if (isImportedByOrdinal(entry)) return 'an entry imported by ordinal needs an explicit ordinal';
  return undefined;
}
