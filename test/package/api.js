/** Finds every declaration that a user of the package can reach, as the build would emit it. */
import { join, relative, sep } from 'node:path';
import ts from 'typescript';

const printer = ts.createPrinter({ removeComments: true });

/** The API in a folder of emitted declarations. */
export class Api {
  #types;
  #program;
  #checker;
  /** The top-level statements that the exports lead to. */
  #reached = new Set();

  constructor(types) {
    const entries = ['index.d.ts', 'node.d.ts'].map((name) => join(types, name));
    this.#types = types;
    this.#program = ts.createProgram(entries, {
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2022,
      types: [],
    });
    this.#checker = this.#program.getTypeChecker();
    [this.portable, this.node] = entries.map((entry) =>
      this.#checker.getExportsOfModule(
        this.#checker.getSymbolAtLocation(this.#program.getSourceFile(entry)),
      ),
    );
    for (const symbol of this.node) this.#reach(symbol);
  }

  /** The text of the snapshot. */
  describe() {
    const names = (symbols) => symbols.map((symbol) => this.#exportName(symbol)).sort();
    const portable = names(this.portable);
    const onlyInNode = names(this.node).filter((name) => !portable.includes(name));
    const declarations = [...this.#reached].map((statement) =>
      printer.printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile()),
    );
    return [
      `objkit: ${portable.join('\n  ')}`,
      `objkit/node adds: ${onlyInNode.join('\n  ')}`,
      ...declarations.map(tidy).sort(),
      '',
    ].join('\n\n');
  }

  /** The files that declare some part of it. */
  get declaringFiles() {
    return [...new Set([...this.#reached].map((statement) => this.#fileOf(statement)))];
  }

  /** The files that a user's compiler loads for it, the standard library apart. */
  get loadedFiles() {
    return this.#program
      .getSourceFiles()
      .filter((file) => !this.#program.isSourceFileDefaultLibrary(file))
      .map((file) => this.#fileOf(file));
  }

  /** What a user's compiler would report of those files, with `@internal` items gone from them. */
  get errors() {
    return this.#program
      .getSourceFiles()
      .filter((file) => file.fileName.startsWith(this.#types))
      .flatMap((file) => this.#program.getSemanticDiagnostics(file))
      .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
  }

  /** The constants and functions that some type is inferred from, and that users cannot import. */
  get leakedValues() {
    const exported = new Set(this.node.map((symbol) => this.#resolve(symbol).name));
    return [...this.#reached]
      .filter((node) => ts.isVariableStatement(node) || ts.isFunctionDeclaration(node))
      .map(nameOf)
      .filter((name) => !exported.has(name));
  }

  /** The declarations, and the methods of classes, that have no doc comment. */
  get undocumented() {
    return [...this.#reached]
      .filter(({ parent }) => ts.isSourceFile(parent))
      .flatMap((node) => [node, ...(ts.isClassDeclaration(node) ? node.members : [])])
      .filter((node) => ts.isStatement(node) || (ts.isMethodDeclaration(node) && !isPrivate(node)))
      .filter(
        (node) =>
          ts.getJSDocCommentsAndTags(node.declarationList?.declarations[0] ?? node).length === 0,
      )
      .map((node) => `${this.#fileOf(node)}: ${nameOf(node)}`);
  }

  #resolve(symbol) {
    return symbol.flags & ts.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(symbol) : symbol;
  }

  #reach(symbol) {
    for (const declaration of this.#resolve(symbol).declarations ?? []) {
      const statement = ts.findAncestor(
        declaration,
        ({ parent }) => parent && (ts.isSourceFile(parent) || ts.isModuleBlock(parent)),
      );
      if (!statement?.getSourceFile().fileName.startsWith(this.#types)) continue;
      if (this.#reached.has(statement)) continue;
      this.#reached.add(statement);
      this.#visit(statement);
    }
  }

  #visit(node) {
    const symbol = ts.isIdentifier(node) && this.#checker.getSymbolAtLocation(node);
    if (symbol) this.#reach(symbol);
    else if (!isPrivate(node)) node.forEachChild((child) => this.#visit(child));
  }

  /** A class that is exported as a type cannot be constructed or extended. */
  #exportName(symbol) {
    const isValue = this.#resolve(symbol).flags & ts.SymbolFlags.Value;
    const isTypeOnly = symbol.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
    return isValue && !isTypeOnly ? symbol.name : `type ${symbol.name}`;
  }

  #fileOf(node) {
    return relative(this.#types, node.getSourceFile().fileName).replaceAll(sep, '/');
  }
}

const nameOf = (node) => (node.declarationList?.declarations[0] ?? node).name.getText();

const isPrivate = (node) =>
  ts.canHaveModifiers(node) &&
  ts.getModifiers(node)?.some(({ kind }) => kind === ts.SyntaxKind.PrivateKeyword);

/** Where a declaration lives, what is private, and how an argument is taken apart are no promise. */
const tidy = (text) =>
  text
    .replace(/^(export )?(declare )?/, '')
    .replace(/import\("[^"]*"\)\./g, '')
    .replace(/^ +(private .*|#private;)\n/gm, '')
    .replace(/\{ [\w,: ]+ \}(?=\??: )/g, '{…}');
