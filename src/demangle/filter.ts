/** What c++filt does: demangles the names in running text. */

import { demangle } from './demangle.js';
import type { DemangleSymbolOptions } from './options.js';

const WORD = /[\w$.]+/g;
/** MSVC's names also hold `?` and `@`, and pseudo-names such as `<lambda_1>` and `<unnamed-tag>`. */
const MSVC_WORD = /(?:\?|\.\?)(?:[\w$?@]|<[\w-]+>)+/g;

/** One word, demangled if it can be. */
export function demangleWord(word: string, options: DemangleSymbolOptions): string {
  if (options.style === 'msvc') return demangle(word, options) ?? word;
  // Assemblers put `.` or `$` before a name to tell it from a register. Only the dot is kept.
  let start = word[0] === '.' || word[0] === '$' ? 1 : 0;
  if (options.leadingUnderscore && word[start] === '_') start++;
  const plain = demangle(word.slice(start), options);
  if (plain === undefined) return word;
  return word[0] === '.' ? `.${plain}` : plain;
}

/** `text` with each mangled name in it replaced by its source form. */
export function demangleText(text: string, options: DemangleSymbolOptions = {}): string {
  return text.replace(options.style === 'msvc' ? MSVC_WORD : WORD, (word) =>
    demangleWord(word, options),
  );
}
