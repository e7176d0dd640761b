/** What `--exclude-libs` and version scripts are to every format. */
import { baseName } from '../../bytes/paths.js';
import type { InputFile } from '../input-file.js';
import { openNamedFile } from '../input/search.js';
import type { Scripts } from '../script/scripts.js';
import { parseVersionScript, type VersionNode } from '../script/version-script.js';
import type { Link } from '../state.js';

const ALL_LIBRARIES = 'ALL';

export function isInExcludedLibrary({ options }: Link, { member }: InputFile): boolean {
  if (!member) return false;
  const archive = baseName(member.archive);
  return options.excludeLibraries.some(
    (name) => name === ALL_LIBRARIES || name === archive || `${name}.a` === archive,
  );
}

/** Those of the linker scripts' VERSION commands, and then those of `--version-script`. */
export function readVersionNodes(link: Link, scripts: Scripts): VersionNode[] {
  const files = link.options.versionScripts.map((path) =>
    openNamedFile(link, scripts, path, 'version script'),
  );
  return [...scripts.versions, ...files.flatMap((file) => parseVersionScript(file))];
}
