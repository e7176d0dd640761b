/** An {@link Environment} in plain JavaScript, for hosts that offer nothing better. */
import { md5, sha1 } from '@noble/hashes/legacy';
import { unzlibSync, zlibSync } from 'fflate';
import type { Codecs, Environment, FileSystem } from './environment.js';
import { MemorySource } from './source.js';
import { unzstd } from './zstd/decode.js';

const portableCodecs: Codecs = {
  inflate: (compressed, size) => unzlibSync(compressed, { out: new Uint8Array(size) }),
  deflate: (bytes) => zlibSync(bytes),
  unzstd,
  createHash: (algorithm) => (algorithm === 'md5' ? md5 : sha1).create(),
};

/** Files held in memory, by path. */
export function memoryFiles(contents: Readonly<Record<string, Uint8Array>>): FileSystem {
  const files = new Map(Object.entries(contents).map(([path, bytes]) => [normalize(path), bytes]));
  const list = (folder: string) => {
    const prefix = normalize(folder).replace(/(?<=[^/])$/, '/');
    const inside = [...files.keys()].filter((path) => path.startsWith(prefix));
    const names = new Set(inside.map((path) => path.slice(prefix.length).split('/')[0]));
    names.delete('');
    return names.size > 0 ? [...names] : undefined;
  };
  return {
    open(path) {
      const bytes = files.get(normalize(path));
      return bytes && new MemorySource(bytes, path);
    },
    list,
    realPath: normalize,
    kind: (path) => (files.has(normalize(path)) ? 'file' : list(path) && 'folder'),
  };
}

/** An environment for any host, with codecs in JavaScript. By default it has no files. */
export function portableEnvironment(files: FileSystem = memoryFiles({})): Environment {
  return { codecs: portableCodecs, files };
}

function normalize(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[/\\]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return (path.startsWith('/') ? '/' : '') + parts.join('/');
}
