/** What a .spec file says: the entry points that a module exports, and its API sets. */

export const FUNCTION_TYPES = ['stdcall', 'cdecl', 'varargs', 'pascal'] as const;

/** A `thiscall` declaration is a `stdcall` one with the flag `thiscall`. */
export type SpecEntryType =
  'stdcall' | 'cdecl' | 'varargs' | 'pascal' | 'stub' | 'extern' | 'variable' | 'equate';

export const SPEC_FLAGS: readonly SpecFlag[] = [
  'norelay',
  'noname',
  'ret16',
  'ret64',
  'register',
  'private',
  'ordinal',
  'thiscall',
  'fastcall',
  'syscall',
  'import',
];

/** An entry's flag, without its dash. `-arch` is applied as the file is read. */
export type SpecFlag =
  | 'norelay'
  | 'noname'
  | 'ret16'
  | 'ret64'
  | 'register'
  | 'private'
  | 'ordinal'
  | 'thiscall'
  | 'fastcall'
  | 'syscall'
  | 'import';

/** The bytes that each type of argument takes on an i386 stack. */
export const ARGUMENT_SIZES: Readonly<Record<SpecArgument, number>> = {
  word: 4,
  s_word: 4,
  segptr: 4,
  segstr: 4,
  long: 4,
  ptr: 4,
  str: 4,
  wstr: 4,
  float: 4,
  int64: 8,
  double: 8,
  int128: 16,
};

/** The type of a function's argument. */
export type SpecArgument =
  | 'word'
  | 's_word'
  | 'segptr'
  | 'segstr'
  | 'long'
  | 'ptr'
  | 'str'
  | 'wstr'
  | 'float'
  | 'int64'
  | 'double'
  | 'int128';

/** One ordinal declaration. */
export interface SpecEntry {
  readonly type: SpecEntryType;
  /** As declared, or as assigned in place of `@`. */
  readonly ordinal: number;
  /** Nothing if it is `@`. */
  readonly name?: string;
  readonly flags: ReadonlySet<SpecFlag>;
  readonly arguments: readonly SpecArgument[];
  /** The C symbol of a function or an `extern` that is not forwarded. */
  readonly handler?: string;
  /** `module.name` or `module.#ordinal`. */
  readonly forward?: string;
  /** A `variable`'s words, or an `equate`'s one value. */
  readonly data: readonly number[];
  /** False in a Win32 module, and for the `-arch=win32` entries of a Win16 one. */
  readonly win16: boolean;
  readonly line?: number;
}

/** An entry before the automatic ordinals are assigned. */
export type Declaration = Omit<SpecEntry, 'ordinal'> & { readonly ordinal?: number };

/** `apiset name = target [host:target...]`. */
export interface ApiSet {
  readonly name: string;
  /** The DLL that it stands for; for one importer only, if `host` names it. */
  readonly targets: readonly { readonly host?: string; readonly dll: string }[];
  readonly line: number;
}

/** A .spec or .def file, as it applies to one machine. */
export interface Spec {
  /** What messages call the file. */
  readonly file?: string;
  readonly win16: boolean;
  /** In the file's order, without those that `-arch` keeps from this machine. */
  readonly entries: readonly SpecEntry[];
  readonly apiSets: readonly ApiSet[];
  /** What a .def file's LIBRARY or NAME says. It may lack an extension. */
  readonly moduleName?: string;
  /** The bytes of stack to reserve, from a .def file's STACKSIZE. */
  readonly stackSize?: bigint;
  /** The bytes of heap to reserve, from a .def file's HEAPSIZE. */
  readonly heapSize?: bigint;
}

export function isImportedByOrdinal({ flags }: Declaration): boolean {
  return flags.has('ordinal') || flags.has('noname');
}
