import { u16, u32 } from 'typed-binary';
import { viewOf } from '../../bytes/arrays.js';
import { address32, u64 } from '../../bytes/fields.js';
import { record, type RecordType } from '../../bytes/record.js';
import type { ImageMemory } from './memory.js';
import type { DataDirectory, PeLoadConfig } from './native.js';

const leadingFields = (word: typeof u64) => ({
  size: u32,
  timeDateStamp: u32,
  majorVersion: u16,
  minorVersion: u16,
  globalFlagsClear: u32,
  globalFlagsSet: u32,
  criticalSectionDefaultTimeout: u32,
  deCommitFreeBlockThreshold: word,
  deCommitTotalFreeThreshold: word,
  lockPrefixTable: word,
  maximumAllocationSize: word,
  virtualMemoryThreshold: word,
});

const trailingFields = (word: typeof u64) => ({
  csdVersion: u16,
  dependentLoadFlags: u16,
  editList: word,
  securityCookie: word,
  seHandlerTable: word,
  seHandlerCount: word,
  guardCfCheckFunctionPointer: word,
  guardCfDispatchFunctionPointer: word,
  guardCfFunctionTable: word,
  guardCfFunctionCount: word,
  guardFlags: u32,
});

/** The two layouts differ in the order of their middle fields, as well as in width. */
const loadConfigRecord = (wordSize: number): RecordType<PeLoadConfig> =>
  wordSize === 8
    ? record({
        ...leadingFields(u64),
        processAffinityMask: u64,
        processHeapFlags: u32,
        ...trailingFields(u64),
      })
    : record({
        ...leadingFields(address32),
        processHeapFlags: u32,
        processAffinityMask: address32,
        ...trailingFields(address32),
      });

/** The record has grown with each Windows. Its own size counts, and not the directory's. */
export function readLoadConfig(memory: ImageMemory, { rva }: DataDirectory): PeLoadConfig {
  const what = 'the load configuration';
  const type = loadConfigRecord(memory.wordSize);
  const size = viewOf(memory.read(rva, type.fields.size.size, what)).getUint32(0, true);
  const bytes = new Uint8Array(type.size);
  bytes.set(memory.read(rva, Math.min(size, type.size), what));
  return type.decode(bytes);
}
