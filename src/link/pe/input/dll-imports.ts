/** Imports that come without an object. The linker makes tables for those that get used. */
import { NO_BYTES } from '../../../bytes/arrays.js';
import type { ByteSource } from '../../../bytes/source.js';
import { ImportType } from '../../../formats/coff/short-import.js';
import { definitionOfDll } from '../../../formats/implib/from-dll.js';
import { importsOf, slotSymbol } from '../../../formats/implib/imports.js';
import type { MemberOrigin } from '../../input-file.js';
import { SymbolState } from '../../symbols.js';
import type { DllImport, PeLink } from '../state.js';

/** Adds a file that offers `imports`. Like a shared library's, they yield to any definition. */
export function addImports(
  pe: PeLink,
  source: ByteSource,
  imports: readonly DllImport[],
  member?: MemberOrigin,
): void {
  const { files, symbols } = pe.link;
  const id = files.length;
  const offered = imports.flatMap((offer) => {
    const { entry } = offer;
    const names =
      entry.type === ImportType.Data ? [slotSymbol(entry)] : [slotSymbol(entry), entry.symbol];
    return names.map((name) => {
      const symbol = symbols.internText(name);
      if (symbols.state[symbol] !== SymbolState.Undefined) return symbol;
      symbols.state[symbol] = SymbolState.Shared;
      symbols.file[symbol] = id;
      pe.imports.set(symbol, offer);
      return symbol;
    });
  });
  files.push({
    id,
    kind: 'shared',
    source,
    member,
    sectionNames: NO_BYTES,
    symbols: Int32Array.from(offered),
  });
}

/** Links against a DLL itself, in place of its import library. */
export function addDll(pe: PeLink, source: ByteSource): void {
  const { name: dll, exports } = definitionOfDll(source);
  const entries = importsOf(
    exports.filter(({ noName }) => !noName),
    pe.symbolPrefix,
  );
  addImports(
    pe,
    source,
    entries.map((entry) => ({ dll, entry })),
  );
}
