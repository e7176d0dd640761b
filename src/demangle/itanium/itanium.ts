import { reject, unlessRejected } from '../scanner.js';
import { parseEncoding, parseSymbol, parseSymbolName } from './parse-names.js';
import { parseType } from './parse-types.js';
import { Parser } from './parser.js';
import { print } from './print-names.js';
import { TreePrinter } from './printer.js';
import { type Node, phrase } from './tree.js';

/** GNU's guard against deep recursion is to leave longer names alone. */
const MAX_GUARDED_LENGTH = 1024;
const STATIC_INITIALIZER = /^_GLOBAL_[._$][DI]_/;

/** The choices of DemangleOptions that bear on C++ names. */
export interface ItaniumOptions {
  readonly params?: boolean;
  readonly verbose?: boolean;
  readonly types?: boolean;
  readonly recurseLimit?: boolean;
}

/**
 * Demangles a name of the Itanium C++ ABI, which GCC and clang use everywhere but for MSVC. The
 * result is good until the next call.
 */
export function demangleItanium(name: string, options: ItaniumOptions): Uint8Array | undefined {
  const { params = true, verbose = false, types = false, recurseLimit = true } = options;
  if (recurseLimit && name.length > MAX_GUARDED_LENGTH) return undefined;
  let production: (p: Parser) => Node;
  if (name.startsWith('_Z')) production = params ? parseSymbol : parseSymbolName;
  else if (STATIC_INITIALIZER.test(name)) production = parseStaticInitializer;
  else if (types) production = params ? parseWholeType : parseType;
  else return undefined;

  const parser = new Parser(name, verbose, false);
  let tree = unlessRejected(() => production(parser));
  if (!tree && parser.sawAmbiguousScope) {
    tree = unlessRejected(() => production(new Parser(name, verbose, true)));
  }
  return tree && printTree(tree);
}

function parseWholeType(p: Parser): Node {
  const type = parseType(p);
  return p.atEnd ? type : reject();
}

function parseStaticInitializer(p: Parser): Node {
  const role = p.take('_GLOBAL__I_'.length).endsWith('I_') ? 'constructors' : 'destructors';
  const key = p.accept('_Z') ? parseEncoding(p) : p.text.slice(p.position) || reject();
  return phrase(`global ${role} keyed to `, key);
}

function printTree(tree: Node): Uint8Array | undefined {
  return unlessRejected(() => {
    const out = new TreePrinter();
    print(out, tree);
    return out.bytes;
  });
}
