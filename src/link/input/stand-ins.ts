/** Inputs that are not objects to link, turned into objects so that no back end need know them. */
import type { Environment } from '../../bytes/environment.js';
import { MemorySource, type ByteSource } from '../../bytes/source.js';
import { binaryTarget } from '../../formats/raw/target.js';
import { createObject, editObject, encodeObject, findVariant } from '../../formats/writers.js';
import type { Draft } from '../../model/draft/draft.js';
import { SymbolFlag } from '../../model/flags.js';
import type { ObjectFile } from '../../model/object-file.js';
import { COMMON_SECTION, UNDEFINED_SECTION } from '../../model/section.js';

/** An object for `targetName` that `build` fills, under the name of the file that it stands for. */
export function standIn(
  original: ByteSource,
  targetName: string,
  build: (draft: Draft) => void,
): ByteSource {
  const draft = createObject(targetName);
  build(draft);
  return new MemorySource(encodeObject(draft), original.name);
}

/** `-b binary`: the file's bytes in `.data`, with symbols for their start, end and size. */
export function dataObject(
  source: ByteSource,
  targetName: string,
  environment: Environment,
): ByteSource {
  const draft = editObject(binaryTarget.read(source, environment));
  draft.retarget(findVariant(targetName));
  return new MemorySource(encodeObject(draft), source.name);
}

/** `-R`: each global symbol that the file defines, as an absolute one. */
export function symbolsObject(file: ObjectFile, targetName: string): ByteSource {
  return standIn(file.source, targetName, (draft) => {
    for (const { name, section, address, flags, size } of file.symbols) {
      if (flags & SymbolFlag.Local || section === UNDEFINED_SECTION || section === COMMON_SECTION)
        continue;
      if (flags & SymbolFlag.Debugging) continue;
      const binding = flags & SymbolFlag.Weak ? 'weak' : 'global';
      draft.addSymbol(name, { section: 'absolute', value: address, size, binding });
    }
  });
}
