/** The sections that the linker adds to those of the inputs. */
import { SHF, SHT, STT } from '../../../formats/elf/constants.js';
import { rawFormatOf } from '../../layout/raw-image.js';
import type { Scripts } from '../../script/scripts.js';
import type { SectionId } from '../../sections.js';
import { SymbolState } from '../../symbols.js';
import { allocateCommons } from '../../symbols/commons.js';
import { DynamicSection } from '../dynamic/dynamic-section.js';
import { LinkTables } from '../dynamic/tables.js';
import { ElfFlag, type ElfLink } from '../state.js';
import { addEhFrameHeader } from '../unwind/header.js';
import { addNotes } from './notes.js';
import { mergeProperties } from './properties.js';
import { sectionShape, type SyntheticSections } from './synthetic.js';

/** A raw image has no place for notes, and a relocatable file no use for the other tables. */
export interface OwnSections {
  readonly synthetic: SyntheticSections;
  readonly pltUnwind: SectionId;
  readonly tables?: LinkTables;
  readonly dynamic?: DynamicSection;
  readonly ehFrameHeader?: SectionId;
  readonly buildIdNote?: SectionId;
}

export function createSections(
  elf: ElfLink,
  scripts: Scripts,
  synthetic: SyntheticSections,
  pltUnwind: SectionId,
): OwnSections {
  defineCommons(elf, scripts);
  if (!elf.isDynamic) synthetic.withdraw(pltUnwind);
  const isRaw = rawFormatOf(elf.link, scripts) !== undefined;
  const properties = mergeProperties(elf);
  const buildIdNote = isRaw ? undefined : addNotes(elf, synthetic, properties);
  if (elf.isRelocatable) return { synthetic, pltUnwind, buildIdNote };
  const tables = new LinkTables(elf, synthetic, properties);
  const dynamic = elf.isDynamic ? new DynamicSection(elf, synthetic, tables) : undefined;
  const ehFrameHeader =
    elf.options.ehFrameHeader && !isRaw ? addEhFrameHeader(synthetic) : undefined;
  return { synthetic, pltUnwind, buildIdNote, tables, dynamic, ehFrameHeader };
}

function defineCommons({ link, machine, isRelocatable }: ElfLink, scripts: Scripts): void {
  if (isRelocatable && !link.options.defineCommon && scripts.commonAllocation !== 'force') return;
  const { symbols } = link;
  if (scripts.commonAllocation === 'inhibit' && symbols.state.includes(SymbolState.Common)) {
    link.diagnostics.error(
      'INHIBIT_COMMON_ALLOCATION is not supported: common symbols always get storage',
    );
  }
  const shape = (name: string, flags: number) =>
    sectionShape(name, SHT.NOBITS, SHF.ALLOC | SHF.WRITE | flags);
  allocateCommons(link, (symbol) => {
    if (symbols.type[symbol] === STT.TLS) return shape('.tcommon', SHF.TLS);
    return symbols.has(symbol, ElfFlag.LargeCommon)
      ? shape('LARGE_COMMON', machine.large?.sectionFlag ?? 0)
      : shape('COMMON', 0);
  });
}
