/** `--implib`: the members of an import library. */
import { baseName } from '../bytes/paths.js';
import type { NewMember } from '../formats/archive/write/members.js';
import { ImportType } from '../formats/coff/short-import.js';
import { symbolFor } from '../formats/def/decoration.js';
import { defaultSymbolPrefix } from '../formats/implib/imports.js';
import { importLibraryMembers } from '../formats/implib/library.js';
import { ObjkitError } from '../bytes/error.js';
import { Assembly } from './assembly/assembly.js';
import { assemble } from './assembly/object.js';
import { markerSymbol } from './imports/markers.js';
import type { WineModule } from './module/module.js';
import { linkName } from './spec/decoration.js';
import { isImportedByOrdinal, type SpecEntry } from './spec/spec.js';

type Importable = SpecEntry & { readonly name: string };

export function importMembers(module: WineModule): NewMember[] {
  const entries = module.spec.entries.filter(
    (entry): entry is Importable =>
      entry.name !== undefined &&
      entry.type !== 'stub' &&
      !entry.win16 &&
      !entry.flags.has('private'),
  );
  return module.target.format === 'elf'
    ? winelibMembers(module, entries)
    : peMembers(module, entries);
}

/** Data cannot be imported, and neither can a name that no ELF compiler would refer to. */
function winelibMembers({ fileName: dll, target }: WineModule, entries: Importable[]): NewMember[] {
  const functions = entries.filter(({ type, name }) => type !== 'extern' && !/[?@]/.test(name));
  return functions.map((entry) => {
    const { name, ordinal } = entry;
    const marker = markerSymbol({ dll, name, ordinal, byOrdinal: isImportedByOrdinal(entry) });
    const assembly = new Assembly(target);
    assembly.section('.text').align().label(name, 'hidden').pointer({ symbol: marker });
    assembly.section('.note.GNU-stack');
    return {
      name: `${baseName(dll).replace(/\.dll$/, '')}-${ordinal}.o`,
      contents: assemble(assembly),
    };
  });
}

function peMembers({ fileName, target, options }: WineModule, entries: Importable[]): NewMember[] {
  const { machine } = target;
  if (machine !== 'x86-64' && machine !== 'i386') {
    throw new ObjkitError('unsupported', `cannot generate code for ${machine}`);
  }
  const { output = fileName } = options;
  return importLibraryMembers({
    dll: fileName,
    machine,
    label: baseName(output),
    delayed: output.endsWith('.delay.a'),
    entries: entries.map((entry) => ({
      symbol: symbolFor(linkName(entry.name, entry, target), defaultSymbolPrefix(machine)),
      importName: isImportedByOrdinal(entry) ? undefined : entry.name,
      ordinalOrHint: entry.ordinal,
      type: entry.type === 'extern' ? ImportType.Data : ImportType.Code,
    })),
  });
}
