/** The commands at the top level of a script. */
import { closestMatch } from '../../bytes/suggest.js';
import type { InputMode, LinkInput } from '../options.js';
import type { ScriptText } from './location.js';
import { parseInclude, type ParseContext } from './parse-context.js';
import { parseArgument, parseExpression } from './parse-expression.js';
import { parseReference, parseSectionsItem, parseSharedStatement } from './parse-sections.js';
import { NAME, PATH, Scanner, SYMBOL } from './scanner.js';
import type { Expression, SegmentDescription } from './syntax.js';
import { parseVersionNode } from './version-script.js';

interface FileContext extends ParseContext {
  readonly inputs: LinkInput[];
  /** TARGET changes it for the inputs that follow. */
  mode: InputMode;
}

type Command = (scanner: Scanner, context: FileContext) => unknown;

const ATTRIBUTE_LETTERS = /[rwxail!\s]*/iy;

const X86_ARCHITECTURE = /^(i[3-6]86|i8086|x86.64)\b/;

const COMMANDS: Record<string, Command> = {
  SECTIONS: (scanner, context) => scanner.block(() => parseSectionsItem(scanner, context)),
  MEMORY: (scanner, context) => scanner.block(() => parseRegion(scanner, context)),
  PHDRS: (scanner, { settings }) =>
    scanner.block(() => settings.segments.push(parseSegment(scanner))),
  VERSION: (scanner, { settings }) =>
    scanner.block(() => settings.versions.push(parseVersionNode(scanner))),
  INPUT: (scanner, { inputs, mode }) => parseInputs(scanner, mode).map((one) => inputs.push(one)),
  GROUP: (scanner, { inputs, mode }) =>
    inputs.push({ kind: 'group', inputs: parseInputs(scanner, mode) }),
  TARGET: (scanner, context) =>
    (context.mode = { ...context.mode, binary: parsePath(scanner) === 'binary' }),
  STARTUP: (scanner, { settings }) => (settings.startup = parsePath(scanner)),
  SEARCH_DIR: (scanner, { settings }) => settings.searchDirs.push(parsePath(scanner)),
  OUTPUT: (scanner, { settings }) => (settings.output = parsePath(scanner)),
  OUTPUT_FORMAT: (scanner, { settings }) => {
    // The second and third names are for -EB and -EL.
    const [format] = parseNames(scanner);
    settings.outputFormat ??= format;
  },
  OUTPUT_ARCH: parseArchitecture,
  EXTERN: (scanner, context) => parseNames(scanner).forEach((name) => context.require(name)),
  NOCROSSREFS: (scanner, { settings }) =>
    settings.crossReferenceBans.push({ sections: parseNames(scanner), onlyToFirst: false }),
  NOCROSSREFS_TO: (scanner, { settings }) =>
    settings.crossReferenceBans.push({ sections: parseNames(scanner), onlyToFirst: true }),
  FORCE_COMMON_ALLOCATION: (_, { settings }) => (settings.commonAllocation = 'force'),
  INHIBIT_COMMON_ALLOCATION: (_, { settings }) => (settings.commonAllocation = 'inhibit'),
  FORCE_GROUP_ALLOCATION: (_, { settings }) => (settings.forceGroupAllocation = true),
  INSERT: parseInsert,
  REGION_ALIAS: parseRegionAlias,
  LD_FEATURE: parseFeature,
};

/** Parses a whole script into `context`, and returns the inputs that it names. */
export function parseScript(
  script: ScriptText,
  context: ParseContext,
  mode: InputMode,
): LinkInput[] {
  const scanner = new Scanner(script);
  const fileContext: FileContext = { ...context, inputs: [], mode };
  while (!scanner.atEnd) parseCommand(scanner, fileContext);
  return fileContext.inputs;
}

function parseCommand(scanner: Scanner, context: FileContext): void {
  if (parseInclude(scanner, context, (included) => parseCommand(included, context))) return;
  const names = Object.keys(COMMANDS);
  const command = scanner.keyword(...names);
  if (command) return void COMMANDS[command](scanner, context);
  if (parseSharedStatement(scanner, context)) return;
  const word = scanner.peek(SYMBOL) ?? scanner.expected('a command');
  const meant =
    closestMatch(word.toUpperCase(), names) ?? names.find((name) => name === word.toUpperCase());
  scanner.fail(`unknown command '${word}'${meant ? `; did you mean ${meant}?` : ''}`);
}

function parsePath(scanner: Scanner): string {
  return scanner.parenthesized(() => scanner.name(PATH, 'a name'));
}

function parseNames(scanner: Scanner): string[] {
  return scanner.list(() => scanner.name(PATH, "a name or ')'"));
}

function parseInputs(scanner: Scanner, mode: InputMode): LinkInput[] {
  const parseInput = (): LinkInput[] => {
    if (scanner.keyword('AS_NEEDED')) return parseInputs(scanner, { ...mode, asNeeded: true });
    if (scanner.accept('-l'))
      return [{ ...mode, kind: 'library', name: scanner.name(PATH, 'a library') }];
    return [{ ...mode, kind: 'file', path: scanner.name(PATH, "a file name or ')'") }];
  };
  return scanner.list(parseInput).flat();
}

function parseInsert(scanner: Scanner, { statements }: ParseContext): void {
  const side = scanner.keyword('BEFORE', 'AFTER') ?? scanner.expected('BEFORE or AFTER');
  const { name, at } = parseReference(scanner, 'an output section');
  statements.push({ kind: 'insert', at, side, section: name });
}

/** The output's format decides the machine, so all that is left is to refuse a foreign one. */
function parseArchitecture(scanner: Scanner): void {
  const at = scanner.here;
  const name = parsePath(scanner);
  if (!X86_ARCHITECTURE.test(name)) scanner.fail(`cannot link for the architecture '${name}'`, at);
}

function parseFeature(scanner: Scanner, { settings }: ParseContext): void {
  const at = scanner.here;
  const feature = parsePath(scanner);
  if (feature.toUpperCase() !== 'SANE_EXPR') scanner.fail(`unknown feature '${feature}'`, at);
  settings.saneExpressions = true;
}

function parseRegionAlias(scanner: Scanner, { settings }: ParseContext): void {
  scanner.parenthesized(() => {
    const alias = scanner.name(NAME, 'an alias');
    scanner.expect(',');
    settings.regionAliases.push({ alias, region: parseReference(scanner, 'a region') });
  });
}

function parseRegion(scanner: Scanner, context: ParseContext): void {
  if (scanner.accept(',')) return;
  if (parseInclude(scanner, context, (included) => parseRegion(included, context))) return;
  const heading = parseReference(scanner, 'a region');
  const attributes = scanner.peek('(')
    ? scanner.parenthesized(() => scanner.accept(ATTRIBUTE_LETTERS) ?? '')
    : '';
  scanner.expect(':');
  const origin = parseRegionField(scanner, 'ORIGIN', 'org', 'o');
  scanner.accept(',');
  const length = parseRegionField(scanner, 'LENGTH', 'len', 'l');
  context.settings.regions.push({ ...heading, attributes, origin, length });
}

function parseRegionField(scanner: Scanner, ...spellings: string[]): Expression {
  if (!scanner.keyword(...spellings)) scanner.expected(spellings[0]);
  scanner.expect('=');
  return parseExpression(scanner);
}

function parseSegment(scanner: Scanner): SegmentDescription {
  const heading = parseReference(scanner, 'a program header');
  const segment: SegmentDescription = { ...heading, type: parseExpression(scanner) };
  while (!scanner.accept(';')) {
    if (scanner.keyword('FILEHDR')) segment.hasFileHeader = true;
    else if (scanner.keyword('PHDRS')) segment.hasProgramHeaders = true;
    else if (scanner.keyword('AT')) segment.loadAddress = parseArgument(scanner);
    else if (scanner.keyword('FLAGS')) segment.flags = parseArgument(scanner);
    else scanner.expected("FILEHDR, PHDRS, AT, FLAGS or ';'");
  }
  return segment;
}
