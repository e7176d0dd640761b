/** Which mangling schemes to recognise. As in GNU's tools, `auto` is Rust and Itanium C++. */
export type DemangleStyle = 'none' | 'auto' | 'gnu-v3' | 'rust' | 'msvc';

/** Every style, in the order that help and errors list them. */
export const DEMANGLE_STYLES: readonly DemangleStyle[] = ['none', 'auto', 'gnu-v3', 'rust', 'msvc'];

/** How to demangle. The defaults give what `nm -C` prints. */
export interface DemangleOptions {
  /** Default `auto`. */
  style?: DemangleStyle;
  /** Print a function's parameters and return type. Default true. */
  params?: boolean;
  /** Spell out `std::string` and its kin, and keep Rust's hashes, as c++filt does. Default false. */
  verbose?: boolean;
  /** Also accept a bare Itanium type, such as `PKc`. Default false. */
  types?: boolean;
  /** Leave C++ names of over 1,024 characters mangled, as GNU's tools do. Default true. */
  recurseLimit?: boolean;
}

/** How to demangle a name from a symbol table. */
export interface DemangleSymbolOptions extends DemangleOptions {
  /** The target puts `_` before every C name, as i386 PE does. */
  leadingUnderscore?: boolean;
}
