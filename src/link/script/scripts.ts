import { ObjkitError } from '../../bytes/error.js';
import { isGlob } from '../../bytes/glob.js';
import { isAbsolutePath, joinPath } from '../../bytes/paths.js';
import type { ByteSource } from '../../bytes/source.js';
import { inSysroot } from '../input/search.js';
import type { InputMode, LinkInput } from '../options.js';
import type { Link } from '../state.js';
import { LinkFlag, SymbolState } from '../symbols.js';
import { readScriptText, scriptError, type Location, type ScriptText } from './location.js';
import { ScriptSettings, type ParseContext } from './parse-context.js';
import { parseAssignment } from './parse-expression.js';
import { parseScript } from './parse-script.js';
import { Scanner } from './scanner.js';
import {
  ARCHIVE_SEPARATOR,
  DOT,
  flatten,
  forEachTerm,
  symbolsIn,
  type Assignment,
  type Statement,
} from './syntax.js';

const MAX_INCLUDE_DEPTH = 10;
/** Without a loop, files that each include the next many times still multiply. */
const MAX_INCLUDES = 10_000;

/** All the scripts of a link: what they set, and their statements. */
export class Scripts extends ScriptSettings {
  /** Whether a script replaces the built-in layout. */
  isCustom = false;
  /** The files that rules name. Each is linked once, where it is first mentioned. */
  readonly namedFiles = new Set<string>();
  /** The paths of the scripts that were read for their own sake, and not as inputs. */
  readonly layoutFiles = new Set<string>();
  /** The statements of each script that was read, in order. */
  private readonly given: Statement[][] = [];
  private builtIn: Statement[] = [];
  /** The files that are being read, the outermost first. */
  private readonly reading: string[] = [];
  private includeCount = 0;

  constructor(private readonly link: Link) {
    super();
  }

  /** The statements of each script. The built-in one is last, so that the others' rules win. */
  get statements(): readonly (readonly Statement[])[] {
    return [...this.given, this.builtIn];
  }

  /**
   * Parses a script, and returns the inputs that it names. A `main` script comes from `-T`; an
   * `implicit` one is an ordinary input, and only adds to the layout.
   */
  read(source: ByteSource, role: 'main' | 'implicit', mode: InputMode): LinkInput[] {
    const statements: Statement[] = [];
    const inputs = this.enter(source, (script) => this.parse(script, statements, mode));
    this.given.push(statements);
    if (role === 'main') this.layoutFiles.add(source.name);
    if (role === 'main' && !statements.some(({ kind }) => kind === 'insert')) this.isCustom = true;
    for (const item of flatten(statements)) if (item.kind === 'assignment') this.announce(item);
    return [...inputs, ...this.filesNamedByRules(statements, mode)];
  }

  /** Takes the `symbol=expression` of `--defsym`. */
  assign(text: string): void {
    const scanner = new Scanner({ name: '--defsym', text });
    const assignment = parseAssignment(scanner) ?? scanner.fail('expected SYMBOL=EXPRESSION');
    if (!scanner.atEnd) scanner.expected('an operator');
    this.given.push([assignment]);
    this.announce(assignment);
    this.reserve(assignment.target);
  }

  /** Supplies the layout to use if no script replaces it. Returns the inputs that `-dT` names. */
  useBuiltIn(text: () => string): LinkInput[] {
    if (this.isCustom) return [];
    const { defaultScript } = this.link.options;
    if (defaultScript === undefined)
      return this.parse({ name: 'built-in script', text: text() }, this.builtIn, {});
    const source = this.find(defaultScript);
    if (!source) throw new ObjkitError('io', `cannot find the script ${defaultScript}`);
    return this.read(source, 'main', {});
  }

  /** Opens a script, which may be in any of the library folders. */
  find(path: string): ByteSource | undefined {
    const { host, options } = this.link;
    const folders = isAbsolutePath(path) ? [] : [...options.libraryPaths, ...this.searchDirs];
    for (const folder of ['', ...folders]) {
      const candidate = joinPath(inSysroot(this.link, folder), path);
      const source = host.files.open(candidate);
      if (source) return source;
    }
    return undefined;
  }

  private parse(script: ScriptText, statements: Statement[], mode: InputMode): LinkInput[] {
    const context: ParseContext = {
      settings: this,
      statements,
      require: (name) => this.link.symbols.require(name),
      include: (path, at, parse) => this.enter(this.findIncluded(path, at), parse),
    };
    return parseScript(script, context, mode);
  }

  private enter<Result>(source: ByteSource, parse: (script: ScriptText) => Result): Result {
    this.link.dependencies.add(source.name);
    this.reading.push(source.name);
    const result = parse(readScriptText(source));
    this.reading.pop();
    return result;
  }

  private findIncluded(path: string, at: Location): ByteSource {
    const source = this.find(path);
    if (!source) throw scriptError(at, `cannot find the script ${path}`, 'io');
    const { files } = this.link.host;
    const real = files.realPath(source.name);
    const start = this.reading.findIndex((name) => files.realPath(name) === real);
    if (start >= 0)
      throw scriptError(at, `INCLUDE loop: ${[...this.reading.slice(start), path].join(' -> ')}`);
    if (this.reading.length > MAX_INCLUDE_DEPTH)
      throw scriptError(at, `INCLUDE is nested more than ${MAX_INCLUDE_DEPTH} deep`, 'limit');
    if (++this.includeCount > MAX_INCLUDES)
      throw scriptError(at, `more than ${MAX_INCLUDES} files are included`, 'limit');
    this.layoutFiles.add(source.name);
    return source;
  }

  /** Lets an assignment decide which archive members are extracted, before any is read. */
  private announce({ target, value, provide }: Assignment): void {
    if (provide) return;
    const { symbols } = this.link;
    const optional = new Set<string>();
    forEachTerm(value, (term) => {
      if (term.kind === 'query' && term.query === 'DEFINED') optional.add(term.name);
    });
    const used = symbolsIn(value);
    for (const name of used.filter((each) => !optional.has(each))) {
      const symbol = symbols.internText(name);
      symbols.flags[symbol] |= LinkFlag.Wanted;
    }
    if (used.length === 0 && optional.size === 0) this.reserve(target);
  }

  /** Stands in for a definition to come, so that no member is extracted for it. */
  private reserve(name: string): void {
    if (name === DOT) return;
    const { symbols } = this.link;
    const symbol = symbols.internText(name);
    if (symbols.state[symbol] !== SymbolState.Undefined) return;
    symbols.place(symbol, { address: 0n });
    symbols.flags[symbol] |= LinkFlag.Weak;
  }

  /** A rule that names one file brings it into the link. */
  private filesNamedByRules(statements: readonly Statement[], mode: InputMode): LinkInput[] {
    return flatten(statements).flatMap((item) => {
      if (item.kind !== 'rule' || isGlob(item.file) || ARCHIVE_SEPARATOR.test(item.file)) return [];
      this.namedFiles.add(item.file);
      return { ...mode, kind: 'file', path: item.file };
    });
  }
}
