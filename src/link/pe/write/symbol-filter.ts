import { cString, cStringEquals, hasPrefix } from '../../../bytes/names.js';
import { StorageClass } from '../../../formats/coff/constants.js';
import { retainedSymbols } from '../../symbols/retained.js';
import type { CoffObject } from '../input/object.js';
import type { PeLink } from '../state.js';

/** Which symbols the options leave in the output. */
export class SymbolFilter {
  readonly keepsSourceFiles: boolean;
  private readonly keepsLocals: boolean;
  /** What the compiler's own labels start with, if they are to go. */
  private readonly temporaryPrefix: string | undefined;
  private readonly retained: ReadonlySet<string> | undefined;

  constructor({ link, scripts, symbolPrefix }: PeLink) {
    const { strip, discardLocals, retainSymbolsFile } = link.options;
    this.keepsLocals = discardLocals !== 'all' && strip !== 'all';
    this.keepsSourceFiles = this.keepsLocals && !strip && retainSymbolsFile === undefined;
    if (discardLocals === 'temporary') this.temporaryPrefix = symbolPrefix === '' ? '.L' : 'L';
    this.retained = retainedSymbols(link, scripts);
  }

  /** Whether a local symbol is worth writing. One that only stands for its section is not. */
  keepsLocal({ reader, sectionNames }: CoffObject, row: number): boolean {
    const { symbols, sections } = reader;
    const { storageClass, sectionNumber, strings, nameOffset, value } = symbols;
    const isNamed =
      storageClass[row] === StorageClass.Static || storageClass[row] === StorageClass.Label;
    if (!this.keepsLocals || !isNamed || sectionNumber[row] <= 0 || symbols.definesSection(row))
      return false;
    if (this.temporaryPrefix && hasPrefix(strings, nameOffset[row], this.temporaryPrefix))
      return false;
    const mayBeSection = value[row] === 0 && hasPrefix(strings, nameOffset[row], '.');
    return (
      !mayBeSection ||
      !cStringEquals(sectionNames, sections.nameOffset[sectionNumber[row] - 1], symbols.name(row))
    );
  }

  /** Whether `--retain-symbols-file` allows the name at `start`. */
  retains(names: Uint8Array, start: number): boolean {
    return this.retained?.has(cString(names, start)) ?? true;
  }
}
