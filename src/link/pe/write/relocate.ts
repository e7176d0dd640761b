/** Copies the objects' sections to the image, and applies their relocations on the way. */
import { viewOf } from '../../../bytes/arrays.js';
import { hex } from '../../../bytes/numbers.js';
import type { ByteSink } from '../../../bytes/sink.js';
import { SectionFlag } from '../../../model/flags.js';
import { crossReferenceCheck, type ReferenceCheck } from '../../layout/cross-references.js';
import { NO_OUTPUT, SectionState, type SectionId } from '../../sections.js';
import { Home, type SymbolId } from '../../symbols.js';
import type { SectionWriter } from '../../write/section-writer.js';
import type { CoffObject } from '../input/object.js';
import { Formula } from '../machines/machine.js';
import { SectionLoader } from '../section-loader.js';
import type { Image } from './image.js';

/** In these, a pair of zeros ends a list, so the address of dropped code is written as 1. */
const RANGE_LISTS = ['.debug_ranges', '.debug_loc'];
/** A larger section is written piece by piece, to bound the memory that a link takes. */
const LARGEST_ASSEMBLY = 64 << 20;

/** The loaded sections go straight to `sink`, and the others through `writer`. */
export function copySections(image: Image, sink: ByteSink, writer: SectionWriter): void {
  const copier = new SectionCopier(image, writer);
  for (const object of image.pe.objects) copier.copyObject(object);
  for (const { fileOffset, bytes } of copier.assembled.values()) sink.write(fileOffset, bytes);
}

/** An output section that is put together in memory. */
interface Assembly {
  readonly fileOffset: number;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly isCode: boolean;
}

class SectionCopier {
  /**
   * By output section id. Sorting by `$` suffix scatters one object's functions all over a loaded
   * section, which would take a write for each. Debug sections keep the objects' order.
   */
  readonly assembled = new Map<number, Assembly>();
  private readonly loader: SectionLoader;
  private readonly checkReference: ReferenceCheck | undefined;

  constructor(
    private readonly image: Image,
    private readonly writer: SectionWriter,
  ) {
    const { link, scripts } = image.pe;
    this.loader = new SectionLoader(link, 'all');
    this.checkReference = crossReferenceCheck(link, scripts);
    for (const { id, flags, size, fileOffset } of image.sections) {
      if (
        !(flags & SectionFlag.Alloc && flags & SectionFlag.HasContents) ||
        size > LARGEST_ASSEMBLY
      )
        continue;
      const bytes = new Uint8Array(size);
      this.assembled.set(id, {
        fileOffset,
        bytes,
        view: viewOf(bytes),
        isCode: (flags & SectionFlag.Code) !== 0,
      });
    }
  }

  copyObject(object: CoffObject): void {
    const { link, machine } = this.image.pe;
    const { sections, outputs } = link;
    for (
      let index = 0, section = object.firstSection;
      index < object.sectionCount;
      index++, section++
    ) {
      if (!sections.isLive(section) || sections.size[section] === 0) continue;
      const assembly = this.assembled.get(sections.output[section]);
      const start = sections.offset[section];
      if (assembly?.isCode)
        machine.codeFill(assembly.bytes, start - sections.padding[section], start);
      // A section with no bytes in its file may claim any size. Unwritten output is zero.
      if (object.native.pointerToRawData[index] === 0) continue;
      if (assembly) {
        assembly.bytes.set(this.loader.contents(object, index), start);
        this.relocate(object, index, assembly.view, start);
      } else if (outputs[sections.output[section]].flags & SectionFlag.HasContents) {
        const contents = this.loader.contents(object, index);
        this.relocate(object, index, viewOf(contents), 0);
        this.writer.write(section, contents);
      }
    }
  }

  /** Applies the relocations of a section whose bytes are at `start` in `view`. */
  private relocate(object: CoffObject, index: number, view: DataView, start: number): void {
    const { relocator, link } = this.image.pe;
    const { formula, size } = relocator;
    const { section: homes } = link.symbols;
    const { state } = link.sections;
    const section = object.firstSection + index;
    const address = this.image.addresses.section[section];
    const length = link.sections.size[section];
    const { count, offset, symbol: rows, type } = this.loader.relocations(object, index);
    for (let at = 0; at < count; at++) {
      const kind: Formula | undefined = formula[type[at]];
      if (kind === Formula.Nothing) continue;
      if (!kind || offset[at] + size[type[at]] > length)
        throw this.fault(object, index, at, type[at], offset[at]);
      const symbol = object.symbols[rows[at]];
      this.checkReference?.(section, offset[at], symbol);
      if (homes[symbol] >= 0 && state[homes[symbol]] !== SectionState.Live) {
        this.writeTombstone(section, view, start + offset[at], size[type[at]]);
      } else if (
        !relocator.add(
          view,
          start + offset[at],
          type[at],
          this.evaluate(kind, symbol, address + offset[at]),
        )
      ) {
        this.reportOverflow(object, section, offset[at], type[at], rows[at]);
      }
    }
  }

  private evaluate(formula: Formula, symbol: SymbolId, place: number): number {
    const { image } = this;
    const address = image.addresses.symbol[symbol];
    if (formula === Formula.Address) return address;
    if (formula === Formula.Relative) return address - place;
    // The RVA of nothing, such as a weak symbol that is not defined, is 0.
    if (formula === Formula.ImageRelative) return address === 0 ? 0 : address - image.base;
    const output = image.outputOf(symbol);
    if (formula === Formula.SectionNumber) return output === NO_OUTPUT ? 0 : image.numbers[output];
    return output === NO_OUTPUT ? address : address - image.outputAddresses[output];
  }

  private writeTombstone(section: SectionId, view: DataView, offset: number, size: number): void {
    const { sections, outputs } = this.image.pe.link;
    for (let at = offset; at < offset + size; at++) view.setUint8(at, 0);
    if (RANGE_LISTS.includes(outputs[sections.output[section]].name)) view.setUint8(offset, 1);
  }

  private reportOverflow(
    object: CoffObject,
    section: SectionId,
    offset: number,
    type: number,
    row: number,
  ): void {
    const { link, relocator } = this.image.pe;
    const { symbols, sections } = link;
    const symbol = object.symbols[row];
    const isNull =
      symbols.section[symbol] !== Home.Layout && this.image.addresses.symbol[symbol] === 0;
    // Code tests a weak function before it calls it, and stabs have no room for a 64-bit address.
    if (isNull || !(sections.flags[section] & SectionFlag.Alloc)) return;
    const name = link.display(object.reader.symbols.name(row));
    const needsLowBase = relocator.formula[type] === Formula.Address;
    const advice = needsLowBase
      ? `\n  the image base is 0x${hex(this.image.settings.imageBase)}: use position-independent code, or a lower --image-base`
      : '';
    link.diagnostics.error(
      `${sections.describe(section, offset)}: relocation truncated to fit: ${relocator.howtos.get(type).name} against \`${name}'${advice}`,
    );
  }

  private fault(
    { reader, source }: CoffObject,
    index: number,
    row: number,
    type: number,
    offset: number,
  ) {
    const where = `relocation ${row} of ${reader.sections.name(index)}`;
    return this.image.pe.relocator.formula[type]
      ? source.error('malformed', `${where} is at 0x${hex(offset)}, outside the section`)
      : source.error('unsupported', `${where} has the type 0x${hex(type)}, which cannot be linked`);
  }
}
