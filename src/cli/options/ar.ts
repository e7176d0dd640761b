/** ar's key letters and long options. */
import { ignored, setTo, store, usageError, type Option } from '../options.js';

export interface ArSettings {
  operation?: 'd' | 'm' | 'p' | 'q' | 'r' | 't' | 'x' | 'M';
  side?: 'before' | 'after';
  counted?: boolean;
  create?: boolean;
  /** Unset, an index is written whenever the archive is. */
  index?: boolean;
  thin?: boolean;
  realStatus?: boolean;
  onlyNewer?: boolean;
  keepDates?: boolean;
  fullPaths?: boolean;
  truncate?: boolean;
  offsets?: boolean;
  verbose?: boolean;
  folder?: string;
  dependencies?: string;
}

function operation(letter: NonNullable<ArSettings['operation']>, help: string): Option<ArSettings> {
  const apply = (settings: ArSettings) => {
    if (settings.operation && settings.operation !== letter)
      throw usageError(`two different operations: ${settings.operation} and ${letter}`);
    settings.operation = letter;
  };
  return { flags: `-${letter}`, help, apply };
}

const modifier = setTo<ArSettings>;

export const STATUS_OPTIONS = [
  modifier('-D', 'Store zero dates and owners (the default)', { realStatus: false }),
  modifier('-U', 'Store the real dates, owners and modes', { realStatus: true }),
];

export const PLUGIN_OPTION = ignored('--plugin=NAME', 'LTO objects are indexed without one');

export const AR_OPTIONS: readonly Option<ArSettings>[] = [
  operation('d', 'Delete members'),
  operation('m', 'Move members'),
  operation('p', 'Print members'),
  operation('q', 'Append files'),
  operation('r', 'Replace members, or add them'),
  operation('t', 'List members'),
  operation('x', 'Extract members'),
  operation('M', 'Run the MRI script on standard input'),
  modifier('-a', 'Put members after MEMBER', { side: 'after' }),
  modifier('-b, -i', 'Put members before MEMBER', { side: 'before' }),
  modifier('-c', 'Do not say that the archive is new', { create: true }),
  modifier('-f', 'Cut names to 15 bytes', { truncate: true }),
  modifier('-N', 'Mean the COUNTth member of a name', { counted: true }),
  modifier('-o', 'Give extracted files their dates', { keepDates: true }),
  modifier('-O', "List the members' offsets", { offsets: true }),
  modifier('-P', 'Store and match whole paths', { fullPaths: true }),
  modifier('-s', 'Write the symbol index, even if nothing else changes', { index: true }),
  modifier('-S', 'Write no symbol index', { index: false }),
  modifier('-T, --thin', "Store the members' paths and not their bytes", { thin: true }),
  modifier('-u', 'With U, replace only members older than their files', { onlyNewer: true }),
  modifier('-v', 'Say what is done, or list in full', { verbose: true }),
  ...STATUS_OPTIONS,
  store(
    '-l, --record-libdeps=TEXT',
    'dependencies',
    'Record the linker options that the library needs',
  ),
  store('--output=FOLDER', 'folder', 'Extract into FOLDER'),
  PLUGIN_OPTION,
  ignored('--target=NAME', "each member's format is told by its content"),
  ignored('-X MODE', 'it is for AIX'),
];

const TAKES_NEXT = /^(--(plugin|target|output|record-libdeps)|-X)$/;

/** Spells the key, which is the first argument that is no long option, as one option a letter. */
export function expandKey(args: string[]): string[] {
  let at = 0;
  while (/^-[-X]/.test(args[at] ?? '')) at += TAKES_NEXT.test(args[at]) ? 2 : 1;
  if (at >= args.length || args[at].startsWith('-')) return args;
  const rest = args.slice(at + 1);
  const letters = [...args[at]].flatMap((letter) =>
    letter === 'l' ? ['-l', ...rest.splice(0, 1)] : `-${letter}`,
  );
  return [...args.slice(0, at), ...letters, ...rest];
}
