/** `.drectve` sections: the linker options that a compiler leaves in an object. */
import { decodeName } from '../../bytes/names.js';
import { parseCInteger } from '../../bytes/numbers.js';
import { nameFor } from './decoration.js';
import {
  LARGEST_ORDINAL,
  SECTION_ATTRIBUTES,
  type DefExport,
  type DefSection,
  type DefSize,
} from './definition.js';

export const DIRECTIVES_SECTION = '.drectve';

export type Directive =
  | { readonly kind: 'export'; readonly entry: DefExport }
  | { readonly kind: 'exclude-symbols'; readonly names: readonly string[] }
  /** The alignment of a common symbol, as a power of two. */
  | { readonly kind: 'aligncomm'; readonly symbol: string; readonly power: number }
  | { readonly kind: 'stack' | 'heap'; readonly size: DefSize }
  | { readonly kind: 'section'; readonly section: DefSection }
  /** A symbol that must be linked. */
  | { readonly kind: 'include'; readonly symbol: string }
  /** What `symbol` means if nothing defines it. */
  | { readonly kind: 'alternatename'; readonly symbol: string; readonly fallback: string }
  /** Every object that gives `key` a value must give it the same one. */
  | { readonly kind: 'failifmismatch'; readonly key: string; readonly value: string }
  | { readonly kind: 'defaultlib'; readonly name: string }
  /** One that objkit does not know, or cannot make sense of. */
  | { readonly kind: 'unknown'; readonly text: string };

/** GNU's assembler pads the section with NULs, and dlltool puts spaces before some values. */
const DIRECTIVE = /[-/](?:attr +[^\s\0]+|stack|heap) +[^\s\0]+|(?:"[^"]*"|[^\s\0"])+/g;
const FIELD = /(?:"[^"]*"|[^,"])+/g;
const LARGEST_ALIGNMENT_POWER = 31;

/** Reads a `.drectve` section. `prefix` is what the machine's C symbols start with. */
export function parseDirectives(contents: Uint8Array, prefix: string): Directive[] {
  const words =
    decodeName(contents)
      .replace(/^\ufeff/, '')
      .match(DIRECTIVE) ?? [];
  return words.map((text) => parseDirective(text, prefix) ?? { kind: 'unknown', text });
}

function parseDirective(text: string, prefix: string): Directive | undefined {
  const [, mark, option, argument] = /^"?([-/])([\w-]+)[: ] *(.+)$/.exec(text) ?? [];
  if (argument === undefined) return undefined;
  const fields = (argument.match(FIELD) ?? ['']).map((field) => field.replaceAll('"', ''));
  const [left, right] = splitAssignment(argument.replaceAll('"', ''));
  const kind = option.toLowerCase();
  switch (kind) {
    case 'export':
      // Microsoft's compilers give the symbol, and GNU's give the C name.
      return parseExport(fields, mark === '/' ? prefix : '');
    case 'exclude-symbols':
      return { kind, names: fields };
    case 'aligncomm':
      return /^\d+$/.test(fields[1]) && Number(fields[1]) <= LARGEST_ALIGNMENT_POWER
        ? { kind, symbol: fields[0], power: Number(fields[1]) }
        : undefined;
    case 'stack':
    case 'heap':
      return parseSize(kind, fields);
    case 'attr':
    case 'section':
      return parseSection(fields.join(' ').split(/ +/));
    case 'include':
      return { kind, symbol: fields[0] };
    case 'alternatename':
      return right ? { kind, symbol: left, fallback: right } : undefined;
    case 'failifmismatch':
      return right ? { kind, key: left, value: right } : undefined;
    case 'defaultlib':
      return { kind, name: fields[0] };
    default:
      return undefined;
  }
}

function splitAssignment(text: string): [string, string?] {
  const at = text.indexOf('=');
  return at < 0 ? [text] : [text.slice(0, at), text.slice(at + 1)];
}

function parseExport([first, ...rest]: string[], prefix: string): Directive | undefined {
  const [name, target] = splitAssignment(first);
  const words = rest.map((word) => word.toUpperCase());
  const ordinal = words.find((word) => word.startsWith('@'))?.slice(1);
  if (
    name === '' ||
    (ordinal !== undefined && !(/^\d+$/.test(ordinal) && Number(ordinal) <= LARGEST_ORDINAL))
  )
    return undefined;
  const entry = {
    name: nameFor(name, prefix),
    target: target && nameFor(target, prefix),
    ordinal: ordinal === undefined ? undefined : Number(ordinal),
    noName: words.includes('NONAME'),
    data: words.includes('DATA'),
    constant: words.includes('CONSTANT'),
    private: words.includes('PRIVATE'),
  };
  return { kind: 'export', entry };
}

function parseSize(kind: 'stack' | 'heap', fields: string[]): Directive | undefined {
  const [reserve, commit] = fields.map(parseCInteger);
  return reserve === undefined ? undefined : { kind, size: { reserve, commit } };
}

/** Each attribute goes by its initial; GNU spells EXECUTE's as X. */
function parseSection([name, letters = '']: string[]): Directive | undefined {
  const initials = letters.toUpperCase().replace('X', 'E');
  if (!/^[RWES]+$/.test(initials)) return undefined;
  const attributes = SECTION_ATTRIBUTES.filter((attribute) => initials.includes(attribute[0]));
  return { kind: 'section', section: { name, attributes } };
}
