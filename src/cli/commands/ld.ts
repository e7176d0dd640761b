import { copyToSink } from '../../bytes/sink.js';
import { GNU_VERSION, VERSION } from '../../bytes/version.js';
import { openSource } from '../../host/file-source.js';
import { linkOnDisk } from '../../host/link-host.js';
import { replaceFile } from '../../host/replace-file.js';
import { IS_WINDOWS } from '../../host/system.js';
import { EMULATIONS, RAW_TARGETS } from '../../link/emulations.js';
import { defaultLinkOptions } from '../../link/link.js';
import type { Severity } from '../../link/options.js';
import { defineCommand } from '../command.js';
import type { Context } from '../context.js';
import { tuneEngineFor } from '../engine.js';
import { helpRows } from '../help.js';
import { COMMON_OPTIONS } from '../options/ld-common.js';
import { ELF_OPTIONS, Z_KEYWORDS } from '../options/ld-elf.js';
import { INPUT_OPTIONS } from '../options/ld-inputs.js';
import { PE_OPTIONS, peCommandDefaults } from '../options/ld-pe.js';
import { addInput, onlyFor, type LdSettings } from '../options/ld-settings.js';

// Build systems look for "GNU". libtool would take " 0.1" for the version of an ancient GNU ld.
const BANNER = `objkit ld v${VERSION} (compatible with GNU linkers; follows GNU ld ${GNU_VERSION})`;

const folders = (list = '') => list.split(IS_WINDOWS ? ';' : ':').filter(Boolean);

function defaults(): LdSettings {
  const { env } = process;
  const options = {
    ...defaultLinkOptions(),
    pe: peCommandDefaults(),
    emulation: env.LDEMULATION || undefined,
  };
  options.demangle = env.COLLECT_NO_DEMANGLE === undefined;
  options.elf.loaderPaths = folders(env.LD_LIBRARY_PATH);
  const mode = { binary: env.GNUTARGET === 'binary' };
  const reporting = {
    banner: 0,
    printSysroot: false,
    showWarnings: true,
    unresolvedAreErrors: true,
  };
  return { options, mode, savedModes: [], open: [], forceExeSuffix: false, ...reporting };
}

/** Applies what depends on the command line as a whole. */
function settle({ options, unresolvedAreErrors }: LdSettings): void {
  const { elf } = options;
  if (elf.rpath.length === 0) elf.rpath = [process.env.LD_RUN_PATH ?? ''].filter(Boolean);
  if (unresolvedAreErrors) return;
  const soften = (severity: Severity = options.kind === 'shared' ? 'ignore' : 'error') =>
    severity === 'error' ? 'warning' : severity;
  options.unresolvedInObjects = soften(options.unresolvedInObjects);
  elf.unresolvedInShared = soften(elf.unresolvedInShared);
}

function link(settings: LdSettings, context: Context): void {
  const { ok, diagnostics, output } = linkOnDisk(settings.options, (text) =>
    context.out.text(text),
  );
  for (const { severity, message } of diagnostics) {
    if (severity === 'error') context.fail(message);
    else if (severity === 'note') context.report(message);
    else if (settings.showWarnings) context.warn(message);
  }
  if (ok && output && settings.forceExeSuffix && !/\.(exe|dll)$/i.test(output)) {
    replaceFile(`${output}.exe`, (sink) => copyToSink(openSource(output), sink, 0), {
      mode: 0o777,
    });
  }
}

export default defineCommand<LdSettings>({
  name: 'ld',
  summary: 'Link objects and libraries into an ELF or PE program or library',
  usage: '[option...] file...',
  version: BANNER,
  helpFlags: '--target-help',
  singleDashLongOptions: true,
  options: [
    ...INPUT_OPTIONS,
    ...COMMON_OPTIONS,
    ...onlyFor('elf', ELF_OPTIONS),
    ...onlyFor('pe', PE_OPTIONS),
  ],
  // libtool looks for the last two lines.
  epilogue: () =>
    [
      `Keywords of -z:\n${helpRows(Z_KEYWORDS)}\n`,
      `objkit ld: supported targets: ${[...EMULATIONS.flatMap(({ targets }) => targets), ...RAW_TARGETS].join(' ')}`,
      `objkit ld: supported emulations: ${EMULATIONS.map(({ name }) => name).join(' ')}`,
    ].join('\n'),
  defaults,
  operand: (settings, path) => addInput(settings, { ...settings.mode, kind: 'file', path }),
  run(settings, _operands, context) {
    const { options, banner, printSysroot } = settings;
    if (printSysroot) return void context.out.line(options.sysroot);
    if (banner > 0) context.out.line(BANNER);
    if (banner > 1)
      context.out.line(
        ['  Supported emulations:', ...EMULATIONS.map(({ name }) => name)].join('\n   '),
      );
    if (banner > 0 && options.inputs.length === 0 && !options.verbose) return;
    settle(settings);
    tuneEngineFor('link');
    link(settings, context);
  },
});
