/** Rust's first mangling: an Itanium nested name whose last component is a hash. */

import { Scanner, reject, unlessRejected } from '../scanner.js';

const SYMBOL = /^_ZN(?=[\w$.:@]*$)(.*17h[\da-f]{16})E(?:\.|$)/;
const HASH = /^h[\da-f]{16}$/;
/** Fewer different digits than this, and the component is more likely a C++ name than a hash. */
const MIN_HASH_DIGITS = 5;

const ESCAPE = /\.\.|\$(?:(SP|BP|RF|LT|GT|LP|RP|C)|u([2-7][\da-f]))\$|\$.*/g;
// prettier-ignore
const PUNCTUATION: Readonly<Record<string, string>> = {
  SP: '@', BP: '*', RF: '&', LT: '<', GT: '>', LP: '(', RP: ')', C: ',',
};

/** A quick test that rules out nearly every C++ name. */
export function mayBeRustLegacy(name: string): boolean {
  return name.includes('17h');
}

/** Demangles `_ZN...17h<hash>E`. The hash is kept only if `verbose`. */
export function demangleRustLegacy(name: string, verbose: boolean): string | undefined {
  const body = mayBeRustLegacy(name) ? SYMBOL.exec(name)?.[1] : undefined;
  if (body === undefined) return undefined;
  return unlessRejected(() => {
    const scanner = new Scanner(body);
    const path: string[] = [];
    while (!scanner.atEnd) path.push(scanner.take(scanner.decimal() || reject()));
    if (path.length < 2 || !isHash(path[path.length - 1])) reject();
    return (verbose ? path : path.slice(0, -1)).map(unescapeComponent).join('::');
  });
}

function isHash(component: string): boolean {
  return HASH.test(component) && new Set(component.slice(1)).size >= MIN_HASH_DIGITS;
}

/** From the first escape that is not of an ASCII character, the rest is left as it is. */
function unescapeComponent(component: string): string {
  // The compiler adds an underscore so that no component starts with an escape.
  const text = component.startsWith('_$') ? component.slice(1) : component;
  return text.replace(ESCAPE, (whole, mnemonic?: string, code?: string) => {
    if (mnemonic) return PUNCTUATION[mnemonic];
    if (code) return String.fromCharCode(parseInt(code, 16));
    return whole === '..' ? '::' : whole;
  });
}
