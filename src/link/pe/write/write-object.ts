/** `-r`: the output is an object again, built as a draft and written by the COFF writer. */
import { viewOf } from '../../../bytes/arrays.js';
import { MemorySink } from '../../../bytes/sink.js';
import { NO_SECTION } from '../../../formats/coff/comdats.js';
import {
  ComdatSelection,
  SectionCharacteristic,
  StorageClass,
  isFunctionType,
} from '../../../formats/coff/constants.js';
import { SELECTION_CODES } from '../../../formats/coff/write/load.js';
import { createObject } from '../../../formats/writers.js';
import type { Draft } from '../../../model/draft/draft.js';
import type { DraftSection } from '../../../model/draft/section.js';
import type { DraftSymbol, SymbolOptions } from '../../../model/draft/symbol.js';
import { SectionFlag } from '../../../model/flags.js';
import { readField } from '../../../model/howto.js';
import type { OutputSection } from '../../output-section.js';
import type { SectionId } from '../../sections.js';
import { Home, LinkFlag, SymbolState, type SymbolId } from '../../symbols.js';
import { SectionWriter } from '../../write/section-writer.js';
import type { CoffObject } from '../input/object.js';
import { SectionLoader } from '../section-loader.js';
import type { PeLink } from '../state.js';
import { mergedResources } from '../synthetic.js';
import { SymbolFilter } from './symbol-filter.js';

const C = SectionCharacteristic;
/** The writer sets these from the draft's own fields. */
const DERIVED_BITS = C.AlignMask | C.RelocationOverflow | C.LinkComdat;

export function draftObject(pe: PeLink, outputs: readonly OutputSection[]): Draft {
  const drafter = new ObjectDrafter(pe, outputs);
  for (const object of pe.objects) drafter.addSymbols(object);
  drafter.finishGlobals();
  for (const object of pe.objects) drafter.addSections(object);
  drafter.finishContents();
  addResources(pe, drafter.draft);
  return drafter.draft;
}

class ObjectDrafter {
  readonly draft: Draft;
  private readonly sections = new Map<number, DraftSection>();
  private readonly symbols = new Map<SymbolId, DraftSymbol>();
  private readonly filter: SymbolFilter;
  private readonly loader: SectionLoader;
  /** The sections' bytes, one after another. */
  private readonly contents = new MemorySink();
  private readonly writer: SectionWriter;

  constructor(
    private readonly pe: PeLink,
    private readonly outputs: readonly OutputSection[],
  ) {
    this.draft = createObject({ format: 'coff', machine: pe.machine.name });
    this.loader = new SectionLoader(pe.link, 'all');
    this.filter = new SymbolFilter(pe);
    this.writer = new SectionWriter(pe.link, this.contents, pe.machine.codeFill);
    for (const output of outputs) this.addOutput(output);
  }

  addSymbols(object: CoffObject): void {
    const { symbols } = this.pe.link;
    object.symbols.forEach((symbol, row) => {
      const isOwn = symbols.file[symbol] === object.id && symbols.index[symbol] === row;
      if (!symbols.isGlobal(symbol)) this.addLocal(object, row);
      else if (isOwn) this.global(symbol, object.reader.symbols.type[row]);
    });
  }

  /** Adds those that scripts and options brought in, and gives the weak ones their fallbacks. */
  finishGlobals(): void {
    const { link, fallbacks } = this.pe;
    const { symbols } = link;
    for (const symbol of symbols.globals()) {
      if (symbols.state[symbol] === SymbolState.Defined || symbols.has(symbol, LinkFlag.Referenced))
        this.global(symbol);
    }
    for (const [symbol, fallback] of fallbacks) {
      const drafted = this.symbols.get(symbol);
      if (!drafted || symbols.state[symbol] !== SymbolState.Undefined) continue;
      drafted.binding = 'weak';
      drafted.fallback = symbols.isGlobal(fallback)
        ? this.global(fallback)
        : this.symbols.get(fallback);
    }
  }

  addSections(object: CoffObject): void {
    const { sections } = this.pe.link;
    for (
      let index = 0, section = object.firstSection;
      index < object.sectionCount;
      index++, section++
    ) {
      const target = sections.isLive(section) && this.sections.get(sections.output[section]);
      if (!target) continue;
      this.addComdat(object, index, target);
      if (!target.has(SectionFlag.HasContents)) continue;
      const contents = this.loader.contents(object, index);
      this.addRelocations(object, index, contents, target);
      this.writer.write(section, contents);
    }
  }

  finishContents(): void {
    this.writer.finish();
    for (const { id, flags, fileOffset, size } of this.outputs) {
      const section = this.sections.get(id);
      if (section && flags & SectionFlag.HasContents)
        section.contents = this.contents.bytes.subarray(fileOffset, fileOffset + size);
    }
  }

  private addOutput(output: OutputSection): void {
    const { id, name, flags, size, alignmentPower, inputs } = output;
    const { nativeFlags } = this.pe.link.sections;
    const characteristics =
      (inputs.reduce((all, section) => all | nativeFlags[section], 0) & ~DERIVED_BITS) >>> 0;
    const native =
      characteristics === 0 ? undefined : ({ format: 'coff', characteristics } as const);
    this.sections.set(
      id,
      this.draft.addSection(name, { flags, size, alignment: 2 ** alignmentPower, native }),
    );
    output.fileOffset = this.contents.size;
    if (flags & SectionFlag.HasContents) this.contents.resize(output.fileOffset + size);
  }

  private sectionOf(section: SectionId): DraftSection | undefined {
    const { sections } = this.pe.link;
    return section >= 0 && sections.isLive(section)
      ? this.sections.get(sections.output[section])
      : undefined;
  }

  private placeOf(symbol: SymbolId): Pick<SymbolOptions, 'section' | 'value' | 'size'> {
    const { symbols, sections } = this.pe.link;
    const home = symbols.section[symbol];
    if (symbols.state[symbol] === SymbolState.Common)
      return { section: 'common', size: symbols.size[symbol] };
    if (home === Home.Absolute) return { section: 'absolute', value: symbols.value[symbol] };
    const { address, output } = symbols.placements.get(symbol) ?? {};
    if (home === Home.Layout && address !== undefined) {
      const section = output && this.sections.get(output.id);
      return section
        ? { section, value: address - output.address }
        : { section: 'absolute', value: address };
    }
    const section = this.sectionOf(home);
    return section ? { section, value: sections.offset[home] + symbols.value[symbol] } : {};
  }

  private addLocal(object: CoffObject, row: number): void {
    const native = object.reader.symbols;
    const symbol = object.symbols[row];
    if (native.storageClass[row] === StorageClass.File) {
      const options = { type: 'file', section: 'absolute', binding: 'local' } as const;
      if (this.filter.keepsSourceFiles) this.draft.addSymbol(native.name(row), options);
      return;
    }
    const place = this.placeOf(symbol);
    const isConstant =
      place.section === 'absolute' && native.storageClass[row] === StorageClass.Static;
    if (!isConstant && !(place.section && this.filter.keepsLocal(object, row))) return;
    const options = { ...place, binding: 'local', type: symbolType(native.type[row]) } as const;
    this.symbols.set(symbol, this.draft.addSymbol(native.name(row), options));
  }

  private global(symbol: SymbolId, nativeType = 0): DraftSymbol {
    const known = this.symbols.get(symbol);
    if (known) return known;
    const { symbols } = this.pe.link;
    const binding = symbols.has(symbol, LinkFlag.Weak) ? 'weak' : 'global';
    const options = { ...this.placeOf(symbol), binding, type: symbolType(nativeType) } as const;
    const drafted = this.draft.addSymbol(symbols.text(symbol), options);
    this.symbols.set(symbol, drafted);
    return drafted;
  }

  private addComdat(object: CoffObject, index: number, section: DraftSection): void {
    if (!(object.reader.sections.characteristics[index] & C.LinkComdat)) return;
    const { selection, associated, key } = object.reader.comdats;
    if (selection[index] === ComdatSelection.Associative) {
      if (associated[index] !== NO_SECTION)
        section.associate = this.sectionOf(object.firstSection + associated[index]);
      return;
    }
    const [name] = [...SELECTION_CODES].find(([, code]) => code === selection[index]) ?? [];
    const signature = this.symbols.get(object.symbols[key[index]]);
    this.draft.addGroup(
      signature?.section === section ? signature : this.draft.sectionSymbol(section),
      [section],
      name,
    );
  }

  private addRelocations(
    object: CoffObject,
    index: number,
    contents: Uint8Array,
    target: DraftSection,
  ): void {
    const { link, relocator } = this.pe;
    const start = link.sections.offset[object.firstSection + index];
    const { count, offset, symbol: rows, type } = this.loader.relocations(object, index);
    for (let at = 0; at < count; at++) {
      const howto = relocator.howtos.get(type[at]);
      if (offset[at] + howto.size > contents.length) {
        throw object.source.error(
          'malformed',
          `relocation ${at} of ${object.reader.sections.name(index)} is outside the section`,
        );
      }
      const { symbol, value } = this.referenceTo(object.symbols[rows[at]]);
      const shift = howto.kind === 'section16' ? 0n : value;
      const addend =
        readField(contents, offset[at], howto, 'little') - BigInt(howto.pcBias ?? 0) + shift;
      if (symbol) target.relocations.push({ offset: start + offset[at], symbol, howto, addend });
      else contents.fill(0, offset[at], offset[at] + howto.size);
    }
  }

  /** A local symbol that was left out is reached from its section's. One that was dropped is nothing. */
  private referenceTo(id: SymbolId): { symbol?: DraftSymbol; value: bigint } {
    const symbol = this.pe.link.symbols.isGlobal(id) ? this.global(id) : this.symbols.get(id);
    if (symbol) return { symbol, value: 0n };
    const { section, value = 0 } = this.placeOf(id);
    return {
      symbol: typeof section === 'object' ? this.draft.sectionSymbol(section) : undefined,
      value: BigInt(value),
    };
  }
}

function symbolType(nativeType: number) {
  return isFunctionType(nativeType) ? 'function' : 'none';
}

function addResources(pe: PeLink, draft: Draft): void {
  const tree = mergedResources(pe);
  if (!tree) return;
  const section = draft.addSection('.rsrc', {
    contents: tree.bytes,
    alignment: pe.machine.pointerSize,
  });
  for (const offset of tree.rvaFields) {
    const addend = viewOf(tree.bytes).getUint32(offset, true);
    section.addRelocation({ offset, type: 'rva32', symbol: draft.sectionSymbol(section), addend });
  }
}
