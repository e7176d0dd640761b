import type { ByteSource } from './source.js';

/** The digests that build ids are made with. */
export type HashAlgorithm = 'md5' | 'sha1';

/** A digest that is being computed. */
export interface Hash {
  update(bytes: Uint8Array): unknown;
  digest(): Uint8Array;
}

/** Compression and hashing. Node has fast native ones; elsewhere they are JavaScript. */
export interface Codecs {
  /** Decodes a zlib stream of `size` bytes. Throws any error if the stream is damaged. */
  inflate(compressed: Uint8Array, size: number): Uint8Array;
  /** Encodes a zlib stream. */
  deflate(bytes: Uint8Array): Uint8Array;
  /** Decodes zstd frames of `size` bytes in all. Throws any error if they are damaged. */
  unzstd(compressed: Uint8Array, size: number): Uint8Array;
  createHash(algorithm: HashAlgorithm): Hash;
}

/** What a path names. `other` is a device, a pipe or a socket. */
export type PathKind = 'file' | 'folder' | 'link' | 'other';

/** The files that a job may read. Paths use `/`, which every host accepts. */
export interface FileSystem {
  /** Nothing if there is no such file. Throws if there is one that cannot be read. */
  open(path: string): ByteSource | undefined;
  /** The names in a folder; nothing if it is not one. Throws if it cannot be read. */
  list(folder: string): string[] | undefined;
  /** The absolute path with links resolved; `path` itself if that cannot be done. */
  realPath(path: string): string;
  /** A link at the end of `path` is not followed. Nothing if there is no such entry. */
  kind(path: string): PathKind | undefined;
  /** What a symbolic link holds. A file system that has no links leaves it out. */
  readLink?(path: string): string;
}

/** All that the library needs from its host. It is handed in, so that the library runs anywhere. */
export interface Environment {
  readonly codecs: Codecs;
  /** For files that name other files: thin archives, debug links, libraries and scripts. */
  readonly files: FileSystem;
}
