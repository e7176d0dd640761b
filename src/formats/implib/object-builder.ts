/**
 * Builds the objects that hold imports. The linker gathers their sections by name, and the import
 * tables result: `.idata$2` has the descriptors, `$4` the lookup tables, `$5` the address tables,
 * `$6` the hints and names, and `$7` the DLLs' names.
 */
import { i386ImportThunks } from '../../arch/i386/import-thunks.js';
import type { ImportThunks, ThunkInstruction, ThunkTarget } from '../../arch/import-thunks.js';
import { amd64ImportThunks } from '../../arch/x86-64/import-thunks.js';
import type { Field } from '../../bytes/record.js';
import { ByteWriter } from '../../bytes/writer.js';
import type { Draft } from '../../model/draft/draft.js';
import type { DraftSection, SectionKind } from '../../model/draft/section.js';
import type { DraftSymbol } from '../../model/draft/symbol.js';
import { ImportType } from '../coff/short-import.js';
import { RVA_SIZE } from '../pe/constants.js';
import { IMPORT_DESCRIPTOR } from '../pe/records.js';
import { createObject, encodeObject } from '../writers.js';
import { slotSymbol, type ImportEntry, type ImportMachine } from './imports.js';

const THUNKS: Record<ImportMachine, ImportThunks> = {
  'x86-64': amd64ImportThunks,
  i386: i386ImportThunks,
};

const OPERAND_SIZE = 4;
const HINT_ALIGNMENT = 2;
const THUNK_ALIGNMENT = 4;

/** A place that a relocation can refer to. */
export interface Referent {
  readonly symbol: DraftSymbol;
  readonly addend?: number;
}

export class ImportObjectBuilder {
  readonly draft: Draft;
  readonly thunks: ImportThunks;
  readonly pointerSize: number;

  constructor(machine: ImportMachine) {
    this.draft = createObject({ format: 'coff', machine });
    this.thunks = THUNKS[machine];
    this.pointerSize = this.draft.target.machine.bits / 8;
  }

  /** The section of this name, which is added on first use. */
  section(name: string, kind: SectionKind = 'data', alignment = RVA_SIZE): DraftSection {
    return this.draft.findSection(name) ?? this.draft.addSection(name, { kind, alignment });
  }

  get code(): DraftSection {
    return this.section('.text', 'code', THUNK_ALIGNMENT);
  }

  get lookupTable(): DraftSection {
    return this.section('.idata$4', 'data', this.pointerSize);
  }

  get addressTable(): DraftSection {
    return this.section('.idata$5', 'data', this.pointerSize);
  }

  /** Where the next bytes of a section will go, or the place at `offset`. */
  placeIn(section: DraftSection, offset = section.size): Referent {
    return { symbol: this.draft.sectionSymbol(section), addend: offset };
  }

  /** Appends a record, in which the given fields are to hold the RVAs of their targets. */
  appendRvas(section: DraftSection, record: Uint8Array, fields: [Field, Referent][]): number {
    const start = section.append(record, RVA_SIZE);
    for (const [{ offset }, target] of fields) {
      section.addRelocation({ offset: start + offset, type: 'rva32', ...target });
    }
    return start;
  }

  appendPointer(section: DraftSection, value = 0n): number {
    const bytes = new ByteWriter().u64(value).finish().subarray(0, this.pointerSize);
    return section.append(bytes, this.pointerSize);
  }

  appendCode(
    instructions: readonly ThunkInstruction[],
    targets: Partial<Record<ThunkTarget, Referent>>,
  ): void {
    const { code } = this;
    for (const instruction of instructions) {
      code.append(instruction.code);
      if (!instruction.operand) continue;
      const [role, type] = instruction.operand;
      const { symbol, addend = 0 } = targets[role] ?? {};
      const offset = code.append(new Uint8Array(OPERAND_SIZE));
      code.addRelocation({
        offset,
        symbol,
        type,
        addend: type === 'pc32' ? addend - OPERAND_SIZE : addend,
      });
    }
  }

  /** Adds the descriptor of a DLL whose tables start here, and returns its offset. */
  addDescriptor(dllName: Referent): number {
    const { originalFirstThunk, name, firstThunk } = IMPORT_DESCRIPTOR.fields;
    return this.appendRvas(this.section('.idata$2'), new Uint8Array(IMPORT_DESCRIPTOR.size), [
      [originalFirstThunk, this.placeIn(this.lookupTable)],
      [name, dllName],
      [firstThunk, this.placeIn(this.addressTable)],
    ]);
  }

  /** Adds a DLL's name, and returns its offset in `.idata$7`. */
  addDllName(dll: string): number {
    const name = new ByteWriter();
    name.cString(dll);
    return this.section('.idata$7').append(name.align(RVA_SIZE).finish());
  }

  /** Ends a DLL's lookup and address tables. */
  endTables(): void {
    this.appendPointer(this.lookupTable);
    this.appendPointer(this.addressTable);
  }

  /** Adds an import's entries in both tables, with its symbols and its thunk. */
  addImport(entry: ImportEntry): void {
    this.addSymbols(entry, this.addressTable);
    this.addLookupEntries(entry, [this.lookupTable, this.addressTable], '.idata$6');
  }

  /** Defines the symbols and the thunk of an import whose slot comes next in `section`. */
  addSymbols(entry: ImportEntry, section: DraftSection): Referent {
    const { draft } = this;
    const value = section.size;
    const binding = entry.hasLocalSlot ? 'local' : 'global';
    const slot = { symbol: draft.addSymbol(slotSymbol(entry), { section, value, binding }) };
    const aliases = [...(entry.slotAliases ?? [])];
    if (entry.type === ImportType.Const) aliases.push(entry.symbol);
    for (const alias of aliases) draft.addSymbol(alias, { section, value });
    if (entry.type === ImportType.Code) {
      const start = this.code.append([], THUNK_ALIGNMENT);
      draft.addSymbol(entry.symbol, { section: this.code, value: start });
      this.appendCode(this.thunks.jump, { slot });
    }
    return slot;
  }

  /** Appends an import's ordinal to each table, or else the RVA of its name in `namesSection`. */
  addLookupEntries(
    { importName, ordinalOrHint }: ImportEntry,
    tables: DraftSection[],
    namesSection: string,
  ): void {
    if (importName === undefined) {
      const byOrdinal = 1n << BigInt(8 * this.pointerSize - 1);
      for (const table of tables) this.appendPointer(table, byOrdinal | BigInt(ordinalOrHint));
      return;
    }
    const offsets = tables.map((table) => this.appendPointer(table));
    const names = this.section(namesSection, 'data', HINT_ALIGNMENT);
    const hintAndName = new ByteWriter().u16(ordinalOrHint);
    hintAndName.cString(importName);
    const name = this.placeIn(names, names.append(hintAndName.align(HINT_ALIGNMENT).finish()));
    tables.forEach((table, at) =>
      table.addRelocation({ offset: offsets[at], type: 'rva32', ...name }),
    );
  }

  encode(): Uint8Array {
    return encodeObject(this.draft);
  }
}
