/** The source text that `objdump -S` shows. */
import type { FileSystem } from '../../../bytes/environment.js';
import { attempt } from '../../../bytes/error.js';
import { baseName, joinPath } from '../../../bytes/paths.js';
import type { Printer } from '../../../bytes/printer.js';
import type { SourceOptions } from '../../disassembly/options.js';

/** How many lines before a line are shown with it, unless they have been shown already. */
const CONTEXT_LINES = 5;
const [LF, CR] = [0x0a, 0x0d];

interface SourceFile {
  readonly lines: readonly Uint8Array[];
  /** The line last asked for, and the furthest; 0 at first. */
  last: number;
  furthest: number;
}

/** Prints source lines, and remembers which, so that context is not repeated. */
export class SourceFiles {
  private readonly byPath = new Map<string, SourceFile | undefined>();

  constructor(
    private readonly files: FileSystem,
    private readonly options: SourceOptions,
  ) {}

  /** Prints a line, after those that lead up to it. A file that cannot be read shows nothing. */
  print(out: Printer, path: string, line: number): void {
    if (!this.byPath.has(path)) this.byPath.set(path, this.find(path));
    const file = this.byPath.get(path);
    if (!file || line === file.last) return;
    const fromStart = this.options.fileStartContext && file.last === 0;
    const first = fromStart ? 1 : Math.min(Math.max(line - CONTEXT_LINES, file.furthest + 1), line);
    for (const text of file.lines.slice(first - 1, line)) {
      out
        .text(this.options.sourceComment ?? '')
        .bytes(text)
        .line();
    }
    file.last = line;
    file.furthest = Math.max(file.furthest, line);
  }

  private find(path: string): SourceFile | undefined {
    const { includeFolders = [] } = this.options;
    for (const place of [
      path,
      ...includeFolders.map((folder) => joinPath(folder, baseName(path))),
    ]) {
      const text = attempt(
        () => this.files.open(place)?.head(Infinity),
        () => undefined,
      );
      if (text) return { lines: splitLines(text), last: 0, furthest: 0 };
    }
    return undefined;
  }
}

/** Lines end in LF, CR or both. As in GNU objdump, a last line with no end is left out. */
function splitLines(text: Uint8Array): Uint8Array[] {
  const lines: Uint8Array[] = [];
  for (let start = 0, at = 0; at < text.length; at++) {
    if (text[at] !== LF && text[at] !== CR) continue;
    lines.push(text.subarray(start, at));
    if (text[at + 1] === (text[at] === LF ? CR : LF)) at++;
    start = at + 1;
  }
  return lines;
}
