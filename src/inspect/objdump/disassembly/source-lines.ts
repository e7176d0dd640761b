/** The functions, files and lines that `objdump -l` and `-S` put between instructions. */
import { isAbsolutePath } from '../../../bytes/paths.js';
import type { LineFinder } from '../../../debug/line-finder.js';
import type { SourceLocation } from '../../../debug/location.js';
import type { ASection } from '../../../model/section.js';
import { type Dump, sanitized } from '../dump.js';
import type { SourceOptions } from '../../disassembly/options.js';
import type { SourceFiles } from './source-files.js';

/** Prints where each instruction of one file came from, whenever that changes. */
export class SourceLines {
  private readonly options: SourceOptions;
  private functionName = '';
  private line = 0;
  private discriminator = 0;

  constructor(
    private readonly dump: Dump,
    private readonly finder: LineFinder,
    private readonly sources: SourceFiles,
  ) {
    this.options = dump.options.disassembly ?? {};
  }

  print(section: ASection, offset: number): void {
    const location = this.finder.nearestLine(section, offset);
    if (!location) return;
    const path = location.file && this.relocated(location.file);
    if (this.dump.options.lineNumbers) this.printLocation(location, path);
    if (this.options.source && path && location.line > 0) {
      this.sources.print(this.dump.listing.out, path, location.line);
    }
  }

  private printLocation(location: SourceLocation, path: string | undefined): void {
    const { functionName, line, discriminator, inlinedBy } = location;
    if (functionName && functionName !== this.functionName) {
      const demangled = this.dump.listing.demangled(functionName, this.dump.file);
      // A demangled name has its own parameters.
      this.printLine(demangled === functionName ? `${functionName}():` : `${demangled}:`);
      this.functionName = functionName;
      this.line = 0;
    }
    if (line > 0 && (line !== this.line || discriminator !== this.discriminator)) {
      const note = discriminator > 0 ? ` (discriminator ${discriminator})` : '';
      this.printLine(`${path || '???'}:${line}${note}`);
      this.line = line;
    }
    this.discriminator = discriminator;
    if (!this.options.inlines) return;
    for (const caller of inlinedBy) {
      this.printLine(
        `inlined by ${caller.file ?? '???'}:${caller.line} (${caller.functionName ?? ''})`,
      );
    }
  }

  private printLine(text: string): void {
    const { listing } = this.dump;
    listing.out.line(listing.paint('comment', sanitized(listing, text)));
  }

  /** Applies `--prefix` and `--prefix-strip`. */
  private relocated(path: string): string {
    const { prefix, prefixStrip = 0 } = this.options;
    if (prefix === undefined || !isAbsolutePath(path)) return path;
    let start = 0;
    for (let level = 0; level < prefixStrip && path.includes('/', start + 1); level++) {
      start = path.indexOf('/', start + 1);
    }
    return prefix.replace(/\/+$/, '') + path.slice(start);
  }
}
