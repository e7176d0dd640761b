/**
 * SHF_MERGE sections: string literals and constants, of which the output needs one copy each. A
 * piece stays in the first section that has it, so each section shrinks to what was new in it.
 */
import { grown } from '../../../bytes/arrays.js';
import { getOrCreate } from '../../../bytes/maps.js';
import { scanCString } from '../../../bytes/names.js';
import { SHF, SHT, STT } from '../../../formats/elf/constants.js';
import type { SectionId } from '../../sections.js';
import type { ElfObject } from '../input/object.js';
import { ElfFlag, type ElfLink } from '../state.js';
import type { LoadedSection, SectionLoader } from './loader.js';
import { PiecePool } from './piece-pool.js';

/** Sharing the tails of strings needs a sort, which is worth its time only on request or if small. */
const MOST_TAILS_BY_DEFAULT = 20_000;

interface MergedSection {
  readonly pool: PiecePool;
  /** As it was in the input. */
  readonly size: number;
  /** Its rows in the piece columns. */
  readonly first: number;
  readonly end: number;
  /** The pool's entries that were first seen in it. */
  readonly firstEntry: number;
  readonly endEntry: number;
}

export class MergedSections {
  private readonly sections = new Map<SectionId, MergedSection>();
  private readonly pools = new Map<string, PiecePool>();
  /** For each piece of each input: its offset there, and its entry in the pool. */
  private pieceOffset: Uint32Array = new Uint32Array(0);
  private pieceEntry: Uint32Array = new Uint32Array(0);
  private pieces = 0;
  /** Where the last `locate` ended up. */
  foundSection: SectionId = 0;
  foundOffset = 0;

  constructor(
    private readonly elf: ElfLink,
    loader: SectionLoader,
    isEnabled: boolean,
  ) {
    if (!isEnabled) return;
    for (const object of elf.objects) {
      loader.forEach(
        object,
        (index) => isMergeable(elf, object, index),
        (section) => this.split(object, section),
      );
    }
    for (const pool of this.pools.values()) {
      if (pool.isStrings && (pool.count <= MOST_TAILS_BY_DEFAULT || elf.link.options.optimize > 1))
        pool.shareTails();
    }
    this.shrinkSections();
    this.moveSymbols();
  }

  has(section: SectionId): boolean {
    return (
      (this.elf.link.sections.nativeFlags[section] & SHF.MERGE) !== 0 && this.sections.has(section)
    );
  }

  /** Finds where a byte of an input section went, and leaves it in `foundSection` and `foundOffset`. */
  locate(section: SectionId, offset: number): void {
    const merged = this.sections.get(section);
    if (!merged) return;
    const { pieceOffset } = this;
    let low = merged.first;
    let high = merged.end - 1;
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (pieceOffset[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    const entry = this.pieceEntry[low];
    this.foundSection = merged.pool.section[entry];
    const within = offset - pieceOffset[low];
    // The padding after a string reads as an empty string, as that string's terminator does.
    const isInside = offset < merged.size && merged.pool.isStrings;
    this.foundOffset =
      merged.pool.offset[entry] +
      (isInside ? Math.min(within, merged.pool.lastCharacter(entry)) : within);
  }

  /** Puts in `bytes`, which are zero, what is left of a merged section. */
  fill(section: SectionId, bytes: Uint8Array): void {
    const merged = this.sections.get(section);
    merged?.pool.copyEntries(merged.firstEntry, merged.endEntry, bytes);
  }

  private split({ stored, first: firstSection }: ElfObject, section: LoadedSection): void {
    const { sections } = this.elf.link;
    const { id, bytes, view, start, size } = section;
    const entrySize = stored.entrySize[id - firstSection];
    const isStrings = (sections.nativeFlags[id] & SHF.STRINGS) !== 0;
    const key = `${sections.output[id]} ${isStrings} ${entrySize} ${sections.alignmentPower[id]}`;
    const pool = getOrCreate(this.pools, key, () => new PiecePool(isStrings, entrySize));
    const [first, firstEntry] = [this.pieces, pool.count];
    const alignment = 2 ** sections.alignmentPower[id];
    for (let offset = 0; offset < size;) {
      const end = isStrings
        ? stringEnd(view, start + offset, start + size, entrySize) - start
        : offset + entrySize;
      // A piece is only as aligned as its offset lets code assume.
      const own = offset === 0 ? alignment : Math.min(alignment, offset & -offset);
      const isPadding = isStrings && end - offset === entrySize && own < alignment && offset > 0;
      if (!isPadding) this.addPiece(offset, pool.add(bytes, start + offset, start + end, own));
      offset = end;
    }
    this.sections.set(id, {
      pool,
      size,
      first,
      end: this.pieces,
      firstEntry,
      endEntry: pool.count,
    });
  }

  private addPiece(offset: number, entry: number): void {
    const row = this.pieces++;
    if (row === this.pieceOffset.length) {
      this.pieceOffset = grown(this.pieceOffset, row + 1);
      this.pieceEntry = grown(this.pieceEntry, row + 1);
    }
    this.pieceOffset[row] = offset;
    this.pieceEntry[row] = entry;
  }

  private shrinkSections(): void {
    const { sections } = this.elf.link;
    for (const [id, { pool, firstEntry, endEntry }] of this.sections) {
      sections.size[id] = pool.placeEntries(firstEntry, endEntry, id);
      if (sections.size[id] === 0) sections.alignmentPower[id] = 0;
    }
    for (const pool of this.pools.values()) pool.placeTails();
  }

  private moveSymbols(): void {
    const { symbols } = this.elf.link;
    for (let symbol = 0; symbol < symbols.count; symbol++) {
      const section = symbols.section[symbol];
      if (section < 0 || !this.has(section)) continue;
      if (symbols.type[symbol] === STT.SECTION) {
        symbols.flags[symbol] |= ElfFlag.Merged;
      } else {
        this.locate(section, symbols.value[symbol]);
        symbols.section[symbol] = this.foundSection;
        symbols.value[symbol] = this.foundOffset;
      }
    }
  }
}

function isMergeable(
  { link }: ElfLink,
  { stored, relocations, first }: ElfObject,
  index: number,
): boolean {
  const { nativeFlags, nativeType } = link.sections;
  if ((nativeFlags[first + index] & (SHF.MERGE | SHF.WRITE)) !== SHF.MERGE) return false;
  if (nativeType[first + index] === SHT.NOBITS) return false;
  const size = link.sections.size[first + index];
  return relocations[index] === 0 && size > 0 && size % stored.entrySize[index] === 0;
}

/** Past the terminator of the string at `at`, or `limit` if it has none. */
function stringEnd(view: DataView, at: number, limit: number, characterSize: number): number {
  if (characterSize === 1) return Math.min(scanCString(view, at, 0, limit) + 1, limit);
  for (let zeros = 0; at < limit && zeros < characterSize; at += characterSize) {
    for (zeros = 0; zeros < characterSize && view.getUint8(at + zeros) === 0;) zeros++;
  }
  return at;
}
