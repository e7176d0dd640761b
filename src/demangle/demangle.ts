import { decodeName } from '../bytes/names.js';
import type { Printer } from '../bytes/printer.js';
import { demangleItanium } from './itanium/itanium.js';
import { demangleMsvc } from './msvc/msvc.js';
import type { DemangleOptions, DemangleSymbolOptions } from './options.js';
import { demangleRustLegacy, mayBeRustLegacy } from './rust/legacy.js';
import { demangleRustV0 } from './rust/v0.js';

/** The source form of a mangled name, or undefined if `name` is not one. */
export function demangle(name: string, options: DemangleOptions = {}): string | undefined {
  switch (options.style ?? 'auto') {
    case 'auto':
      // Rust goes first: its legacy names are valid C++ names too.
      return demangleRust(name, options) ?? demangleCpp(name, options);
    case 'gnu-v3':
      return demangleCpp(name, options);
    case 'rust':
      return demangleRust(name, options);
    case 'msvc':
      return demangleMsvc(name);
    case 'none':
      return undefined;
  }
}

function demangleCpp(name: string, options: DemangleOptions): string | undefined {
  const bytes = demangleItanium(name, options);
  return bytes && decodeName(bytes);
}

function demangleRust(name: string, { verbose = false }: DemangleOptions): string | undefined {
  return name.startsWith('_R') ? demangleRustV0(name, verbose) : demangleRustLegacy(name, verbose);
}

/**
 * A symbol's name as `nm -C` shows it. The target's underscore is dropped; leading dots and dollars
 * and an `@version` or `@plt` suffix stay around the demangled part.
 */
export function demangleSymbol(name: string, options: DemangleSymbolOptions = {}): string {
  const bare = options.leadingUnderscore && name.startsWith('_') ? name.slice(1) : name;
  // In an MSVC name `@` is part of the grammar.
  if (options.style === 'msvc') return demangle(bare, options) ?? bare;
  let start = 0;
  while (bare[start] === '.' || bare[start] === '$') start++;
  const at = bare.indexOf('@', start);
  const end = at < 0 ? bare.length : at;
  const plain = demangle(bare.slice(start, end), options);
  return plain === undefined ? bare : bare.slice(0, start) + plain + bare.slice(end);
}

/** Prints what {@link demangleSymbol} gives. A plain C++ name, as most are, never becomes a string. */
export function printDemangledSymbol(
  out: Printer,
  name: string,
  options: DemangleSymbolOptions,
): void {
  const { style = 'auto', leadingUnderscore } = options;
  const isPlain =
    style === 'auto' &&
    !leadingUnderscore &&
    name.startsWith('_Z') &&
    !name.includes('@') &&
    !mayBeRustLegacy(name);
  const bytes = isPlain ? demangleItanium(name, options) : undefined;
  if (bytes) out.bytes(bytes);
  else out.text(isPlain ? name : demangleSymbol(name, options));
}
