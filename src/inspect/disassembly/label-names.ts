import { viewOf } from '../../bytes/arrays.js';
import type { Printer } from '../../bytes/printer.js';
import { ByteWriter } from '../../bytes/writer.js';
import { fullVersionSuffix } from '../symbols/versions.js';
import { NOT_SPELT, type Label } from './labels.js';

const [FIRST_PRINTABLE, LAST_PRINTABLE] = [0x20, 0x7e];

/** How names are shown. */
export interface Spelling {
  /** Unset if names stay mangled. */
  readonly demangled: ((name: string) => string) | undefined;
  /** Makes a name from the file fit to print. It leaves printable ASCII as it is. */
  readonly sanitized: (name: string) => string;
}

/** The labels' names with their versions. Every branch prints one, so each is spelt once, as bytes. */
export class LabelNames {
  private readonly texts = new ByteWriter();
  private strings?: { readonly bytes: Uint8Array; readonly view: DataView };

  constructor(private readonly spelling: Spelling) {}

  print(out: Printer, label: Label): void {
    if (label.textStart === NOT_SPELT) this.spell(label);
    out.range(this.texts.view, label.textStart, label.textEnd);
  }

  /** Without its version, and as the file has it if names stay mangled. */
  demangled({ symbol: { name } }: Label): string {
    return this.spelling.demangled?.(name) ?? name;
  }

  private spell(label: Label): void {
    const { texts } = this;
    const { demangled, sanitized } = this.spelling;
    const suffix = fullVersionSuffix(label.table, label.row);
    label.textStart = texts.length;
    const isCopied = !demangled && this.copyPlainName(label);
    texts.text(sanitized(isCopied ? suffix : this.demangled(label) + suffix));
    label.textEnd = texts.length;
  }

  /** A name that is all printable ASCII, as nearly all are, need not become a string. */
  private copyPlainName({ table, row }: Label): boolean {
    const { strings, nameOffset } = table.columns;
    let end = nameOffset[row];
    while (strings[end] >= FIRST_PRINTABLE && strings[end] <= LAST_PRINTABLE) end++;
    if (strings[end] !== 0) return false;
    if (this.strings?.bytes !== strings) this.strings = { bytes: strings, view: viewOf(strings) };
    this.texts.range(this.strings.view, nameOffset[row], end);
    return true;
  }
}
