import { checkChoice, checkCount, checkedName } from '../../bytes/arguments.js';
import { concatBytes, NO_BYTES } from '../../bytes/arrays.js';
import { ObjkitError } from '../../bytes/error.js';
import { alignUp } from '../../bytes/numbers.js';
import { asSource, MemorySource, type ByteSource } from '../../bytes/source.js';
import { LOADED, SectionFlag } from '../flags.js';
import type { Howto, RelocationKind } from '../howto.js';
import type { NativeHints, NativeSection } from '../native.js';
import type { ASection } from '../section.js';
import type { Draft } from './draft.js';
import type { DraftSymbol } from './symbol.js';

/** The usual sets of section flags. `metadata` is not loaded; `tdata` and `tbss` are per thread. */
export type SectionKind =
  'code' | 'data' | 'rodata' | 'bss' | 'tdata' | 'tbss' | 'debug' | 'metadata';

const FLAGS_OF_KIND: Record<SectionKind, number> = {
  code: LOADED | SectionFlag.Code | SectionFlag.ReadOnly,
  data: LOADED | SectionFlag.Data,
  rodata: LOADED | SectionFlag.Data | SectionFlag.ReadOnly,
  bss: SectionFlag.Alloc,
  tdata: LOADED | SectionFlag.Data | SectionFlag.ThreadLocal,
  tbss: SectionFlag.Alloc | SectionFlag.ThreadLocal,
  debug: SectionFlag.HasContents | SectionFlag.ReadOnly | SectionFlag.Debugging,
  metadata: SectionFlag.HasContents | SectionFlag.ReadOnly,
};
const KINDS = Object.keys(FLAGS_OF_KIND);

/** What {@link Draft.addSection} takes. */
export interface SectionOptions {
  /** The default is `data`. */
  readonly kind?: SectionKind;
  /** A set of `SectionFlag`, in place of `kind`. */
  readonly flags?: number;
  /** A source is not read until the file is written, and then by ranges. */
  readonly contents?: Uint8Array | ByteSource;
  /** The default is that of `contents`, which are cut to it or padded with zeros. */
  readonly size?: number;
  /** In bytes: a power of two. The default is 1. */
  readonly alignment?: number;
  readonly vma?: bigint;
  /** The default is `vma`. */
  readonly lma?: bigint;
  /** The size of each entry of a table, or of a section that may be merged. */
  readonly entrySize?: number;
  /** The section that this one describes, and is discarded with. */
  readonly associate?: DraftSection;
  /** Fields of one format that the options above cannot express. Other formats ignore them. */
  readonly native?: NativeHints<NativeSection>;
}

/** What {@link DraftSection.addRelocation} takes. */
export interface RelocationOptions {
  /** Where the field is in the section. */
  readonly offset: number;
  readonly symbol?: DraftSymbol;
  /** A neutral kind, or a native type by its name or number. */
  readonly type: RelocationKind | (string & {}) | number;
  /** The A in the kind's formula, in every format: -4 for the operand of an x86 call. */
  readonly addend?: number | bigint;
}

/** A relocation of a {@link DraftSection}. */
export interface DraftRelocation {
  offset: number;
  symbol: DraftSymbol | undefined;
  howto: Howto;
  /** Formats that keep it in the field store it there on writing, over what the contents hold. */
  addend: bigint;
}

/** A section of a {@link Draft}. Its fields are those of {@link SectionOptions}, and may be changed. */
export class DraftSection {
  name: string;
  flags: number;
  alignment: number;
  vma: bigint;
  lma: bigint;
  entrySize: number;
  associate: DraftSection | undefined;
  native: NativeHints<NativeSection> | undefined;
  /** The section that it was read from, if any. */
  readonly origin: ASection | undefined;
  readonly #draft: Draft;
  /** Nothing while they are still those of `origin`. */
  #contents: ByteSource | undefined;
  #appended: Uint8Array[] = [];
  #size: number;
  #relocations: DraftRelocation[] | (() => DraftRelocation[]) = [];

  /** @internal */
  constructor(draft: Draft, name: string, options: SectionOptions, origin?: ASection) {
    this.#draft = draft;
    this.name = checkedName(name);
    this.origin = origin;
    this.flags = options.flags ?? FLAGS_OF_KIND[options.kind ?? 'data'];
    this.alignment = options.alignment ?? 1;
    this.vma = options.vma ?? 0n;
    this.lma = options.lma ?? this.vma;
    this.entrySize = options.entrySize ?? 0;
    this.associate = options.associate;
    this.native = options.native;
    this.#size = origin?.size ?? 0;
    if (origin) return;
    checkChoice('kind of a section', options.kind, KINDS);
    this.contents = options.contents ?? NO_BYTES;
    this.size = options.size ?? this.#size;
  }

  /** Whether it has all of `flags`. */
  has(flags: SectionFlag): boolean {
    return (this.flags & flags) === flags;
  }

  /** In bytes. What the contents do not cover is zeros. */
  get size(): number {
    return this.#size;
  }

  set size(size: number) {
    checkCount('size of a section', size);
    if (size < this.contents.size) this.contents = this.contents.slice(0, size);
    this.#size = size;
  }

  /** Its bytes as they are stored, compressed or not. Setting them sets the size too. */
  get contents(): ByteSource {
    const stored = this.#contents ?? this.origin?.stored ?? new MemorySource(NO_BYTES);
    if (this.#appended.length === 0) return stored;
    const pieces = [stored.read(0, stored.size), ...this.#appended];
    this.#appended = [];
    return (this.#contents = new MemorySource(concatBytes(pieces), this.name));
  }

  set contents(contents: Uint8Array | ByteSource) {
    this.#contents = asSource(contents, this.name);
    this.#appended = [];
    this.#size = this.#contents.size;
  }

  /** @internal Whether its size and bytes are still those of `origin`. */
  get isUnchanged(): boolean {
    return !this.#contents && this.#appended.length === 0 && this.#size === this.origin?.size;
  }

  /** Adds a copy of `bytes` at the next multiple of `alignment`, and returns their offset. */
  append(bytes: ArrayLike<number>, alignment = 1): number {
    const filled = this.#appended.length > 0 ? this.#size : this.contents.size;
    const offset = alignUp(this.#size, alignment);
    this.#appended.push(new Uint8Array(offset - filled), Uint8Array.from(bytes));
    this.#size = offset + bytes.length;
    this.alignment = Math.max(this.alignment, alignment);
    return offset;
  }

  /** In the order that they are written. Those of a file are read on first use. */
  get relocations(): DraftRelocation[] {
    if (typeof this.#relocations === 'function') this.#relocations = this.#relocations();
    return this.#relocations;
  }

  set relocations(relocations: DraftRelocation[]) {
    this.#relocations = relocations;
  }

  /** @internal */
  deferRelocations(load: () => DraftRelocation[]): void {
    this.#relocations = load;
  }

  /** @internal Whether the relocations are those of `origin`, and still unread. */
  get relocationsAreDeferred(): boolean {
    return typeof this.#relocations === 'function';
  }

  /** Throws if the draft's target has no such type. */
  addRelocation({ offset, symbol, type, addend = 0n }: RelocationOptions): DraftRelocation {
    checkCount('offset of a relocation', offset);
    const { name, howtos } = this.#draft.target;
    const howto = typeof type === 'number' ? howtos.get(type) : howtos.find(type);
    if (!howto) throw new ObjkitError('unsupported', `${name} has no relocation ${type}`);
    const relocation = { offset, symbol, howto, addend: BigInt(addend) };
    this.relocations.push(relocation);
    return relocation;
  }
}
