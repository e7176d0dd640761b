/** ld's options for ELF. */
import { closestMatch } from '../../bytes/suggest.js';
import { DF_1 } from '../../formats/elf/constants.js';
import {
  choiceArgument,
  ignored,
  integerArgument,
  powerOfTwoArgument,
  refused,
  spellingsOf,
  usageError,
} from '../options.js';
import { compressionArgument } from './compression.js';
import { common, elf, type LdOption, type LdSettings } from './ld-settings.js';

const { custom, list, set, text, toggle } = elf;

const loaderFlag = (keyword: string, help: string, flag: DF_1) =>
  custom(keyword, help, (options) => (options.loaderFlags |= flag));

const pageSize = (keyword: string, help: string, key: 'maxPageSize' | 'commonPageSize') =>
  custom(keyword, help, (options, value, spelling) => {
    options[key] = powerOfTwoArgument(value, spelling);
  });

/** The keywords of `-z`, as a table of options without dashes. */
export const Z_KEYWORDS: LdOption[] = [
  common.set('defs', 'The same as --no-undefined', 'unresolvedInObjects', 'error'),
  common.set('undefs', 'Allow undefined symbols in objects', 'unresolvedInObjects', 'ignore'),
  common.set('muldefs', 'The same as --allow-multiple-definition', 'allowMultipleDefinition', true),
  set('now', 'Bind every symbol at load time', 'bindNow', true),
  set('lazy', 'Bind each function at its first call (the default)', 'bindNow', false),
  set('relro', 'Make relocated data read-only (the default)', 'relro', true),
  set('norelro', 'Undo relro', 'relro', false),
  set('execstack', 'Make the stack executable', 'executableStack', true),
  set('noexecstack', 'Never make it so', 'executableStack', false),
  custom(
    'stack-size=SIZE',
    'Ask for a stack of SIZE bytes',
    (options, value, spelling) => (options.stackSize = Number(integerArgument(value, spelling))),
  ),
  set('text', 'Fail if read-only sections need dynamic relocations', 'textRelocations', 'error'),
  set('notext, textoff', 'Allow that without a warning', 'textRelocations', 'ignore'),
  set('separate-code', 'Give code pages of its own (the default)', 'separateCode', true),
  set('noseparate-code', 'Undo separate-code', 'separateCode', false),
  pageSize('max-page-size=SIZE', 'Align segments to SIZE', 'maxPageSize'),
  pageSize('common-page-size=SIZE', 'The page size to save memory for', 'commonPageSize'),
  set('pack-relative-relocs', 'Write relative relocations as RELR', 'packRelative', true),
  set('nopack-relative-relocs', 'Undo pack-relative-relocs', 'packRelative', false),
  set('nocopyreloc', 'Make no copy relocations', 'copyRelocations', false),
  set(
    'dynamic-undefined-weak',
    "Have the loader look up a program's undefined weak symbols",
    'dynamicUndefinedWeak',
    true,
  ),
  set('nodynamic-undefined-weak', 'Make them zero', 'dynamicUndefinedWeak', false),
  set('ibt', 'Mark the output as using indirect branch tracking', 'branchTracking', true),
  set('ibtplt', 'Use the PLT that branch tracking needs', 'branchTrackingPlt', true),
  set('shstk', 'Mark the output as using shadow stacks', 'shadowStack', true),
  set(
    'start-stop-gc',
    'A use of __start_NAME does not keep sections called NAME',
    'startStopGc',
    true,
  ),
  set('nostart-stop-gc', 'Undo start-stop-gc', 'startStopGc', false),
  loaderFlag('origin', 'The output uses $ORIGIN', DF_1.ORIGIN),
  loaderFlag('nodelete', 'It is never unloaded', DF_1.NODELETE),
  loaderFlag('nodlopen', 'dlopen refuses it', DF_1.NOOPEN),
  loaderFlag('nodump', 'dldump refuses it', DF_1.NODUMP),
  loaderFlag('initfirst', 'It is initialised before other libraries', DF_1.INITFIRST),
  loaderFlag('interpose', "Its symbols beat all but the program's", DF_1.INTERPOSE),
  loaderFlag('nodefaultlib', 'The default folders are not searched for its needs', DF_1.NODEFLIB),
  loaderFlag('global', 'Its symbols serve libraries that are loaded later', DF_1.GLOBAL),
  loaderFlag('loadfltr', 'Its filters are loaded at once', DF_1.LOADFLTR),
  loaderFlag('globalaudit', 'Auditing covers the whole process', DF_1.GLOBAUDIT),
  ignored(
    'combreloc, nocombreloc',
    'dynamic relocations are always one table, the relative ones first',
  ),
];

function applyKeyword(settings: LdSettings, argument: string): void {
  const [keyword, value = ''] = argument.split(/=(.*)/s);
  const spellings = Z_KEYWORDS.flatMap(spellingsOf);
  const match = spellings.find((spelling) => spelling.text === keyword);
  if (match?.argument === 'none' && argument !== keyword)
    throw usageError(`option '-z ${keyword}' does not take an argument`);
  if (match) return match.option.apply(settings, value, `-z ${keyword}`);
  const near = closestMatch(
    keyword,
    spellings.map((spelling) => spelling.text),
  );
  throw usageError(
    `option '-z ${keyword}' is not supported${near ? `; did you mean '-z ${near}'?` : ''}`,
  );
}

export const ELF_OPTIONS: LdOption[] = [
  { flags: '-z KEYWORD', help: 'One of the keywords that are listed below', apply: applyKeyword },
  text('-h, -soname=NAME', "The library's name in its users' needs", 'soname'),
  list('-rpath=FOLDERS', 'Where the loader looks for libraries', 'rpath'),
  list('-rpath-link=FOLDERS', 'Where the linker looks for what libraries need', 'rpathLink'),
  set('--enable-new-dtags', 'Record -rpath as DT_RUNPATH (the default)', 'newDtags', true),
  set('--disable-new-dtags', 'Record it as DT_RPATH', 'newDtags', false),
  text('-I, --dynamic-linker=FILE', "The program's loader", 'dynamicLinker'),
  set('--no-dynamic-linker', 'Name no loader, as for a static PIE', 'dynamicLinker', false),
  custom('--hash-style=STYLE', 'sysv, gnu or both (the default)', (options, value, spelling) => {
    options.hashStyle = choiceArgument(value, spelling, ['sysv', 'gnu', 'both']);
  }),
  text('-init=SYMBOL', 'Call SYMBOL on loading, in place of _init', 'init'),
  text('-fini=SYMBOL', 'Call SYMBOL on unloading, in place of _fini', 'fini'),
  list(
    '-f, --auxiliary=LIBRARY',
    "Prefer LIBRARY's definitions at run time, if it exists",
    'auxiliaryFilters',
  ),
  text('-F, --filter=LIBRARY', "Use LIBRARY's definitions at run time", 'filter'),
  list('--audit=LIBRARY', 'Have LIBRARY audit the loader', 'audit'),
  list('-P, --depaudit=LIBRARY', 'Have it audit what the output needs', 'dependencyAudit'),
  set('-E, --export-dynamic', "Export all of a program's global symbols", 'exportDynamic', true),
  set('--no-export-dynamic', 'Undo -E', 'exportDynamic', false),
  list(
    '--export-dynamic-symbol=PATTERN',
    'Export these, and let other modules override them',
    'exportDynamicSymbols',
  ),
  list(
    '--export-dynamic-symbol-list=FILE',
    'The same for the patterns in FILE',
    'exportDynamicSymbolLists',
  ),
  list(
    '--dynamic-list=FILE',
    "The same, and bind a library's other symbols within it",
    'dynamicLists',
  ),
  set('--dynamic-list-data', 'Add all data to the dynamic list', 'dynamicListData', true),
  set('--dynamic-list-cpp-new', 'Add operators new and delete to it', 'dynamicListCppNew', true),
  set(
    '--dynamic-list-cpp-typeinfo',
    'Add C++ type information to it',
    'dynamicListCppTypeinfo',
    true,
  ),
  set('-Bsymbolic', "Bind a library's references to its own definitions", 'symbolic', 'all'),
  set('-Bsymbolic-functions', 'The same, for functions only', 'symbolic', 'functions'),
  set('-Bno-symbolic', 'Undo -Bsymbolic', 'symbolic', undefined),
  {
    flags: '-Bgroup',
    help: 'Look symbols up only in the library and its needs',
    apply({ options }) {
      options.elf.loaderFlags |= DF_1.GROUP;
      options.unresolvedInObjects = options.elf.unresolvedInShared = 'error';
    },
  },
  set(
    '--allow-shlib-undefined',
    'Allow undefined symbols in the shared libraries that are linked',
    'unresolvedInShared',
    'ignore',
  ),
  set(
    '--no-allow-shlib-undefined',
    'Report them, even when making a library',
    'unresolvedInShared',
    'error',
  ),
  ...toggle(
    'undefined-version',
    'Let a version script name symbols that are not defined (the default)',
    'undefinedVersion',
  ),
  set(
    '--default-symver',
    'Give unversioned exports the soname as their version',
    'defaultSymbolVersion',
    true,
  ),
  ...toggle('eh-frame-hdr', 'Index the unwind tables', 'ehFrameHeader'),
  ...toggle(
    'ld-generated-unwind-info',
    'Describe the PLT to unwinders (the default)',
    'pltUnwindInfo',
  ),
  ...toggle('relax', 'Rewrite GOT loads of near symbols (the default)', 'relax'),
  ...toggle(
    'warn-execstack',
    'Warn if an object makes the stack executable (the default)',
    'warnExecutableStack',
  ),
  custom(
    '--warn-textrel, --warn-shared-textrel',
    'Warn if read-only sections need dynamic relocations (the default)',
    (options) => {
      if (options.textRelocations === 'ignore') options.textRelocations = 'warning';
    },
  ),
  set(
    '--gc-keep-exported',
    'Garbage collection keeps every symbol of default visibility',
    'gcKeepExported',
    true,
  ),
  set(
    '--force-group-allocation',
    'Dissolve section groups even with -r',
    'forceGroupAllocation',
    true,
  ),
  custom(
    '--compress-debug-sections=METHOD',
    'none, zlib, zlib-gabi, zlib-gnu or zstd',
    (options, value, spelling) => {
      const method = compressionArgument(value, spelling);
      options.compressDebugSections = method === 'none' ? undefined : method;
    },
  ),
  text('--package-metadata[=JSON]', 'Describe the package in a note', 'packageMetadata'),
  refused('--default-imported-symver', 'imports keep the versions that their libraries give'),
  refused('--force-dynamic', 'it is for VxWorks'),
];
