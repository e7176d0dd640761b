import { DEMANGLE_STYLES, type DemangleSymbolOptions } from '../../demangle/options.js';
import { demangleText, demangleWord } from '../../demangle/filter.js';
import { defineCommand } from '../command.js';
import { readWholeLines } from '../input-lines.js';
import { recurseLimitOptions, styleArgument } from '../options/demangling.js';

export default defineCommand<Required<DemangleSymbolOptions>>({
  name: 'c++filt',
  summary: 'Demangle C++ and Rust names, given as arguments or found in standard input',
  usage: '[option...] [name...]',
  helpFlags: '-h',
  versionFlags: '-v',
  options: [
    {
      flags: '-_, --strip-underscore',
      help: "Ignore a name's first underscore",
      apply: (settings) => (settings.leadingUnderscore = true),
    },
    {
      flags: '-n, --no-strip-underscore, --no-strip-underscores',
      help: "Do not ignore a name's first underscore (the default)",
      apply: (settings) => (settings.leadingUnderscore = false),
    },
    {
      flags: '-p, --no-params',
      help: "Leave out functions' parameters",
      apply: (settings) => (settings.params = false),
    },
    {
      flags: '-i, --no-verbose',
      help: "Abbreviate std::string and its kin, and leave out Rust's hashes",
      apply: (settings) => (settings.verbose = false),
    },
    {
      flags: '-t, --types',
      help: 'Also demangle types, such as PKc',
      apply: (settings) => (settings.types = true),
    },
    {
      flags: '-s, --format=STYLE',
      help: `The mangling: one of ${DEMANGLE_STYLES.join(', ')}; auto by default`,
      apply: (settings, value, spelling) => (settings.style = styleArgument(value, spelling)),
    },
    ...recurseLimitOptions(true),
  ],
  defaults: () => ({
    style: 'auto',
    params: true,
    verbose: true,
    types: false,
    recurseLimit: true,
    leadingUnderscore: false,
  }),
  run(settings, names, { out }) {
    for (const name of names) out.line(demangleWord(name, settings));
    if (names.length > 0) return;
    for (const lines of readWholeLines()) out.text(demangleText(lines, settings)).flush();
  },
});
