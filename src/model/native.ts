/**
 * The model loses nothing: each file, section and symbol keeps its format's own fields under
 * `native`, a union that is told apart by `format`. A format joins the union by adding a member to
 * these interfaces from its own folder, so the model need not know the formats.
 */

/** The members of {@link NativeFile}. */
export interface NativeFiles {}
/** The members of {@link NativeSection}. */
export interface NativeSections {
  /** The special sections, and those of formats that have no section records. */
  none: { readonly format: 'none' };
}
/** The members of {@link NativeSymbol}. */
export interface NativeSymbols {
  /** Symbols that are in no table. */
  none: { readonly format: 'none' };
}
/** The members of {@link NativeHeader}. */
export interface NativeHeaders {}

/** A file's own headers, in its format's terms. */
export type NativeFile = NativeFiles[keyof NativeFiles];
/** A section's own record, in its format's terms. */
export type NativeSection = NativeSections[keyof NativeSections];
/** A symbol's own record, in its format's terms. */
export type NativeSymbol = NativeSymbols[keyof NativeSymbols];
/** The fields of a file's header that a draft may set. */
export type NativeHeader = NativeHeaders[keyof NativeHeaders];

/** Any of a format's own fields, with the `format` that says whose they are. */
export type NativeHints<Native> = Native extends { readonly format: string }
  ? Pick<Native, 'format'> & Partial<Native>
  : never;

/** The `native` of a section or a symbol that no file has a record of. */
export const noNative = () => ({ format: 'none' }) as const;
