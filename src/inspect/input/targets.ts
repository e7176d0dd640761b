/** The targets that can be read, under GNU's names: what `-b` takes and `objdump -i` lists. */
import type { Endianness } from '../../bytes/arrays.js';
import type { Environment } from '../../bytes/environment.js';
import type { ByteSource } from '../../bytes/source.js';
import type { Archive } from '../../formats/archive/archive.js';
import { COFF_ARCHITECTURES, objectTargetName } from '../../formats/coff/machines.js';
import { ElfFile } from '../../formats/elf/file.js';
import { allElfMachines, genericMachine } from '../../formats/elf/machines.js';
import { RAW_TARGETS } from '../../formats/raw/target.js';
import { readBinary } from '../../formats/registry.js';
import type { Machine, ObjectFile } from '../../model/object-file.js';
import { SymbolTable } from '../../model/symbol.js';
import { HEAD_SIZE } from '../../model/target.js';

interface TargetSummary {
  /** Nothing for a format that is only bytes. */
  readonly endianness?: Endianness;
  /** The processor family; nothing for a target that suits any. */
  readonly family?: string;
}

/** The families that GNU calls by one of their members' names. */
const FAMILIES: Partial<Record<string, string>> = {
  'x86-64': 'i386',
  powerpc: 'powerpc:common64',
  powerpc64: 'powerpc:common64',
  s390: 's390:64-bit',
  hppa: 'hppa1.0',
  ia64: 'ia64-elf64',
};

function summarise({ name, endianness }: Machine): TargetSummary {
  return { endianness, family: name === 'unknown' ? undefined : (FAMILIES[name] ?? name) };
}

export function readableTargets(): Map<string, TargetSummary> {
  const targets = new Map(
    allElfMachines().map(({ targetName, machine }) => [targetName, summarise(machine)]),
  );
  for (const architecture of COFF_ARCHITECTURES) {
    const objects = [false, true].map((bigobj) => objectTargetName(architecture, bigobj));
    for (const name of [`pei-${architecture.targetSuffix}`, ...objects]) {
      targets.set(name, summarise(architecture.machine));
    }
  }
  for (const { format } of RAW_TARGETS) targets.set(format, {});
  return targets;
}

/** As in GNU's tools, a target that does not fit the file gives way to one that does. */
export function readAs(
  source: ByteSource,
  environment: Environment,
  target: string,
): ObjectFile | Archive {
  const raw = RAW_TARGETS.find(({ format }) => format === target);
  if (raw?.recognize(source.head(HEAD_SIZE), source))
    return withoutMadeUpSymbols(raw.read(source, environment));
  const binary = readBinary(source, environment);
  if (!(binary instanceof ElfFile)) return binary;
  const generic = genericMachine(binary.native.reader);
  return generic.targetName === target ? new ElfFile(source, environment, generic) : binary;
}

/** A flat binary's `_binary_…` symbols are for objcopy and ld: GNU's listings do not show them. */
function withoutMadeUpSymbols(file: ObjectFile): ObjectFile {
  return file.format === 'binary' ? { ...file, symbols: SymbolTable.empty(file.sections) } : file;
}
