/**
 * Stands in for src/host in the fuzzer's bundle, so that the real commands run on files in memory.
 * Whatever path a damaged input names, nothing on disk is read or written.
 */
import { ObjkitError } from '../../src/bytes/error.js';
import { memoryFiles, portableEnvironment } from '../../src/bytes/portable.js';
import { MemorySink } from '../../src/bytes/sink.js';
import { MemorySource } from '../../src/bytes/source.js';
import { runLink } from '../../src/link/link.js';

export const [STDIN, STDOUT, STDERR] = [0, 1, 2];

/** What the current case sees. `source` stands where the seed at `path` is. */
export const machine = { seeds: memoryFiles({}), path: '', source: undefined, errors: [] };

const files = {
  open(path) {
    const seed = machine.seeds.open(path);
    return seed && machine.seeds.realPath(`/${path}`) === `/${machine.path}`
      ? machine.source
      : seed;
  },
  list: (folder) => machine.seeds.list(folder),
  realPath: (path) => machine.seeds.realPath(path),
  kind: (path) => (readLink(path) === undefined ? machine.seeds.kind(path) : 'link'),
  readLink,
};

/** Each line of links.txt is a symbolic link and its target, so that these can be damaged too. */
function readLink(path) {
  const source = files.open('links.txt');
  const lines = Buffer.from(source.read(0, source.size)).toString().split('\n');
  return lines.find((line) => line.startsWith(`${path} `))?.slice(path.length + 1);
}

export const nodeEnvironment = portableEnvironment(files);

export function openSource(path) {
  const source = files.open(path);
  if (!source) throw new ObjkitError('io', 'No such file or directory', { file: path });
  return source;
}

/** A source that notes the ranges which are read from it. */
export class TracedSource extends MemorySource {
  ranges = [];

  resident(offset, length) {
    if (length > 0) this.ranges.push({ offset, length });
    return super.resident(offset, length);
  }
}

export function replaceFile(_path, write) {
  write(new MemorySink());
}

export function linkOnDisk(options, print) {
  return runLink(options, { ...nodeEnvironment, write: replaceFile, print, compileLto });
}

/** In place of lto-wrapper, `-plugin-opt` names the object that it would have made. */
const compileLto = ({ pluginOptions }) => [openSource(pluginOptions[0])];

/** The damaged file is standard input too. */
export function* readChunks() {
  yield machine.source.read(0, machine.source.size);
}

export function writeAll(descriptor, bytes) {
  if (descriptor === STDERR) machine.errors.push(bytes);
}

const EPOCH = new Date(0);
const STATUS = { uid: 0, gid: 0, mode: 0o644, atime: EPOCH, mtime: EPOCH, mtimeMs: 0 };

export const statusOf = (path) => (files.kind(path) ? STATUS : undefined);
export const isSameFile = (left, right) => left === right;
export const pathFrom = (_referrer, path) => path;
export const isFileName = () => true;
export const staysInside = () => true;
export const isTerminal = () => false;
export const removeLink = () => {};
export const replaceFileWith = () => {};
