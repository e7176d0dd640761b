/** The sections that the linker makes. They exist before scripts are matched, and get sizes later. */
import { lazy } from '../../../bytes/lazy.js';
import { SHF, SHT, STT } from '../../../formats/elf/constants.js';
import { SectionFlag } from '../../../model/flags.js';
import { InternalFile, type SectionShape } from '../../internal-file.js';
import { SectionState, type SectionId } from '../../sections.js';
import type { Link } from '../../state.js';
import { LinkFlag, type SymbolId } from '../../symbols.js';
import type { Image } from '../image.js';

/** Fills a section's zeroed bytes, once every address is known. */
export type Fill = (bytes: Uint8Array, image: Image) => void;

/** What the header of the output section takes from a synthetic section in it. */
export interface HeaderFields {
  entrySize?: number;
  link?: SectionId;
  info?: number;
  infoSection?: SectionId;
}

export function sectionShape(name: string, nativeType: SHT, nativeFlags: number): SectionShape {
  const has = (flag: SHF, then: SectionFlag) => (nativeFlags & flag ? then : 0);
  const stored =
    nativeType === SHT.NOBITS ? 0 : SectionFlag.HasContents | has(SHF.ALLOC, SectionFlag.Load);
  const content =
    has(SHF.EXECINSTR, SectionFlag.Code) || (stored & SectionFlag.Load ? SectionFlag.Data : 0);
  const access = nativeFlags & SHF.WRITE ? 0 : SectionFlag.ReadOnly;
  const flags =
    stored |
    content |
    access |
    has(SHF.ALLOC, SectionFlag.Alloc) |
    has(SHF.TLS, SectionFlag.ThreadLocal);
  return { name, flags, nativeType, nativeFlags };
}

export class SyntheticSections {
  readonly fields = new Map<SectionId, HeaderFields>();
  readonly fills = new Map<SectionId, Fill>();
  /** Made on first use, so that its sections follow those of the inputs that were read by then. */
  private readonly file = lazy(() => new InternalFile(this.link));

  constructor(private readonly link: Link) {}

  add(
    name: string,
    type: SHT,
    flags: number,
    alignment: number,
    fields: HeaderFields = {},
  ): SectionId {
    return this.addTo(this.file(), { ...sectionShape(name, type, flags), alignment }, fields);
  }

  /** Adds a section before any input is read, to come before those of the inputs. */
  addFirst(name: string, type: SHT, flags: number, alignment: number): SectionId {
    return this.addTo(
      new InternalFile(this.link),
      { ...sectionShape(name, type, flags), alignment },
      {},
    );
  }

  private addTo(file: InternalFile, shape: SectionShape, fields: HeaderFields): SectionId {
    const section = file.addSection(shape);
    this.fields.set(section, fields);
    this.link.sections.keep[section] = 1;
    return section;
  }

  /** Takes back sections that this kind of link cannot need: even empty, they would steer layout. */
  withdraw(...sections: SectionId[]): void {
    for (const section of sections) this.link.sections.state[section] = SectionState.Ignored;
  }

  describe(section: SectionId, fields: HeaderFields): void {
    this.fields.set(section, { ...this.fields.get(section), ...fields });
  }

  /** Defines a hidden symbol at the start of a section. */
  defineSymbol(symbol: SymbolId, section: SectionId): void {
    const { symbols } = this.link;
    symbols.define(symbol, this.file().id, section, 0);
    symbols.type[symbol] = STT.OBJECT;
    symbols.flags[symbol] |= LinkFlag.Hidden;
  }

  provide(section: SectionId, size: number, fill: Fill): void {
    this.link.sections.size[section] = size;
    this.fills.set(section, fill);
  }

  /** For contents that depend on no address. */
  provideBytes(section: SectionId, contents: Uint8Array): void {
    this.provide(section, contents.length, (bytes) => bytes.set(contents));
  }

  /** For a table that code relies on, unlike a note, which a script is free to discard. */
  provideEssential(section: SectionId, size: number, fill: Fill): void {
    const { sections, diagnostics } = this.link;
    if (size === 0) return;
    if (sections.isLive(section)) this.provide(section, size, fill);
    else diagnostics.error(`the script discards ${sections.name(section)}, which the output needs`);
  }

  /** Discards the sections that turned out to have nothing in them. */
  dropUnused(): void {
    const { sections } = this.link;
    for (const section of this.fields.keys()) {
      if (sections.size[section] === 0 && !this.fills.has(section))
        sections.state[section] = SectionState.Discarded;
    }
  }
}
