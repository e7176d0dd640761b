/** Compresses and decompresses the debug sections of a COFF or PE draft. It has one form: `.zdebug`. */
import { concatBytes } from '../../../bytes/arrays.js';
import type { Codecs } from '../../../bytes/environment.js';
import type { Draft } from '../../../model/draft/draft.js';
import type { DraftSection } from '../../../model/draft/section.js';
import { contentsWithAddends } from '../../../model/draft/writing.js';
import {
  encodeZdebugHeader,
  isDwarfName,
  plainContents,
  plainName,
  zdebugName,
  zdebugSize,
} from '../../compression/zdebug.js';

export function decompressCoffSection(section: DraftSection, codecs: Codecs): void {
  const { name, contents } = section;
  if (zdebugSize(name, contents) === undefined) return;
  section.contents = plainContents(name, contents, codecs);
  section.name = plainName(name);
}

/** Compresses a DWARF section, unless that would not make it smaller. */
export function compressCoffSection(draft: Draft, section: DraftSection, codecs: Codecs): void {
  const { name, size } = section;
  if (!isDwarfName(name) || section.contents.size === 0) return;
  const plain = contentsWithAddends(draft, section);
  const header = encodeZdebugHeader(plain.size);
  const compressed = concatBytes([header, codecs.deflate(plain.read(0, plain.size))]);
  if (compressed.length >= size) return;
  section.contents = compressed;
  section.name = zdebugName(name);
}
