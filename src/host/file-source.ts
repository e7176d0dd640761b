import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from 'node:fs';
import { resolve } from 'node:path';
import { concatBytes, NO_BYTES } from '../bytes/arrays.js';
import { ObjkitError } from '../bytes/error.js';
import { ByteSource, MemorySource } from '../bytes/source.js';
import { readChunks } from './streams.js';
import { systemCall, systemPath } from './system.js';

/** Well under the usual limit on descriptors: a link may read thousands of files. */
const MOST_OPEN_FILES = 200;
/** Headers are read through a block of this size, so that neighbours share one system call. */
const BLOCK_SIZE = 4096;
/** Opening a named pipe that has no writer must not hang. */
const OPEN_FLAGS = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0);

/** The open files, oldest first. */
const descriptors = new Map<FileSource, number>();
const block = {
  owner: undefined as FileSource | undefined,
  start: 0,
  bytes: new Uint8Array(BLOCK_SIZE),
};

/** A regular file, read by range. It is closed when too many are open, and reopened on demand. */
class FileSource extends ByteSource {
  private readonly absolutePath: string;

  constructor(
    path: string,
    private readonly stats: Stats,
    descriptor: number,
  ) {
    super(path, stats.size);
    this.absolutePath = resolve(path);
    this.keep(descriptor);
  }

  protected fetch(offset: number, target: Uint8Array): void {
    if (target.length > BLOCK_SIZE / 4) return this.readExactly(offset, target);
    const start = offset - block.start;
    if (block.owner === this && start >= 0 && start + target.length <= BLOCK_SIZE) {
      return target.set(block.bytes.subarray(start, start + target.length));
    }
    block.owner = undefined;
    this.readExactly(offset, block.bytes.subarray(0, Math.min(BLOCK_SIZE, this.size - offset)));
    block.owner = this;
    block.start = offset;
    target.set(block.bytes.subarray(0, target.length));
  }

  private readExactly(offset: number, target: Uint8Array): void {
    systemCall(this.name, () => {
      const descriptor = descriptors.get(this) ?? this.reopen();
      for (let done = 0; done < target.length;) {
        const count = readSync(descriptor, target, done, target.length - done, offset + done);
        if (count === 0)
          throw this.error('truncated', 'file shrank while it was read', offset + done);
        done += count;
      }
    });
  }

  private reopen(): number {
    const descriptor = openSync(this.absolutePath, OPEN_FLAGS);
    const { ino, size, mtimeMs } = fstatSync(descriptor);
    if (ino !== this.stats.ino || size !== this.size || mtimeMs !== this.stats.mtimeMs) {
      closeSync(descriptor);
      throw this.error('io', 'file changed after it was opened');
    }
    this.keep(descriptor);
    return descriptor;
  }

  private keep(descriptor: number): void {
    descriptors.set(this, descriptor);
    if (descriptors.size > MOST_OPEN_FILES) {
      const [[oldest, stale]] = descriptors;
      descriptors.delete(oldest);
      closeSync(stale);
    }
  }
}

/** Opens a file for reading by range. A pipe is read whole, and a device counts as empty. */
export function openSource(path: string): ByteSource {
  return systemCall(path, () => {
    const descriptor = openSync(systemPath(path), OPEN_FLAGS);
    const stats = fstatSync(descriptor);
    if (stats.isFile()) return new FileSource(path, stats, descriptor);
    try {
      if (stats.isDirectory()) throw new ObjkitError('io', 'Is a directory', { file: path });
      const bytes = stats.isFIFO() ? concatBytes([...readChunks(descriptor, path)]) : NO_BYTES;
      return new MemorySource(bytes, path);
    } finally {
      closeSync(descriptor);
    }
  });
}

/** Releases every descriptor. The sources stay usable for as long as their files do not change. */
export function closeSources(): void {
  for (const descriptor of descriptors.values()) closeSync(descriptor);
  descriptors.clear();
}
