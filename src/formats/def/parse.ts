/** The .def language: all that GNU ld, GNU dlltool and Microsoft's linker share. */
import { parseCInteger } from '../../bytes/numbers.js';
import { closestMatch } from '../../bytes/suggest.js';
import { decodeText } from '../../bytes/text.js';
import {
  emptyDefinition,
  LARGEST_ORDINAL,
  SECTION_ATTRIBUTES,
  type DefExport,
  type DefImport,
  type DefSize,
  type ModuleDefinition,
  type SectionAttribute,
} from './definition.js';
import { Tokens, type Token } from './tokens.js';

type Statement = (tokens: Tokens, definition: ModuleDefinition) => void;

const STATEMENTS = new Map<string, Statement>([
  ['LIBRARY', (tokens, definition) => parseModule(tokens, definition, 'library')],
  ['NAME', (tokens, definition) => parseModule(tokens, definition, 'program')],
  ['DESCRIPTION', (tokens, definition) => (definition.description = parseName(tokens, 'a string'))],
  ['VERSION', (tokens, definition) => (definition.version = parseVersion(tokens))],
  ['STACKSIZE', (tokens, definition) => (definition.stack = parseSize(tokens))],
  ['HEAPSIZE', (tokens, definition) => (definition.heap = parseSize(tokens))],
  [
    'CODE',
    (tokens, { sections }) => sections.push({ name: '.text', attributes: parseAttributes(tokens) }),
  ],
  [
    'DATA',
    (tokens, { sections }) => sections.push({ name: '.data', attributes: parseAttributes(tokens) }),
  ],
  ['SECTIONS', (tokens, { sections }) => parseList(tokens, sections, parseSection)],
  ['SEGMENTS', (tokens, { sections }) => parseList(tokens, sections, parseSection)],
  ['EXPORTS', (tokens, { exports }) => parseList(tokens, exports, parseExport)],
  ['IMPORTS', (tokens, { imports }) => parseList(tokens, imports, parseImport)],
  [
    'EXCLUDE_SYMBOLS',
    (tokens, { excludedSymbols }) => parseList(tokens, excludedSymbols, parseName),
  ],
]);

const EXPORT_FLAGS = new Map<string, 'noName' | 'data' | 'constant' | 'private'>([
  ['NONAME', 'noName'],
  ['DATA', 'data'],
  ['CONSTANT', 'constant'],
  ['PRIVATE', 'private'],
]);

/** Words of 16-bit Windows that may follow a module's name, and mean nothing to PE. */
const OLD_MODULE_WORD = /^(INIT|TERM)(INSTANCE|GLOBAL)$/;
const LARGEST_VERSION = 0xffff;

/** Whether a name has to be quoted, lest it be read as a keyword. */
export function isKeyword(word: string): boolean {
  return STATEMENTS.has(word) || EXPORT_FLAGS.has(word.toUpperCase());
}

/** Reads a .def file. `file` names it in errors, which give the line and the column. */
export function parseDef(text: string | Uint8Array, file?: string): ModuleDefinition {
  const tokens = new Tokens(typeof text === 'string' ? text : decodeText(text), file);
  const definition = emptyDefinition();
  for (let token; (token = tokens.take()).kind !== 'end';) {
    const statement = token.kind === 'word' && STATEMENTS.get(token.text);
    if (!statement) throw unknownStatement(tokens, token);
    statement(tokens, definition);
  }
  return definition;
}

function unknownStatement(tokens: Tokens, token: Token) {
  const capitals = token.text.toUpperCase();
  const near = STATEMENTS.has(capitals) ? capitals : closestMatch(capitals, STATEMENTS.keys());
  return tokens.expected('a statement such as EXPORTS', token, near && `; did you mean ${near}?`);
}

function startsStatement({ kind, text }: Token): boolean {
  return kind === 'end' || (kind === 'word' && STATEMENTS.has(text));
}

function parseList<Item>(tokens: Tokens, list: Item[], parseItem: (tokens: Tokens) => Item): void {
  while (!startsStatement(tokens.peek())) {
    list.push(parseItem(tokens));
    tokens.accept(',');
  }
}

function parseName(tokens: Tokens, what = 'a name'): string {
  const token = tokens.take();
  if (token.kind === 'word' || (token.kind === 'string' && token.text !== '')) return token.text;
  throw tokens.expected(what, token);
}

function parseNumber(tokens: Tokens, what: string): bigint {
  const token = tokens.take();
  const number = token.kind === 'word' ? parseCInteger(token.text) : undefined;
  if (number === undefined || number < 0n) throw tokens.expected(what, token);
  return number;
}

function parseModule(tokens: Tokens, definition: ModuleDefinition, kind: 'library' | 'program') {
  definition.kind = kind;
  const hasBase = () => tokens.peek().text === 'BASE' && tokens.peek(1).text === '=';
  if (!startsStatement(tokens.peek()) && tokens.peek().kind !== 'punctuation' && !hasBase()) {
    const name = tokens.take().text;
    const extension = kind === 'library' ? '.dll' : '.exe';
    definition.writtenName = name || undefined;
    if (name !== '') definition.name = name.includes('.') ? name : name + extension;
  }
  const afterComma = tokens.accept(',');
  if ((hasBase() && tokens.accept('BASE') && tokens.accept('=')) || afterComma) {
    definition.base = parseNumber(tokens, 'an address');
  }
  while (OLD_MODULE_WORD.test(tokens.peek().text)) tokens.take();
}

function parseVersion(tokens: Tokens) {
  const token = tokens.take();
  const [, major, minor = '0'] = /^(\d+)(?:\.(\d+))?$/.exec(token.text) ?? [];
  const version = { major: Number(major), minor: Number(minor) };
  if (version.major <= LARGEST_VERSION && version.minor <= LARGEST_VERSION) return version;
  throw tokens.expected('a version such as 1.2', token);
}

function parseSize(tokens: Tokens): DefSize {
  const reserve = parseNumber(tokens, 'a size');
  return tokens.accept(',') ? { reserve, commit: parseNumber(tokens, 'a size') } : { reserve };
}

function parseSection(tokens: Tokens) {
  const name = parseName(tokens, "a section's name");
  if (tokens.accept('CLASS')) parseName(tokens);
  return { name, attributes: parseAttributes(tokens) };
}

function attributeOf({ kind, text }: Token): SectionAttribute | undefined {
  return kind === 'word'
    ? SECTION_ATTRIBUTES.find((each) => each === text.toUpperCase())
    : undefined;
}

function parseAttributes(tokens: Tokens): SectionAttribute[] {
  const attributes: SectionAttribute[] = [];
  for (let attribute; (attribute = attributeOf(tokens.peek())); tokens.accept(',')) {
    attributes.push(attribute);
    tokens.take();
  }
  if (attributes.length === 0) throw tokens.expected('READ, WRITE, EXECUTE or SHARED');
  return attributes;
}

function parseExport(tokens: Tokens): DefExport {
  const place = tokens.placeOf(tokens.peek());
  const entry: { -readonly [K in keyof DefExport]: DefExport[K] } = {
    name: parseName(tokens, 'a name to export'),
    place,
  };
  if (tokens.accept('=')) entry.target = parseName(tokens);
  for (;;) {
    tokens.accept(',');
    const flag = takeExportFlag(tokens);
    if (flag) entry[flag] = true;
    else if (tokens.accept('@')) entry.ordinal = parseOrdinal(tokens);
    else if (tokens.accept('==') || tokens.accept('EXPORTAS')) entry.tableName = parseName(tokens);
    else return entry;
  }
}

/** Line ends mean little in this language, but a line that says `data` exports that name. */
function takeExportFlag(tokens: Tokens) {
  const { kind, text, startsLine } = tokens.peek();
  if (kind !== 'word') return undefined;
  const isDataStatement =
    startsLine && SECTION_ATTRIBUTES.some((each) => each === tokens.peek(1).text);
  const flag = EXPORT_FLAGS.get(startsLine ? text : text.toUpperCase());
  if (!flag || isDataStatement) return undefined;
  tokens.take();
  return flag;
}

function parseOrdinal(tokens: Tokens): number {
  const token = tokens.peek();
  const ordinal = parseNumber(tokens, 'an ordinal');
  if (ordinal <= LARGEST_ORDINAL) return Number(ordinal);
  throw tokens.fault(token, `the ordinal ${ordinal} is past the largest, ${LARGEST_ORDINAL}`);
}

function parseImport(tokens: Tokens): DefImport {
  const localName = tokens.peek(1).text === '=' ? parseName(tokens) : undefined;
  tokens.accept('=');
  const token = tokens.peek();
  const [, module, entry] = /^(.+)\.([^.]+)$/.exec(parseQualifiedName(tokens)) ?? [];
  if (!entry) throw tokens.expected('MODULE.NAME or MODULE.ORDINAL', token);
  const tableName = tokens.accept('==') ? parseName(tokens) : entry;
  const isOrdinal = /^\d+$/.test(entry);
  if (isOrdinal && (!localName || Number(entry) > LARGEST_ORDINAL)) {
    throw tokens.expected(`NAME = MODULE.ORDINAL, with an ordinal up to ${LARGEST_ORDINAL}`, token);
  }
  return {
    name: localName ?? entry,
    module: module.includes('.') ? module : `${module}.dll`,
    entry: isOrdinal ? Number(entry) : tableName,
  };
}

/** Either half of `module.name` may be in quotes of its own. */
function parseQualifiedName(tokens: Tokens): string {
  let name = parseName(tokens);
  for (
    let next;
    !(next = tokens.peek()).startsLine && (name.endsWith('.') || next.text[0] === '.');
  ) {
    name += parseName(tokens);
  }
  return name;
}
