import { existsSync, lstatSync, readdirSync, readlinkSync, realpathSync, statSync } from 'node:fs';
import type { Codecs, Environment, FileSystem, PathKind } from '../bytes/environment.js';
import { lazy } from '../bytes/lazy.js';
import { unzstd } from '../bytes/zstd/decode.js';
import { openSource } from './file-source.js';
import { errorCode, isWindowsDevice, systemCall, withSlashes } from './system.js';

// Each costs milliseconds to load, and most runs need neither.
const zlib = lazy(() => process.getBuiltinModule('node:zlib'));
const crypto = lazy(() => process.getBuiltinModule('node:crypto'));

/** zlib's smallest output chunk. */
const SMALLEST_CHUNK = 64;

const codecs: Codecs = {
  inflate(compressed, size) {
    // One chunk with room to spare, so that Node neither joins pieces nor allocates a second.
    const chunkSize = size + SMALLEST_CHUNK;
    return plain(zlib().inflateSync(compressed, { chunkSize, maxOutputLength: chunkSize }));
  },
  deflate: (bytes) => plain(zlib().deflateSync(bytes)),
  unzstd,
  createHash: (algorithm) => crypto().createHash(algorithm),
};

function plain({ buffer, byteOffset, length }: Buffer): Uint8Array {
  return new Uint8Array(buffer, byteOffset, length);
}

const isFolder = (path: string) => statSync(path).isDirectory();

function kindOf(path: string): PathKind | undefined {
  try {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (stats.isSymbolicLink()) return 'link';
    return stats.isFile() ? 'file' : stats.isDirectory() ? 'folder' : 'other';
  } catch (error) {
    // A path that comes from a file may hold anything.
    if (errorCode(error) === 'ENOTDIR' || path.includes('\0')) return undefined;
    throw error;
  }
}

const files: FileSystem = {
  open(path) {
    const exists = isWindowsDevice(path) || (existsSync(path) && !isFolder(path));
    return exists ? openSource(path) : undefined;
  },
  list: (folder) =>
    existsSync(folder) && isFolder(folder)
      ? systemCall(folder, () => readdirSync(folder))
      : undefined,
  realPath: (path) => (existsSync(path) ? withSlashes(realpathSync.native(path)) : path),
  kind: (path) => systemCall(path, () => kindOf(path)),
  readLink: (path) => systemCall(path, () => withSlashes(readlinkSync(path))),
};

/** The real file system, and Node's native codecs. */
export const nodeEnvironment: Environment = { codecs, files };
