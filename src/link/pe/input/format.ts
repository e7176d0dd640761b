/** What the shared input pass needs to know to find and read the inputs of a PE link. */
import type { ByteSource } from '../../../bytes/source.js';
import { MemorySource } from '../../../bytes/source.js';
import { CoffMachine, StorageClass } from '../../../formats/coff/constants.js';
import { coffVariant, readBigobjHeader, readFileHeader } from '../../../formats/coff/header.js';
import { coffArchitecture } from '../../../formats/coff/machines.js';
import type { CoffHeader } from '../../../formats/coff/native.js';
import { ANONYMOUS_HEADER, FILE_HEADER } from '../../../formats/coff/records.js';
import { readShortImport } from '../../../formats/coff/short-import.js';
import { findPeSignature, readPeHeaders } from '../../../formats/pe/headers.js';
import { readObjectResources } from '../../../formats/res/from-object.js';
import { isResFile, readResFile } from '../../../formats/res/res-file.js';
import type { Resource } from '../../../formats/res/resource.js';
import { HEAD_SIZE } from '../../../model/target.js';
import type { MemberOrigin } from '../../input-file.js';
import type { Arrival, InputFormat } from '../../input/format.js';
import { wrappedSymbols } from '../../input/wrap.js';
import type { InputMode } from '../../options.js';
import { SectionState } from '../../sections.js';
import type { SymbolId } from '../../symbols.js';
import type { PeLink } from '../state.js';
import { ComdatSelector } from './comdats.js';
import { DefinitionReader } from './definitions.js';
import { addDll, addImports } from './dll-imports.js';
import { CoffObject } from './object.js';
import { addSections } from './sections.js';
import { addSymbols } from './symbols.js';

export class PeInputFormat implements InputFormat {
  readonly libraryPaths: readonly string[];
  readonly targetName: string;
  readonly definitions: DefinitionReader;
  private readonly comdats: ComdatSelector;
  private readonly wrapped: ReadonlyMap<SymbolId, SymbolId> | undefined;

  constructor(private readonly pe: PeLink) {
    const { link, machine } = pe;
    this.libraryPaths = [machine.libraryPath];
    this.targetName = `pe-${coffArchitecture(machine.code).targetSuffix}`;
    this.definitions = new DefinitionReader(pe);
    this.comdats = new ComdatSelector(link);
    if (link.options.wrap.length > 0) this.wrapped = wrappedSymbols(link, pe.symbolPrefix);
  }

  get exportsGlobals(): boolean {
    return this.pe.isDll || this.pe.options.exportAllSymbols;
  }

  libraryFileNames(name: string, mode: InputMode): string[] {
    const archives = [`lib${name}.a`, `${name}.lib`, `lib${name}.lib`];
    if (mode.static || this.pe.isRelocatable) return archives;
    const { dllSearchPrefix } = this.pe.options;
    const prefixes = dllSearchPrefix === undefined ? ['lib', ''] : [dllSearchPrefix, 'lib', ''];
    return [
      `lib${name}.dll.a`,
      `${name}.dll.a`,
      ...archives,
      ...prefixes.map((prefix) => `${prefix}${name}.dll`),
    ];
  }

  accepts(source: ByteSource): boolean {
    const machine = machineOf(source);
    return machine === this.pe.machine.code || machine === CoffMachine.Unknown;
  }

  add(source: ByteSource, { member }: Arrival): void {
    const head = source.head(HEAD_SIZE);
    switch (coffVariant(head, source.size)) {
      case 'object':
        return this.addObject(source, readFileHeader(source, 0), member, this.wrapped);
      case 'bigobj':
        return this.addObject(source, readBigobjHeader(source), member, this.wrapped);
      case 'import': {
        const entry = readShortImport(source);
        return addImports(this.pe, source, [{ dll: entry.dll, entry }], member);
      }
      case 'anonymous':
        throw source.error(
          'unsupported',
          "holds Microsoft's intermediate code; compile it without /GL or /clr",
        );
      default:
        return isResFile(head)
          ? this.addResources(source, readResFile(source))
          : addDll(this.pe, source);
    }
  }

  addText(source: ByteSource): boolean {
    if (!/\.def$/i.test(source.name)) return false;
    this.definitions.readDefFile(source);
    return true;
  }

  /** Links an object that the linker made. `--wrap` does not apply to it. */
  addGenerated(name: string, bytes: Uint8Array): void {
    const source = new MemorySource(bytes, name);
    this.addObject(source, readFileHeader(source, 0));
  }

  private addObject(
    source: ByteSource,
    header: CoffHeader,
    member?: MemberOrigin,
    wrapped?: ReadonlyMap<SymbolId, SymbolId>,
  ): void {
    const { pe } = this;
    const object = new CoffObject(pe.link, source, header, member);
    pe.objects.push(object);
    const { directives, hasResources } = addSections(pe.link, object);
    if (isImportDescriptor(object)) {
      pe.link.sections.state.fill(
        SectionState.Ignored,
        object.firstSection,
        object.firstSection + object.sectionCount,
      );
    }
    this.comdats.select(object);
    addSymbols(pe, object, wrapped);
    for (const index of directives) this.definitions.readDirectives(object, index);
    if (hasResources) this.addResources(source, readObjectResources(object.reader));
  }

  private addResources({ name: file }: ByteSource, resources: readonly Resource[]): void {
    for (const resource of resources) this.pe.resources.push({ ...resource, file });
  }
}

/** The machine of any input that a PE link takes; `Unknown` if it suits them all. */
function machineOf(source: ByteSource): number | undefined {
  const head = source.head(HEAD_SIZE);
  const variant = coffVariant(head, source.size);
  if (variant === 'object') return FILE_HEADER.table(head).get(0, FILE_HEADER.fields.machine);
  if (variant) return ANONYMOUS_HEADER.table(head).get(0, ANONYMOUS_HEADER.fields.machine);
  const signature = findPeSignature(head, source);
  if (signature !== undefined) return readPeHeaders(source, signature).header.machine;
  return isResFile(head) ? CoffMachine.Unknown : undefined;
}

/**
 * A short import library has a descriptor for its DLL, which `--whole-archive` brings in. It names
 * sections that it does not have, and the linker makes its own.
 */
function isImportDescriptor({ reader: { symbols } }: CoffObject): boolean {
  const row = symbols.storageClass.lastIndexOf(StorageClass.Section);
  return row >= 0 && symbols.sectionNumber[row] === 0;
}
