/** A link as a library user asks for it, and what they get back. */
import type { Diagnostic } from './diagnostics.js';
import type { ElfOptions } from './elf/options.js';
import { defaultLinkOptions, type LinkOptions } from './link.js';
import type { CommonOptions, LinkInput } from './options.js';
import type { PeOptions } from './pe/options.js';

/** Each option has ld's default. */
export interface LinkRequest extends Partial<Omit<CommonOptions, 'inputs'>> {
  /** A string is the path of a file. */
  inputs: readonly (string | LinkInput)[];
  elf?: Partial<ElfOptions>;
  pe?: Partial<PeOptions>;
}

/** How a link went. */
export interface LinkResult {
  /** Whether the output was made. If not, some diagnostic is an error. */
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** What ld would print on standard output, such as a map for the file `-`. */
  readonly printed: string;
}

function withDefaults<Options extends object>(
  defaults: Options,
  given: Partial<Options> = {},
): Options {
  return {
    ...defaults,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
}

export function optionsFor({ inputs, elf, pe, ...common }: LinkRequest): LinkOptions {
  const defaults = withDefaults(defaultLinkOptions(), common);
  return {
    ...defaults,
    inputs: inputs.map((input) =>
      typeof input === 'string' ? { kind: 'file', path: input } : input,
    ),
    elf: withDefaults(defaults.elf, elf),
    pe: withDefaults(defaults.pe, pe),
  };
}
