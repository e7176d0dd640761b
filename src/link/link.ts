/** The linker's entry point: choose a back end, run it, and report. */
import { ObjkitError } from '../bytes/error.js';
import { LinkFailed, type Diagnostic } from './diagnostics.js';
import { defaultElfScript, linkElf } from './elf/link-elf.js';
import { defaultElfOptions, type ElfOptions } from './elf/options.js';
import { chooseEmulation, type Emulation } from './emulations.js';
import type { LinkHost } from './host.js';
import { openNamedFile } from './input/search.js';
import { LtoCompiled, type LtoResult } from './lto/lto.js';
import { defaultCommonOptions, type CommonOptions, type LinkInput } from './options.js';
import { linkPe } from './pe/link-pe.js';
import { defaultPeOptions, type PeOptions } from './pe/options.js';
import { imageScript } from './pe/script.js';
import { Scripts } from './script/scripts.js';
import { Link } from './state.js';
import { writeSideFiles } from './write/side-files.js';

const DEFAULT_OUTPUT = { elf: 'a.out', pe: 'a.exe' };

export interface LinkOptions extends CommonOptions {
  elf: ElfOptions;
  pe: PeOptions;
  /** How a command line spelt the options that belong to each format, for messages. */
  readonly spellings: Record<Emulation['format'], string[]>;
}

export interface LinkReport {
  /** Whether the output was written. */
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** The output's path, if the link got as far as knowing it. */
  readonly output: string | undefined;
  /** The path of every file that was read. */
  readonly inputs: readonly string[];
}

export function defaultLinkOptions(): LinkOptions {
  return {
    ...defaultCommonOptions(),
    elf: defaultElfOptions(),
    pe: defaultPeOptions(),
    spellings: { elf: [], pe: [] },
  };
}

/** Links. What is wrong with the inputs is in the report; only a failure to write is thrown. */
export function runLink(options: LinkOptions, host: LinkHost, lto?: LtoResult): LinkReport {
  const link = new Link({ ...options }, host, lto);
  let ok = false;
  try {
    runBackEnd(link, options);
    ok = true;
  } catch (error) {
    if (error instanceof LtoCompiled) return runLink(options, host, error.result);
    if (error instanceof ObjkitError && !isWriteFailure(link, error))
      link.diagnostics.fatal(error.message);
    else if (!(error instanceof LinkFailed)) throw error;
  }
  writeSideFiles(link, ok);
  return {
    ok,
    diagnostics: link.diagnostics.list,
    output: link.options.output,
    inputs: [...link.dependencies],
  };
}

function isWriteFailure({ options }: Link, { code, file }: ObjkitError): boolean {
  return code === 'io' && file !== undefined && file === options.output;
}

function runBackEnd(link: Link, { elf, pe, spellings }: LinkOptions): void {
  const { options, host } = link;
  const scripts = new Scripts(link);
  readMainScripts(link, scripts, options.inputs);
  const emulation = chooseEmulation(link, scripts);
  if (options.printOutputFormat)
    host.print(`${options.outputFormat ?? scripts.outputFormat ?? emulation.targets[0]}\n`);
  if (options.verbose && !scripts.isCustom && !link.lto) printBuiltInScript(link, emulation, elf);
  if (!hasFiles(link, scripts)) {
    if (options.printOutputFormat || options.verbose) return;
    throw new ObjkitError('link', 'no input files');
  }
  checkOptionsSuit(link, emulation, spellings);
  options.output ??= scripts.output ?? DEFAULT_OUTPUT[emulation.format];
  if (emulation.format === 'elf') linkElf(link, scripts, elf, emulation.machine);
  else linkPe(link, scripts, pe, emulation.machine);
}

/** MinGW's ld takes most ELF options and does nothing, so portable builds pass them. Not so the reverse. */
function checkOptionsSuit(
  { diagnostics }: Link,
  { format }: Emulation,
  { elf, pe }: LinkOptions['spellings'],
): void {
  if (format === 'elf' && pe.length > 0)
    throw new ObjkitError('usage', `option '${pe[0]}' is only for PE output`);
  for (const spelling of format === 'pe' ? new Set(elf) : [])
    diagnostics.note(`option '${spelling}' has no effect on PE output`);
}

/** They may name the output and its format, so they are read before anything else is decided. */
function readMainScripts(link: Link, scripts: Scripts, inputs: readonly LinkInput[]): void {
  for (const input of inputs) {
    if (input.kind === 'script') {
      const source = openNamedFile(link, scripts, input.path, 'linker script');
      link.mainScripts.set(input, { source, inputs: scripts.read(source, 'main', input) });
    } else if (input.kind === 'assignment') {
      scripts.assign(input.text);
    } else if ('inputs' in input) {
      readMainScripts(link, scripts, input.inputs);
    }
  }
}

function hasFiles({ options, mainScripts }: Link, scripts: Scripts): boolean {
  const namesFile = (input: LinkInput): boolean => {
    const inner = 'inputs' in input ? input.inputs : mainScripts.get(input)?.inputs;
    return inner ? inner.some(namesFile) : input.kind !== 'assignment';
  };
  return scripts.startup !== undefined || options.inputs.some(namesFile);
}

/** Between the rules by which build scripts cut it out of GNU ld's output. */
function printBuiltInScript(
  { options, host }: Link,
  { format, machine }: Emulation,
  elf: ElfOptions,
): void {
  const script = format === 'elf' ? defaultElfScript(options, elf, machine) : imageScript(machine);
  const rule = '='.repeat(50);
  host.print(`using internal linker script:\n${rule}\n${script}\n${rule}\n`);
}
