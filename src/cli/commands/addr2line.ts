import { escapeControls } from '../../bytes/palette.js';
import { checkComplete } from '../../formats/completeness.js';
import { readObject } from '../../formats/registry.js';
import { nodeEnvironment } from '../../host/environment.js';
import { openSource } from '../../host/file-source.js';
import { AddressTranslator, type Addr2lineOptions } from '../../inspect/lines/addr2line.js';
import { defineCommand } from '../command.js';
import { readWholeLines } from '../input-lines.js';
import { store, toggle } from '../options.js';
import { DEMANGLE_OPTION, recurseLimitOptions } from '../options/demangling.js';

interface Settings extends Addr2lineOptions {
  path: string;
}

export default defineCommand<Settings>({
  name: 'addr2line',
  summary: 'Print the source file and line of addresses, given as arguments or on standard input',
  usage: '[option...] [address | symbol[+offset]]...',
  helpFlags: '-h, -H',
  versionFlags: '-v, -V',
  options: [
    store('-e, --exe=FILE', 'path', 'The file that the addresses are in; a.out by default'),
    store('-j, --section=NAME', 'section', 'Read offsets in this section instead of addresses'),
    store('-b, --target=TARGET', 'target', 'Require the file to be of this target'),
    toggle('-a, --addresses', 'addresses', 'Show each address before its answer'),
    toggle('-f, --functions', 'functions', "Show the function's name"),
    toggle('-i, --inlines', 'inlines', 'Also show the calls that the code was inlined at'),
    toggle('-s, --basenames', 'basenames', 'Show file names without their folders'),
    toggle('-p, --pretty-print', 'pretty', 'Show each location on one line'),
    DEMANGLE_OPTION,
    ...recurseLimitOptions(true),
  ],
  defaults: () => ({
    path: 'a.out',
    target: undefined,
    section: undefined,
    addresses: false,
    functions: false,
    inlines: false,
    basenames: false,
    pretty: false,
    style: 'none',
    recurseLimit: true,
  }),
  run(settings, queries, context) {
    const { out, outIsTerminal } = context;
    const file = readObject(openSource(settings.path), nodeEnvironment);
    const translator = new AddressTranslator(file, settings, nodeEnvironment, (error) =>
      context.warn(error.message),
    );
    context.attempt(() => checkComplete(file.native));
    const answer = (query: string) => {
      for (const line of translator.translate(query))
        out.line(outIsTerminal ? escapeControls(line) : line);
    };
    if (queries.length > 0) return queries.forEach(answer);
    for (const lines of readWholeLines()) {
      lines.replace(/\n$/, '').split('\n').forEach(answer);
      out.flush();
    }
  },
});
