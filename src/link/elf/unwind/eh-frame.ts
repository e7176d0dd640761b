/**
 * `.eh_frame` is a list of unwind entries (FDEs), one a function, that share common parts (CIEs).
 * The entries of discarded functions are dropped, and equal CIEs are kept once. Each input section
 * stays where it is, and shrinks.
 */
import { copyRange, Scratch, viewOf } from '../../../bytes/arrays.js';
import { getOrCreate } from '../../../bytes/maps.js';
import { alignUp } from '../../../bytes/numbers.js';
import type { SectionId } from '../../sections.js';
import type { SymbolId } from '../../symbols.js';
import type { SectionEditor } from '../sections/edits.js';
import type { LoadedSection, SectionLoader } from '../sections/loader.js';
import type { ElfLink } from '../state.js';
import { CIE_POINTER, DROPPED, FrameRecords, LENGTH_SIZE, type EhSection } from './records.js';

export class EhFrames implements SectionEditor {
  readonly records: FrameRecords;
  private readonly sections = new Map<SectionId, EhSection>();
  private readonly scratch = new Scratch();

  constructor(
    private readonly elf: ElfLink,
    loader: SectionLoader,
  ) {
    this.records = new FrameRecords(elf);
    for (const object of elf.objects) {
      const live = object.unwindTables.filter((index) =>
        elf.link.sections.isLive(object.first + index),
      );
      loader.forEachOf(object, live, (section) =>
        this.sections.set(section.id, this.records.parse(object, section)),
      );
    }
  }

  has(section: SectionId): boolean {
    return this.sections.has(section);
  }

  /** Reports what each function needs for unwinding: its exception table and personality routine. */
  forEachReference(visit: (from: SectionId, symbol: SymbolId) => void): void {
    const { count, subject, cie, references } = this.records;
    for (let row = 0; row < count; row++) {
      if (subject[row] < 0) continue;
      references.get(row)?.forEach((symbol) => visit(subject[row], symbol));
      references.get(cie[row])?.forEach((symbol) => visit(subject[row], symbol));
    }
  }

  /** Decides which records stay and where, once sections have their places in outputs. */
  trim(): void {
    const { sections, outputs } = this.elf.link;
    const used = new Set(
      [...this.sections.keys()]
        .filter((id) => sections.isLive(id))
        .map((id) => sections.output[id]),
    );
    for (const output of used) {
      const members = outputs[output].inputs.flatMap(
        (id) => (sections.isLive(id) && this.sections.get(id)) || [],
      );
      const alignment =
        2 ** members.reduce((most, { id }) => Math.max(most, sections.alignmentPower[id]), 0);
      const cies = new Map<string, number>();
      for (const member of members) this.place(member, cies, member === members.at(-1));
      // A gap between sections would read as the list's end, so each grows to meet the next.
      const lastFilled = members.findLastIndex(({ id }) => sections.size[id] > LENGTH_SIZE);
      for (const { id } of members.slice(0, Math.max(lastFilled, 0)))
        sections.size[id] = alignUp(sections.size[id], alignment);
      for (const { id } of members.slice(lastFilled + 1))
        sections.alignmentPower[id] = Math.min(sections.alignmentPower[id], 2);
    }
  }

  /** A CIE stays only for the sake of an FDE. */
  get hasLiveFdes(): boolean {
    const { outputOffset, count } = this.records;
    return outputOffset.subarray(0, count).some((offset) => offset !== DROPPED);
  }

  /** The rows of the FDEs that are in the output. */
  liveFdes(): number[] {
    const { count, subject, outputOffset } = this.records;
    const rows = [];
    for (let row = 0; row < count; row++)
      if (subject[row] >= 0 && outputOffset[row] !== DROPPED) rows.push(row);
    return rows;
  }

  edit(section: LoadedSection): void {
    const parsed = this.sections.get(section.id);
    if (!parsed) return;
    this.moveRelocations(parsed, section);
    this.gatherRecords(parsed, section);
  }

  private gatherRecords(parsed: EhSection, section: LoadedSection): void {
    const { size, offset, outputOffset, subject } = this.records;
    const bytes = this.scratch.take(this.elf.link.sections.size[section.id]).fill(0);
    const view = viewOf(bytes);
    let last = DROPPED;
    for (let row = parsed.first; row < parsed.end; row++) {
      if (outputOffset[row] === DROPPED) continue;
      const from = section.start + offset[row];
      last = outputOffset[row];
      copyRange(section.view, from, from + size[row], view, last);
      if (subject[row] >= 0) view.setUint32(last + CIE_POINTER, this.ciePointer(row), true);
    }
    // The last record takes in any padding; a zero byte is an instruction that does nothing.
    if (last !== DROPPED && !parsed.keepsTerminator)
      view.setUint32(last, bytes.length - last - LENGTH_SIZE, true);
    section.replace(bytes);
  }

  private ciePointer(fde: number): number {
    const { section, outputOffset, cie } = this.records;
    const { offset } = this.elf.link.sections;
    const kept = cie[cie[fde]];
    return (
      offset[section[fde]] +
      outputOffset[fde] +
      CIE_POINTER -
      (offset[section[kept]] + outputOffset[kept])
    );
  }

  private place(parsed: EhSection, cies: Map<string, number>, isLast: boolean): void {
    const { sections } = this.elf.link;
    const { subject, cie, size, outputOffset } = this.records;
    const isLive = (row: number) => subject[row] >= 0 && sections.isLive(subject[row]);
    const usedCies = new Set<number>();
    for (let row = parsed.first; row < parsed.end; row++) if (isLive(row)) usedCies.add(cie[row]);
    let length = 0;
    for (let row = parsed.first; row < parsed.end; row++) {
      const isUsedCie = subject[row] < 0 && usedCies.has(row);
      // The next link may drop another object's records, so a relocatable one shares none.
      if (isUsedCie && !this.elf.isRelocatable) cie[row] = this.firstEqualCie(row, cies);
      if (isUsedCie ? cie[row] !== row : !isLive(row)) continue;
      outputOffset[row] = length;
      length += size[row];
    }
    parsed.keepsTerminator = parsed.hasTerminator && isLast;
    sections.size[parsed.id] = length + (parsed.keepsTerminator ? LENGTH_SIZE : 0);
  }

  private firstEqualCie(row: number, cies: Map<string, number>): number {
    return getOrCreate(cies, this.records.cieKeys.get(row) ?? '', () => row);
  }

  /** Moves each relocation with its record, and drops those of dropped records. */
  private moveRelocations(parsed: EhSection, { relocations }: LoadedSection): void {
    const { records } = this;
    const { count, offset, symbol, type, addend } = relocations;
    let kept = 0;
    for (let at = 0, row = parsed.first; at < count; at++) {
      row = records.rowAt(parsed, offset.low[at], row);
      if (row === parsed.end || records.outputOffset[row] === DROPPED) continue;
      offset.low[kept] = offset.low[at] - records.offset[row] + records.outputOffset[row];
      symbol[kept] = symbol[at];
      type[kept] = type[at];
      addend.low[kept] = addend.low[at];
      addend.high[kept++] = addend.high[at];
    }
    relocations.count = kept;
  }
}
