import { memoryFiles, portableEnvironment } from '../bytes/portable.js';
import { MemorySink } from '../bytes/sink.js';
import type { LinkHost } from './host.js';
import { runLink } from './link.js';
import { optionsFor, type LinkRequest, type LinkResult } from './request.js';

export type { Diagnostic } from './diagnostics.js';
export type { ElfOptions } from './elf/options.js';
export type { InputMode, LinkInput, OutputKind, Severity } from './options.js';
export type { PeOptions } from './pe/options.js';
export type { LinkRequest, LinkResult };

/** What {@link link} made. */
export interface LinkedInMemory extends LinkResult {
  /** By path: the output, and any import library, map or the like that was asked for. */
  readonly outputs: ReadonlyMap<string, Uint8Array>;
}

/** Links in memory. `files` has each object, library and script under its path. */
export function link(
  request: LinkRequest,
  files: Readonly<Record<string, Uint8Array>>,
): LinkedInMemory {
  const outputs = new Map<string, Uint8Array>();
  let printed = '';
  const host: LinkHost = {
    ...portableEnvironment(memoryFiles(files)),
    write(path, fill) {
      const sink = new MemorySink();
      fill(sink);
      outputs.set(path, sink.bytes);
    },
    print: (text) => (printed += text),
  };
  const { ok, diagnostics } = runLink(optionsFor(request), host);
  return { ok, diagnostics, printed, outputs };
}
