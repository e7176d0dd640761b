/** The notes that the linker writes: properties, the stack's permissions, the build id, and its own name. */
import { NO_BYTES } from '../../../bytes/arrays.js';
import { encodeName } from '../../../bytes/names.js';
import { VERSION } from '../../../bytes/version.js';
import { NT_GNU, SHF, SHT } from '../../../formats/elf/constants.js';
import { encodeNote, type ElfNote } from '../../../formats/elf/notes.js';
import type { SectionId } from '../../sections.js';
import { buildIdSize } from '../../write/build-id.js';
import type { ElfLink } from '../state.js';
import { propertyNote } from './properties.js';
import type { SyntheticSections } from './synthetic.js';

const COMMENT = '.comment';
const NT_FDO_PACKAGING_METADATA = 0xcafe1a7e;

/** Returns the section of the build id, which is its last bytes and is filled in last of all. */
export function addNotes(
  elf: ElfLink,
  synthetic: SyntheticSections,
  properties: ReadonlyMap<number, number>,
): SectionId | undefined {
  const { records, wordSize, options, link } = elf;
  const addNote = (name: string, note: ElfNote, alignment = 4) => {
    const section = synthetic.add(name, SHT.NOTE, SHF.ALLOC, alignment);
    synthetic.provideBytes(section, encodeNote(records, note, alignment));
    return section;
  };
  const comment = synthetic.add(COMMENT, SHT.PROGBITS, SHF.MERGE | SHF.STRINGS, 1, {
    entrySize: 1,
  });
  synthetic.provideBytes(comment, encodeName(`Linker: objkit ${VERSION}\0`));
  // An object says in a section what a linked file says in a program header.
  const stack = elf.isRelocatable ? chooseStack(elf, false) : undefined;
  if (stack)
    synthetic.provideBytes(
      synthetic.add('.note.GNU-stack', SHT.PROGBITS, stack.executable ? SHF.EXECINSTR : 0, 1),
      NO_BYTES,
    );
  if (properties.size > 0) addNote('.note.gnu.property', propertyNote(elf, properties), wordSize);
  if (options.packageMetadata) {
    addNote('.note.package', {
      owner: 'FDO',
      type: NT_FDO_PACKAGING_METADATA,
      description: encodeName(`${options.packageMetadata}\0`),
    });
  }
  if (link.options.buildId === undefined) return undefined;
  const description = new Uint8Array(buildIdSize(link.options.buildId));
  return addNote('.note.gnu.build-id', { owner: 'GNU', type: NT_GNU.BUILD_ID, description });
}

/** A script may gather every input's `.comment` into loaded bytes, where ours has no business. */
export function confineComment(
  { link: { sections, outputs } }: ElfLink,
  synthetic: SyntheticSections,
): void {
  for (const section of synthetic.fills.keys()) {
    if (!sections.hasName(section, COMMENT) || !sections.isLive(section)) continue;
    if (outputs[sections.output[section]]?.name !== COMMENT) synthetic.withdraw(section);
  }
}

/** What the output says of its stack; nothing, for a bare-metal link in which nobody has a view. */
export function chooseStack(
  elf: ElfLink,
  hasCustomScript: boolean,
): { executable: boolean; size: number } | undefined {
  const { executableStack, stackSize, warnExecutableStack } = elf.options;
  const asking = elf.objects.find(({ needsExecutableStack }) => needsExecutableStack);
  if (asking && executableStack === undefined && warnExecutableStack && !elf.isRelocatable) {
    elf.link.diagnostics.warn(
      `${asking.source.name}: requires executable stack (because the .note.GNU-stack section is executable)`,
    );
  }
  const isStated =
    executableStack !== undefined ||
    stackSize > 0 ||
    elf.objects.some((object) => object.needsExecutableStack !== undefined);
  if (!isStated && (elf.isRelocatable || (hasCustomScript && !elf.isDynamic))) return undefined;
  return { executable: executableStack ?? asking !== undefined, size: stackSize };
}
