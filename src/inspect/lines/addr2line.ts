/** What addr2line reads and prints. */

import type { Environment } from '../../bytes/environment.js';
import type { ObjkitError } from '../../bytes/error.js';
import { lazy } from '../../bytes/lazy.js';
import { hex, parseCInteger } from '../../bytes/numbers.js';
import { baseName } from '../../bytes/paths.js';
import type { LineFinder } from '../../debug/line-finder.js';
import type { SourceFrame, SourceLocation } from '../../debug/location.js';
import { demangleSymbol } from '../../demangle/demangle.js';
import type { DemangleStyle } from '../../demangle/options.js';
import { SectionFlag } from '../../model/flags.js';
import type { ObjectFile } from '../../model/object-file.js';
import type { ASection } from '../../model/section.js';
import type { SymbolTable } from '../../model/symbol.js';
import { createLineFinder } from './find-lines.js';

/** A word of hex letters is a number, unless a `+` makes it a symbol. */
const NUMBER_QUERY = /^\s*(\d|$|[a-f][^+]*$)/i;
const HEX_NUMBER = /^\s*(?:0x)?([\da-f]+)/i;
const SYMBOL_QUERY = /^\s*([^\s+]*)\s*(?:\+\s*(-?(?:0x[\da-f]+|0[0-7]*|\d+)))?/i;
const LARGEST_ADDRESS = 2n ** 64n - 1n;
const UNKNOWN = '??';

/** What addr2line's options choose. */
export interface Addr2lineOptions {
  /** GNU's name for the format that the file must have. */
  target: string | undefined;
  /** Queries are offsets in this section. */
  section: string | undefined;
  addresses: boolean;
  functions: boolean;
  inlines: boolean;
  basenames: boolean;
  pretty: boolean;
  style: DemangleStyle;
  recurseLimit: boolean;
}

/** Answers queries about one file. */
export class AddressTranslator {
  private readonly symbols: SymbolTable;
  private readonly finder: LineFinder;
  private readonly section: ASection | undefined;
  private readonly byName = lazy(() => this.indexSymbols((name) => name));
  private readonly byDemangledName = lazy(() =>
    this.indexSymbols((name) => this.demangle(name, 'auto')),
  );

  constructor(
    private readonly file: ObjectFile,
    private readonly options: Addr2lineOptions,
    environment: Environment,
    warn: (error: ObjkitError) => void,
  ) {
    const { section, target } = options;
    if (target !== undefined) checkTarget(file, target);
    this.section = section === undefined ? undefined : file.sections.find(section);
    if (section !== undefined && !this.section) {
      throw file.source.error('unsupported', `cannot find section ${section}`);
    }
    this.symbols =
      file.symbols.length > 0 || file.format !== 'elf' ? file.symbols : file.dynamicSymbols;
    this.finder = createLineFinder(file, environment, { symbols: this.symbols, warn });
  }

  /** The lines that answer a query: an address in hex, or `symbol` or `symbol+offset`. */
  translate(query: string): string[] {
    const { addresses, functions, pretty } = this.options;
    const address = this.parseQuery(query);
    const location = this.locate(address);
    const unknown = functions ? (pretty ? ['?? ??:0'] : [UNKNOWN, '??:0']) : ['??:0'];
    const lines = location ? this.describe(location) : unknown;
    if (!addresses) return lines;
    const label = `0x${hex(address, this.file.machine.bits / 4)}`;
    return pretty ? [`${label}: ${lines[0]}`, ...lines.slice(1)] : [label, ...lines];
  }

  private parseQuery(query: string): bigint {
    let address: bigint;
    if (NUMBER_QUERY.test(query)) {
      address = BigInt(`0x${HEX_NUMBER.exec(query)?.[1] ?? 0}`);
      if (address > LARGEST_ADDRESS) address = LARGEST_ADDRESS;
    } else {
      const [, name = '', offset = '0'] = SYMBOL_QUERY.exec(query) ?? [];
      const start = this.byName().get(name) ?? this.byDemangledName().get(name);
      address = start === undefined ? 0n : start + (parseCInteger(offset) ?? 0n);
    }
    return BigInt.asUintN(this.file.machine.bits, address);
  }

  private indexSymbols(spell: (name: string) => string): Map<string, bigint> {
    const addresses = new Map<string, bigint>();
    for (const symbol of this.symbols) {
      const name = spell(symbol.name);
      if (!addresses.has(name)) addresses.set(name, symbol.address);
    }
    return addresses;
  }

  private locate(address: bigint): SourceLocation | undefined {
    const { section, finder } = this;
    if (!section) return finder.lineAt(address);
    const isInside = section.has(SectionFlag.Alloc) && address < section.size;
    return isInside ? finder.nearestLine(section, address) : undefined;
  }

  private describe(location: SourceLocation): string[] {
    const { functions, inlines, pretty, style } = this.options;
    const frames = inlines ? [location, ...location.inlinedBy] : [location];
    return frames.flatMap((frame, depth) => {
      // GNU repeats the innermost frame's discriminator on each.
      const place = this.describePlace(frame, location.discriminator);
      const lead = pretty && depth > 0 ? ' (inlined by) ' : '';
      if (!functions) return lead + place;
      const name = frame.functionName ? this.demangle(frame.functionName, style) : UNKNOWN;
      return pretty ? `${lead}${name} at ${place}` : [name, place];
    });
  }

  private describePlace({ file = UNKNOWN, line }: SourceFrame, discriminator: number): string {
    const path = this.options.basenames ? baseName(file) : file;
    if (line === 0) return `${path}:?`;
    return discriminator ? `${path}:${line} (discriminator ${discriminator})` : `${path}:${line}`;
  }

  private demangle(name: string, style: DemangleStyle): string {
    if (style === 'none') return name;
    const leadingUnderscore = this.file.symbolPrefix === '_';
    return demangleSymbol(name, {
      style,
      leadingUnderscore,
      recurseLimit: this.options.recurseLimit,
    });
  }
}

/** The content decides a file's format, so a target can only confirm it. */
function checkTarget({ targetName, format, machine, source }: ObjectFile, target: string): void {
  const generic = `${format}${machine.bits}-${machine.endianness}`;
  if ([targetName, generic, 'default'].includes(target)) return;
  throw source.error('unrecognized', `file format is ${targetName}, not ${target}`);
}
