/** Compresses and decompresses a draft's sections. */
import type { Codecs } from '../../../bytes/environment.js';
import type { Draft } from '../../../model/draft/draft.js';
import type { DraftSection } from '../../../model/draft/section.js';
import { contentsWithAddends } from '../../../model/draft/writing.js';
import { SectionFlag } from '../../../model/flags.js';
import { isDwarfName, plainName, zdebugName } from '../../compression/zdebug.js';
import { compressBytes, type CompressionStyle } from './compress-bytes.js';
import { readCompression } from '../compression.js';
import { originOf } from './load.js';
import { hasExplicitAddends } from './relocations.js';
import { recordsOf } from './variants.js';

/** Does nothing unless the section is still as it was stored, and that was compressed. */
export function decompressSection(draft: Draft, section: DraftSection): void {
  const elf = originOf(draft);
  if (!elf || !section.origin || !section.isUnchanged) return;
  const compression = readCompression(elf.reader, elf.map.native[section.origin.index]);
  if (!compression) return;
  section.contents = section.origin.contents();
  section.alignment = Math.max(compression.alignment, 1);
  section.flags &= ~SectionFlag.Compressed;
  section.name = plainName(section.name);
}

/** Compresses a plain DWARF section, unless that would not make it smaller. */
export function compressSection(
  draft: Draft,
  section: DraftSection,
  style: CompressionStyle,
  codecs: Codecs,
): void {
  const { name, alignment } = section;
  const isPlain = !section.has(SectionFlag.Alloc) && !section.has(SectionFlag.Compressed);
  if (!isDwarfName(name) || !isPlain || section.contents.size === 0) return;
  const records = recordsOf(draft);
  const inFields = draft.kind === 'relocatable' && !hasExplicitAddends(draft, section);
  const plain = inFields ? contentsWithAddends(draft, section) : section.contents;
  const bytes = plain.read(0, plain.size, `section ${name}`);
  const compressed = compressBytes(records, bytes, alignment, style, codecs);
  if (!compressed) return;
  section.contents = compressed;
  if (style === 'zlib-gnu') {
    section.name = zdebugName(name);
  } else {
    section.flags |= SectionFlag.Compressed;
    section.alignment = records.address.size;
  }
}
