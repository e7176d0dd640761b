import type { ImageMemory } from './memory.js';
import type { DataDirectory, PeTlsDirectory } from './native.js';
import { TLS_DIRECTORY_32, TLS_DIRECTORY_64 } from './records.js';

/** The TLS directory, with the table that it points to. */
export interface PeTls extends PeTlsDirectory {
  /** The functions that run as threads start and end. */
  readonly callbacks: readonly bigint[];
}

export function readTls(memory: ImageMemory, { rva }: DataDirectory): PeTls {
  const type = memory.wordSize === 8 ? TLS_DIRECTORY_64 : TLS_DIRECTORY_32;
  const directory = memory.record(type, rva, 'the TLS directory');
  if (directory.addressOfCallbacks === 0n) return { ...directory, callbacks: [] };
  const callbacksRva = Number(directory.addressOfCallbacks - memory.imageBase);
  return { ...directory, callbacks: memory.wordsUntilZero(callbacksRva, 'the TLS callback table') };
}
