/** Which of the link's symbols go in an image's symbol table, and with what values. */
import { TWO_TO_32 } from '../../../bytes/numbers.js';
import { SectionNumber, StorageClass } from '../../../formats/coff/constants.js';
import { NO_OUTPUT } from '../../sections.js';
import { SymbolState, type SymbolId } from '../../symbols.js';
import type { CoffObject } from '../input/object.js';
import { PeFlag } from '../state.js';
import type { Image } from './image.js';
import { SymbolFilter } from './symbol-filter.js';
import type { SymbolTable } from './symbol-table.js';

/** Adds each object's symbols after the name of its source, and then those that the linker defined. */
export function addImageSymbols(image: Image, table: SymbolTable): void {
  const { link, objects } = image.pe;
  if (link.options.strip === 'all') return;
  const writer = new ImageSymbols(image, table);
  for (const object of objects) writer.addObject(object);
  const { names, name, flags } = link.symbols;
  for (const symbol of link.symbols.globals()) {
    if (!(flags[symbol] & PeFlag.AutoImported))
      writer.add(symbol, names.bytes, names.starts[name[symbol]], 0, StorageClass.External);
  }
}

class ImageSymbols {
  private readonly filter: SymbolFilter;
  private readonly written: Uint8Array;

  constructor(
    private readonly image: Image,
    private readonly table: SymbolTable,
  ) {
    const { link } = image.pe;
    this.filter = new SymbolFilter(image.pe);
    this.written = new Uint8Array(link.symbols.count);
  }

  addObject(object: CoffObject): void {
    const { symbols } = this.image.pe.link;
    const { count, strings, nameOffset, storageClass, type } = object.reader.symbols;
    for (let row = 0; row < count; row++) {
      const symbol = object.symbols[row];
      if (symbols.isGlobal(symbol)) {
        const isOwn = symbols.file[symbol] === object.id && symbols.index[symbol] === row;
        if (isOwn && !symbols.has(symbol, PeFlag.Substituted))
          this.add(symbol, strings, nameOffset[row], type[row], StorageClass.External);
      } else if (storageClass[row] === StorageClass.File) {
        if (this.filter.keepsSourceFiles) this.table.addSourceFile(strings, nameOffset[row]);
      } else if (this.filter.keepsLocal(object, row)) {
        this.add(symbol, strings, nameOffset[row], type[row], storageClass[row]);
      }
    }
  }

  /** Adds a symbol if it is in the image, and its value fits the 32 bits that a record has. */
  add(
    symbol: SymbolId,
    names: Uint8Array,
    start: number,
    type: number,
    storageClass: StorageClass,
  ): void {
    const { image } = this;
    const { state, section } = image.pe.link.symbols;
    if (this.written[symbol] !== 0 || state[symbol] !== SymbolState.Defined) return;
    this.written[symbol] = 1;
    const output = image.outputOf(symbol);
    if ((output === NO_OUTPUT && section[symbol] >= 0) || !this.filter.retains(names, start))
      return;
    const number = output === NO_OUTPUT ? 0 : image.numbers[output];
    const value =
      image.addresses.symbol[symbol] - (number === 0 ? 0 : image.outputAddresses[output]);
    if (value >= 0 && value < TWO_TO_32)
      this.table.add(names, start, value, number || SectionNumber.Absolute, type, storageClass);
  }
}
