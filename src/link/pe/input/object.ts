import type { ByteSource } from '../../../bytes/source.js';
import type { CoffHeader } from '../../../formats/coff/native.js';
import { CoffReader } from '../../../formats/coff/reader.js';
import type { CoffSections } from '../../../formats/coff/section-reader.js';
import { NO_SECTION } from '../../../formats/coff/comdats.js';
import type { InputFile, MemberOrigin } from '../../input-file.js';
import type { SectionId } from '../../sections.js';
import type { Link } from '../../state.js';
import { NO_SYMBOL } from '../../symbols.js';

/** A COFF object in the link. Its `symbols` go by the rows of the reader's symbol table. */
export class CoffObject implements InputFile {
  readonly kind = 'object';
  readonly id: number;
  readonly reader: CoffReader;
  /** The reader's sections. */
  readonly native: CoffSections;
  readonly sectionNames: Uint8Array;
  readonly symbols: Int32Array;
  /** Its sections' rows in the link start here. */
  readonly firstSection: SectionId;
  readonly sectionCount: number;
  /** For each section, the index of the one that it is kept or dropped with, or `NO_SECTION`. */
  readonly parent: Int32Array;
  /** The contents of its compressed sections, by index. */
  inflated: Map<number, Uint8Array> | undefined;

  constructor(
    link: Link,
    readonly source: ByteSource,
    header: CoffHeader,
    readonly member?: MemberOrigin,
  ) {
    this.reader = new CoffReader(source, header);
    const { sections, symbols } = this.reader;
    this.native = sections;
    this.sectionNames = sections.strings;
    this.sectionCount = sections.count;
    this.symbols = new Int32Array(symbols.count).fill(NO_SYMBOL);
    this.parent = new Int32Array(sections.count).fill(NO_SECTION);
    this.id = link.files.push(this) - 1;
    this.firstSection = link.sections.add(this.id, sections.count);
  }
}
