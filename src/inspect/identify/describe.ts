/** Identifies one file, from its headers and the fewest tables that will do. */
import type { Environment } from '../../bytes/environment.js';
import { attempt } from '../../bytes/error.js';
import { hasPrefix } from '../../bytes/names.js';
import type { ByteSource } from '../../bytes/source.js';
import { Archive, isArchive } from '../../formats/archive/archive.js';
import { FileCharacteristic } from '../../formats/coff/constants.js';
import { coffTarget } from '../../formats/coff/target.js';
import { checkElf, checkImage } from '../../formats/completeness.js';
import { ET, SHT } from '../../formats/elf/constants.js';
import { openAsLoaded, readDynamicSymbols } from '../../formats/elf/loaded.js';
import { describeMachine } from '../../formats/elf/machines.js';
import { ElfReader } from '../../formats/elf/reader.js';
import { elfTarget } from '../../formats/elf/target.js';
import { Directory } from '../../formats/pe/constants.js';
import type { Machine } from '../../model/object-file.js';
import { HEAD_SIZE } from '../../model/target.js';
import type { Identity } from './identity.js';
import { elfKind, isAnyCpu, openImage, notPeError, winelibOf, type LoadedImage } from './images.js';
import { elfNames, isNodeAddon, NO_NAMES, peNames, pluginOf, type TellingNames } from './roles.js';

/** What ends a signed Linux kernel module. */
const MODULE_SIGNATURE = '~Module signature appended~\n';
/** An archive with no object among so many members holds something else, as a .deb does. */
const MOST_MEMBERS_TRIED = 16;

/** What a format's reader finds out. A trait that is left out is false. */
type Traits = Pick<Identity, 'format' | 'kind' | 'stripped'> &
  Partial<Pick<Identity, 'signed' | 'dotnet' | 'anyCpu' | 'wineBuiltin' | 'winelib'>> & {
    readonly machine: Machine;
    readonly names?: TellingNames;
  };

/** How to examine a file. */
interface Examination {
  readonly environment: Environment;
  /** Whether to make sure that it is whole, even in the parts that no loader reads. */
  readonly isThorough: boolean;
}

/** Nothing for a file that is no binary. Throws for a damaged or 16-bit one. */
export function describeBinary(
  source: ByteSource,
  realPath: string,
  how: Examination,
): Identity | undefined {
  const isLibrary = isArchive(source.head(HEAD_SIZE));
  const found = isLibrary ? examineArchive(source, how) : examine(source, how);
  if (!found) return undefined;
  const { format, kind, machine, stripped, names = NO_NAMES } = found;
  const {
    signed = false,
    dotnet = false,
    anyCpu = false,
    wineBuiltin = false,
    winelib = false,
  } = found;
  return {
    path: source.name,
    format,
    kind,
    machine: machine.name,
    bits: machine.bits,
    endianness: machine.endianness,
    stripped,
    signed,
    dotnet,
    anyCpu,
    wineBuiltin,
    winelib,
    nodeAddon: isNodeAddon(names),
    ...pluginOf([source.name, realPath], names),
  };
}

function examine(source: ByteSource, how: Examination): Traits | undefined {
  const head = source.head(HEAD_SIZE);
  if (elfTarget.recognize(head, source)) return examineElf(source, how);
  const pe = openImage(source);
  if (pe && how.isThorough) checkImage(pe.image, pe.header);
  if (pe) return examinePe(source, pe);
  if (coffTarget.recognize(head, source)) return examineCoff(source, how.environment);
  if (hasPrefix(head, 0, 'MZ') && head.includes(0)) throw notPeError(source, 'unsupported');
  return undefined;
}

function examineElf(source: ByteSource, { environment, isThorough }: Examination): Traits {
  const plain = new ElfReader(source);
  if (isThorough) checkElf(plain);
  const { type } = plain.header;
  const reader = type === ET.DYN || type === ET.EXEC ? openAsLoaded(source) : plain;
  const kind = elfKind(reader);
  const symbols = kind === 'shared' ? readDynamicSymbols(reader) : undefined;
  const winelib = symbols && winelibOf(source, symbols, environment);
  const isWinelibProgram = winelib && !(winelib.header.characteristics & FileCharacteristic.Dll);
  const signatureAt = source.size - MODULE_SIGNATURE.length;
  return {
    format: 'elf',
    kind,
    machine: describeMachine(reader).machine,
    stripped: reader.findSection(SHT.SYMTAB) === 0,
    signed:
      type === ET.REL &&
      hasPrefix(source.read(signatureAt, MODULE_SIGNATURE.length), 0, MODULE_SIGNATURE),
    winelib: winelib !== undefined,
    names: isWinelibProgram
      ? undefined
      : winelib
        ? peNames(winelib, source.name)
        : symbols && elfNames(symbols),
  };
}

function examinePe(source: ByteSource, { image, machine }: LoadedImage): Traits {
  const kind = image.header.characteristics & FileCharacteristic.Dll ? 'shared' : 'executable';
  const signature = image.dataDirectories[Directory.Certificate];
  return {
    format: 'pe',
    kind,
    machine,
    stripped: image.header.numberOfSymbols === 0,
    signed:
      signature.rva !== 0 && signature.size > 0 && source.contains(signature.rva, signature.size),
    dotnet: image.clr !== undefined,
    anyCpu: isAnyCpu({ image, machine }),
    wineBuiltin: image.wineMark !== undefined,
    names: kind === 'shared' ? peNames(image, source.name) : undefined,
  };
}

/** Two bytes are all the magic that COFF has, so a file that does not read as one is likely data. */
function examineCoff(source: ByteSource, environment: Environment): Traits | undefined {
  const read = (): Traits | undefined => {
    const { sections, symbols, kind, machine } = coffTarget.read(source, environment);
    if (sections.length + symbols.length === 0) return undefined;
    return { format: 'coff', kind, machine, stripped: symbols.length === 0 };
  };
  return attempt(read, (error) => {
    if (/\.(o|obj)$/i.test(source.name)) throw error;
    return undefined;
  });
}

function examineArchive(source: ByteSource, how: Examination): Traits | undefined {
  const archive = new Archive(source, how.environment.files);
  if (how.isThorough && !archive.thin) for (const member of archive) member.open();
  let tried = 0;
  for (const member of archive) {
    const found = examine(member.open(), how);
    if (found)
      return {
        format: found.format,
        kind: 'archive',
        machine: found.machine,
        stripped: found.stripped,
      };
    if (++tried === MOST_MEMBERS_TRIED) break;
  }
  return undefined;
}
