import { checkPadding, type ByteSink } from '../../bytes/sink.js';
import { SectionFlag } from '../../model/flags.js';
import type { OutputSection, ScriptBytes } from '../output-section.js';
import type { SectionId } from '../sections.js';
import type { Link } from '../state.js';

/** Fills a gap in code with instructions that do nothing. */
export type CodeFill = (bytes: Uint8Array, start: number, end: number) => void;

const WINDOW_SIZE = 1 << 17;
/** Enough for each run of sections that one object adds to: code, data, unwind and debug. */
const WINDOW_COUNT = 24;
/** A long gap is filled piece by piece, and no machine's no-op straddles a multiple of this. */
const CODE_FILL_UNIT = 20;

const patternFill =
  (pattern: Uint8Array): CodeFill =>
  (bytes, start, end) => {
    for (let at = start; at < end; at++) bytes[at] = pattern[(at - start) % pattern.length];
  };

/** Bytes on their way to one range of the output. */
interface Window {
  readonly bytes: Uint8Array;
  start: number;
  length: number;
  lastUse: number;
}

/**
 * Writes input sections to their places in the output. Back ends go file by file, so that each
 * input is read once. A file's sections scatter over the output, but each continues where the
 * last file's of its kind ended, so a few windows gather them into large writes.
 */
export class SectionWriter {
  private readonly windows: Window[] = [];
  private clock = 0;

  constructor(
    private readonly link: Link,
    private readonly sink: ByteSink,
    private readonly codeFill: CodeFill,
  ) {}

  /** Writes a section's final bytes, and the padding before them. */
  write(section: SectionId, bytes: Uint8Array): void {
    const { sections, outputs } = this.link;
    const output = outputs[sections.output[section]];
    if (!(output.flags & SectionFlag.HasContents)) return;
    const padding = sections.padding[section];
    const start = output.fileOffset + sections.offset[section];
    if (padding + bytes.length > WINDOW_SIZE) {
      this.writeScriptBytes(output, { offset: sections.offset[section] - padding, size: padding });
      return this.sink.write(start, bytes);
    }
    const window = this.windowAt(start - padding, padding + bytes.length);
    if (padding > 0) this.fillGap(output, window.bytes, window.length, window.length + padding);
    window.bytes.set(bytes, window.length + padding);
    window.length += padding + bytes.length;
  }

  /** Writes the scripts' data and fills, and all that is still gathered. */
  finish(): void {
    for (const window of this.windows) this.flush(window);
    for (const output of this.link.outputs) {
      if (output.dropped || !(output.flags & SectionFlag.HasContents)) continue;
      for (const bytes of output.scriptBytes) this.writeScriptBytes(output, bytes);
    }
  }

  private writeScriptBytes(output: OutputSection, { offset, size, pattern }: ScriptBytes): void {
    if (!pattern && !(output.flags & SectionFlag.Code)) return;
    checkPadding(this.sink, size);
    const fill = pattern ? patternFill(pattern) : this.codeFill;
    const unit = pattern?.length ?? CODE_FILL_UNIT;
    const bytes = new Uint8Array(Math.min(size, Math.ceil(WINDOW_SIZE / unit) * unit));
    for (let done = 0; done < size; done += bytes.length) {
      const piece = bytes.subarray(0, Math.min(bytes.length, size - done));
      // Whole pieces are all alike.
      if (done === 0 || piece.length < bytes.length) fill(piece, 0, piece.length);
      this.sink.write(output.fileOffset + offset + done, piece);
    }
  }

  private fillGap(output: OutputSection, bytes: Uint8Array, start: number, end: number): void {
    if (output.flags & SectionFlag.Code) this.codeFill(bytes, start, end);
    else bytes.fill(0, start, end);
  }

  /** A window that ends at `start` and has room for `length` more bytes. */
  private windowAt(start: number, length: number): Window {
    const { windows } = this;
    let chosen: Window | undefined;
    for (let at = 0; at < windows.length && !chosen; at++) {
      if (windows[at].start + windows[at].length === start) chosen = windows[at];
    }
    if (!chosen || chosen.length + length > WINDOW_SIZE) {
      chosen ??= this.spareWindow();
      this.flush(chosen);
      chosen.start = start;
    }
    chosen.lastUse = this.clock++;
    return chosen;
  }

  private spareWindow(): Window {
    const { windows } = this;
    if (windows.length === WINDOW_COUNT)
      return windows.reduce((a, b) => (b.lastUse < a.lastUse ? b : a));
    const window = { bytes: new Uint8Array(WINDOW_SIZE), start: 0, length: 0, lastUse: 0 };
    windows.push(window);
    return window;
  }

  private flush(window: Window): void {
    if (window.length > 0) this.sink.write(window.start, window.bytes.subarray(0, window.length));
    window.length = 0;
  }
}
