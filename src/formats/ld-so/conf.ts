import type { FileSystem } from '../../bytes/environment.js';
import { compileGlob } from '../../bytes/glob.js';
import { baseName, folderName, joinPath, siblingPath } from '../../bytes/paths.js';
import { readText } from '../../bytes/text.js';

const DEEPEST_INCLUDE = 32;

/** The folders that /etc/ld.so.conf and the files that it includes list, each under `sysroot`. */
export function configuredLibraryFolders(files: FileSystem, sysroot = ''): string[] {
  const root = sysroot.replace(/\/$/, '');
  const seen = new Set<string>();

  const read = (path: string, depth: number): string[] => {
    const real = files.realPath(root + path);
    const source = seen.has(real) ? undefined : files.open(root + path);
    seen.add(real);
    if (!source) return [];
    if (depth > DEEPEST_INCLUDE)
      throw source.error('limit', `includes nest more than ${DEEPEST_INCLUDE} deep`);
    const lines = readText(source).split('\n');
    return lines.flatMap((line) => {
      const words = line
        .replace(/#.*/, '')
        .split(/[\s:,]+/)
        .filter(Boolean);
      if (words[0] === 'include')
        return words.slice(1).flatMap((pattern) => include(siblingPath(path, pattern), depth + 1));
      return words.filter((word) => word.startsWith('/')).map((folder) => root + folder);
    });
  };

  const include = (pattern: string, depth: number): string[] => {
    const folder = folderName(pattern);
    const names = (files.list(root + folder) ?? []).filter(compileGlob(baseName(pattern)));
    return names.sort().flatMap((name) => read(joinPath(folder, name), depth));
  };

  return read('/etc/ld.so.conf', 0);
}
