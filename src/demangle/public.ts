export { demangle, demangleSymbol } from './demangle.js';
export type { DemangleOptions, DemangleStyle, DemangleSymbolOptions } from './options.js';
export { demangleText } from './filter.js';
