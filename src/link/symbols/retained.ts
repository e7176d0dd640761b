import { readText } from '../../bytes/text.js';
import { openNamedFile } from '../input/search.js';
import type { Scripts } from '../script/scripts.js';
import type { Link } from '../state.js';

/** The names that `--retain-symbols-file` lists, if it is given. */
export function retainedSymbols(link: Link, scripts: Scripts): ReadonlySet<string> | undefined {
  const path = link.options.retainSymbolsFile;
  if (path === undefined) return undefined;
  const list = openNamedFile(link, scripts, path, 'list of symbols');
  return new Set(readText(list).match(/\S+/g));
}
