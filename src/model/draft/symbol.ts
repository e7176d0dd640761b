import { checkChoice, checkedName } from '../../bytes/arguments.js';
import { encodeName } from '../../bytes/names.js';
import type { NativeHints, NativeSymbol } from '../native.js';
import type { ASymbol } from '../symbol.js';
import type { DraftSection } from './section.js';

/** Who may refer to a symbol. `unique` is ELF's one definition in the whole process. */
export type SymbolBinding = 'local' | 'global' | 'weak' | 'unique';

/** What a symbol names. `debug` is a record for debuggers, such as COFF's `.bf`. */
export type SymbolType =
  'none' | 'function' | 'object' | 'tls' | 'ifunc' | 'section' | 'file' | 'debug';

/** Whether other modules see a symbol. COFF has no counterpart, and leaves it out. */
export type SymbolVisibility = 'default' | 'internal' | 'hidden' | 'protected';

/** Where a symbol is defined. `common` asks the linker for `size` zeroed bytes. */
export type SymbolHome = DraftSection | 'undefined' | 'absolute' | 'common';

/** What {@link Draft.addSymbol} takes. With nothing given, it is an undefined global symbol. */
export interface SymbolOptions {
  readonly section?: SymbolHome;
  /** Its offset in its section, or an absolute symbol's value. */
  readonly value?: number | bigint;
  readonly size?: number | bigint;
  readonly binding?: SymbolBinding;
  readonly type?: SymbolType;
  readonly visibility?: SymbolVisibility;
  /** Of a common symbol, in bytes; 0 leaves it to the format. */
  readonly alignment?: number;
  /** What an undefined weak symbol means if nothing defines it: COFF's weak external. */
  readonly fallback?: DraftSymbol;
  /** Fields of one format that the options above cannot express. Other formats ignore them. */
  readonly native?: NativeHints<NativeSymbol>;
}

const SPECIAL_HOMES = ['undefined', 'absolute', 'common'] as const;
const BINDINGS: readonly SymbolBinding[] = ['local', 'global', 'weak', 'unique'];
const TYPES: readonly SymbolType[] = [
  'none',
  'function',
  'object',
  'tls',
  'ifunc',
  'section',
  'file',
  'debug',
];
/** In the order of ELF's numbers for them. */
export const VISIBILITIES: readonly SymbolVisibility[] = [
  'default',
  'internal',
  'hidden',
  'protected',
];

function checkOptions({ section, binding, type, visibility }: SymbolOptions): void {
  if (typeof section === 'string')
    checkChoice('section of a symbol, unless it is a DraftSection,', section, SPECIAL_HOMES);
  checkChoice('binding of a symbol', binding, BINDINGS);
  checkChoice('type of a symbol', type, TYPES);
  checkChoice('visibility of a symbol', visibility, VISIBILITIES);
}

/** A symbol of a {@link Draft}. Its fields are those of {@link SymbolOptions}, and may be changed. */
export class DraftSymbol {
  section: SymbolHome;
  value: bigint;
  size: bigint;
  binding: SymbolBinding;
  type: SymbolType;
  visibility: SymbolVisibility;
  alignment: number;
  fallback: DraftSymbol | undefined;
  native: NativeHints<NativeSymbol> | undefined;
  /** The symbol that it was read from, if any. */
  readonly origin: ASymbol | undefined;
  /** A name that is never asked for is never decoded. */
  #name: string | ASymbol;

  /** @internal */
  constructor(nameOrOrigin: string | ASymbol, options: SymbolOptions) {
    const isNew = typeof nameOrOrigin === 'string';
    if (isNew) checkOptions(options);
    this.#name = isNew ? checkedName(nameOrOrigin) : nameOrOrigin;
    this.origin = isNew ? undefined : nameOrOrigin;
    this.section = options.section ?? 'undefined';
    this.value = BigInt(options.value ?? 0n);
    this.size = BigInt(options.size ?? 0n);
    this.binding = options.binding ?? 'global';
    this.type = options.type ?? 'none';
    this.visibility = options.visibility ?? 'default';
    this.alignment = options.alignment ?? 0;
    this.fallback = options.fallback;
    this.native = options.native;
  }

  /** A section symbol is written under its section's name, whatever this says. */
  get name(): string {
    return typeof this.#name === 'string' ? this.#name : this.#name.name;
  }

  set name(name: string) {
    if (name !== this.name) this.#name = checkedName(name);
  }

  /** @internal Its origin, for as long as it has that one's name. */
  get namesake(): ASymbol | undefined {
    return typeof this.#name === 'string' ? undefined : this.#name;
  }

  /** @internal */
  get nameBytes(): Uint8Array {
    return typeof this.#name === 'string' ? encodeName(this.#name) : this.#name.nameBytes;
  }
}
