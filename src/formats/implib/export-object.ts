/** The object that holds a module's export directory, in `.edata`. */
import { compareCStrings } from '../../bytes/names.js';
import { ByteWriter } from '../../bytes/writer.js';
import { RVA_SIZE } from '../pe/constants.js';
import { EXPORT_DIRECTORY } from '../pe/records.js';
import { createObject, encodeObject } from '../writers.js';
import type { ImportMachine } from './imports.js';

/** One entry of the export address table, with one of its names. */
export interface ExportEntry {
  /** Nothing for an export by ordinal only. */
  readonly name?: string;
  readonly ordinal: number;
  /** The symbol that it stands for, or the `module.name` that it forwards to. */
  readonly target: string;
  readonly isForwarder: boolean;
}

export interface ExportTable {
  /** The module's file name. */
  readonly module: string;
  readonly machine: ImportMachine;
  /** Those that share an ordinal must share a target. */
  readonly entries: readonly ExportEntry[];
  readonly timestamp?: number;
}

const ORDINAL_SIZE = 2;

export function exportObject({ module, machine, entries, timestamp = 0 }: ExportTable): Uint8Array {
  const draft = createObject({ format: 'coff', machine });
  const section = draft.addSection('.edata', { kind: 'rodata', alignment: RVA_SIZE });
  const strings = new ByteWriter();
  strings.cString(module);
  const names = sortedNames(entries, strings);
  const directory = { ...layOut(entries, names.length), timeDateStamp: timestamp };
  const { addressOfFunctions, addressOfNames, ordinalBase, name: stringsStart } = directory;
  const pointInside = (offset: number, addend: number) =>
    section.addRelocation({ offset, type: 'rva32', symbol: draft.sectionSymbol(section), addend });

  for (const field of [
    'name',
    'addressOfFunctions',
    'addressOfNames',
    'addressOfNameOrdinals',
  ] as const) {
    pointInside(EXPORT_DIRECTORY.fields[field].offset, directory[field]);
  }
  for (const [ordinal, { target, isForwarder }] of new Map(
    entries.map((each) => [each.ordinal, each]),
  )) {
    const offset = addressOfFunctions + (ordinal - ordinalBase) * RVA_SIZE;
    if (isForwarder) pointInside(offset, stringsStart + strings.cString(target));
    else section.addRelocation({ offset, type: 'rva32', symbol: draft.addSymbol(target) });
  }
  names.forEach(({ at }, row) => pointInside(addressOfNames + row * RVA_SIZE, stringsStart + at));

  const contents = new ByteWriter().record(EXPORT_DIRECTORY, directory);
  contents.zeros(directory.addressOfNameOrdinals - contents.length);
  for (const { ordinal } of names) contents.u16(ordinal - ordinalBase);
  section.contents = contents.bytes(strings.finish()).finish();
  return encodeObject(draft);
}

/** Adds the names to `strings`. The loader bisects them, so they go in the order of their bytes. */
function sortedNames(entries: readonly ExportEntry[], strings: ByteWriter) {
  const ordinals = new Map<string, number>();
  for (const { name, ordinal } of entries) if (name !== undefined) ordinals.set(name, ordinal);
  const names = [...ordinals].map(([name, ordinal]) => ({ at: strings.cString(name), ordinal }));
  const bytes = strings.finish();
  return names.sort((a, b) => compareCStrings(bytes, a.at, b.at));
}

/** The directory, with offsets in the section for its addresses. The strings come last. */
function layOut(entries: readonly ExportEntry[], numberOfNames: number) {
  const ordinalBase = entries.reduce(
    (low, { ordinal }) => Math.min(low, ordinal),
    entries[0]?.ordinal ?? 1,
  );
  const numberOfFunctions = entries.reduce(
    (count, { ordinal }) => Math.max(count, ordinal - ordinalBase + 1),
    0,
  );
  const addressOfFunctions = EXPORT_DIRECTORY.size;
  const addressOfNames = addressOfFunctions + numberOfFunctions * RVA_SIZE;
  const addressOfNameOrdinals = addressOfNames + numberOfNames * RVA_SIZE;
  return {
    characteristics: 0,
    majorVersion: 0,
    minorVersion: 0,
    name: addressOfNameOrdinals + numberOfNames * ORDINAL_SIZE,
    ordinalBase,
    numberOfFunctions,
    numberOfNames,
    addressOfFunctions,
    addressOfNames,
    addressOfNameOrdinals,
  };
}
