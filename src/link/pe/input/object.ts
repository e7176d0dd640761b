import { Scratch } from '../../../bytes/arrays.js';
import { ByteSource } from '../../../bytes/source.js';
import type { CoffHeader } from '../../../formats/coff/native.js';
import { CoffReader, CoffRelocations } from '../../../formats/coff/reader.js';
import { NO_SECTION } from '../../../formats/coff/comdats.js';
import type { InputFile, MemberOrigin } from '../../input-file.js';
import type { SectionId } from '../../sections.js';
import type { Link } from '../../state.js';
import { NO_SYMBOL } from '../../symbols.js';

/** A larger object is read section by section. */
const LARGEST_PRELOAD = 32 << 20;

/** A source that can be in memory for a while: one read, in place of two for each section. */
class PreloadableSource extends ByteSource {
  loaded: Uint8Array | undefined;

  constructor(private readonly inner: ByteSource) {
    super(inner.name, inner.size);
  }

  protected fetch(offset: number, target: Uint8Array): void {
    if (this.loaded) target.set(this.loaded.subarray(offset, offset + target.length));
    else this.inner.readInto(offset, target);
  }
}

/** A COFF object in the link. Its `symbols` go by the rows of the reader's symbol table. */
export class CoffObject implements InputFile {
  readonly kind = 'object';
  readonly id: number;
  readonly reader: CoffReader;
  readonly sectionNames: Uint8Array;
  readonly symbols: Int32Array;
  /** Its sections' rows in the link start here. */
  readonly firstSection: SectionId;
  readonly sectionCount: number;
  /** For each section, the index of the one that it is kept or dropped with, or `NO_SECTION`. */
  readonly parent: Int32Array;
  readonly buffered: PreloadableSource;
  /** The contents of its compressed sections, by index. */
  inflated: Map<number, Uint8Array> | undefined;

  constructor(
    link: Link,
    readonly source: ByteSource,
    header: CoffHeader,
    readonly member?: MemberOrigin,
  ) {
    this.buffered = new PreloadableSource(source);
    this.reader = new CoffReader(this.buffered, header);
    const { sections, symbols } = this.reader;
    this.sectionNames = sections.strings;
    this.sectionCount = sections.count;
    this.symbols = new Int32Array(symbols.count).fill(NO_SYMBOL);
    this.parent = new Int32Array(sections.count).fill(NO_SECTION);
    this.id = link.files.push(this) - 1;
    this.firstSection = link.sections.add(this.id, sections.count);
  }
}

/** Reads the sections of one object after another, through buffers that are used again. */
export class SectionLoader {
  private readonly file = new Scratch();
  private readonly bytes = new Scratch();
  private readonly records = new Scratch();
  private readonly decoded = new CoffRelocations();
  private current: CoffObject | undefined;

  /** A section's relocations, valid until the next call. */
  relocations(object: CoffObject, index: number): CoffRelocations {
    if (object.reader.sections.numberOfRelocations[index] > 0) this.preload(object);
    return object.reader.relocations(index, this.decoded, this.records);
  }

  /** A section's bytes, which may be changed, and are valid until the next call. */
  contents(object: CoffObject, index: number): Uint8Array {
    const inflated = object.inflated?.get(index);
    if (inflated) return inflated;
    const { pointerToRawData, sizeOfRawData } = object.reader.sections;
    if (pointerToRawData[index] === 0) return this.bytes.take(sizeOfRawData[index]).fill(0);
    this.preload(object);
    return object.reader.rawData(index, this.bytes);
  }

  /** Copies a section's bytes to `offset` in `target`. */
  copyInto(object: CoffObject, index: number, target: Uint8Array, offset: number): void {
    this.preload(object);
    const { pointerToRawData, sizeOfRawData } = object.reader.sections;
    const { loaded } = object.buffered;
    const start = pointerToRawData[index];
    const end = start + sizeOfRawData[index];
    const isAtHand = loaded && !object.inflated && start > 0 && end <= loaded.length;
    target.set(isAtHand ? loaded.subarray(start, end) : this.contents(object, index), offset);
  }

  private preload(object: CoffObject): void {
    if (object === this.current) return;
    if (this.current) this.current.buffered.loaded = undefined;
    this.current = object;
    const { source } = object;
    object.buffered.loaded =
      source.size > LARGEST_PRELOAD ? undefined : source.borrow(0, source.size, this.file);
  }
}
