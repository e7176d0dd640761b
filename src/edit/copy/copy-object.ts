/** What objcopy does to one file, as a list of passes over its draft. */
import type { Environment } from '../../bytes/environment.js';
import type { ByteSink } from '../../bytes/sink.js';
import { checkComplete } from '../../formats/completeness.js';
import { isRawFormat } from '../../formats/raw/target.js';
import { editObject, findVariant, writeObject } from '../../formats/writers.js';
import type { Draft } from '../../model/draft/draft.js';
import type { NativeHeader } from '../../model/native.js';
import type { ObjectFile } from '../../model/object-file.js';
import { changedAddress, changeSections } from './change-sections.js';
import { changeContents, compressDebugSections, dumpSections } from './contents.js';
import { convert } from './convert.js';
import type { CopyOptions } from './options.js';
import { selectSections } from './select-sections.js';
import { editSymbols } from './symbols.js';

export function copyObject(
  file: ObjectFile,
  sink: ByteSink,
  options: CopyOptions,
  { codecs }: Environment,
): void {
  const warn = (message: string) => options.warn?.(`${file.source.name}: ${message}`);
  checkComplete(file.native);
  const draft = editObject(file);
  const { outputTarget = draft.target.name } = options;
  const target = outputTarget === draft.target.name ? draft.target : findVariant(outputTarget);
  dumpSections(draft, options, codecs, warn);
  selectSections(draft, options);
  changeContents(draft, options, codecs);
  if (target !== draft.target) convert(draft, target, codecs);
  changeSections(draft, options, warn);
  if (!isRawFormat(target.format)) editSymbols(draft, options);
  compressDebugSections(draft, options, codecs);
  changeHeader(draft, options);
  writeObject(draft, sink, warn);
}

function changeHeader(draft: Draft, options: CopyOptions): void {
  const { startAddress, changeAddresses: by = 0n, headers = [] } = options;
  draft.startAddress = changedAddress(draft.startAddress, startAddress ?? { by });
  draft.debugOnly = options.strip === 'non-debug';
  const { format, name } = draft.target;
  for (const header of headers) {
    if (header.format !== (isRawFormat(format) ? 'raw' : format))
      throw draft.error('usage', `an option for ${header.format} output does not apply to ${name}`);
    draft.native = { ...draft.native, ...header } as NativeHeader;
  }
}
