/** Unwind entries for the PLT, so that a profiler or a signal handler that stops in it finds its way out. */
import { viewOf } from '../../../bytes/arrays.js';
import { alignUp } from '../../../bytes/numbers.js';
import { ByteWriter } from '../../../bytes/writer.js';
import { SHF, SHT } from '../../../formats/elf/constants.js';
import type { SectionId } from '../../sections.js';
import type { ProcedureLinkageTable } from '../dynamic/plt.js';
import type { SyntheticSections } from '../sections/synthetic.js';
import type { ElfLink } from '../state.js';
import { PC_RELATIVE_INT32 } from './header.js';
import { CIE_POINTER, FUNCTION_START, LENGTH_SIZE, type FrameRecords } from './records.js';

const CIE_VERSION = 1;
/** There is augmentation data, and it says how addresses are encoded. */
const AUGMENTATION = 'zR';
const CODE_ALIGNMENT_FACTOR = 1;

/** Call it before reading inputs: the section must come before the last input's terminator. */
export function addPltUnwindSection(
  { wordSize }: ElfLink,
  synthetic: SyntheticSections,
): SectionId {
  return synthetic.addFirst('.eh_frame', SHT.PROGBITS, SHF.ALLOC, wordSize);
}

export function describePlt(
  { link, records, wordSize }: ElfLink,
  synthetic: SyntheticSections,
  section: SectionId,
  plt: ProcedureLinkageTable,
  frames: FrameRecords,
): void {
  const { returnColumn, onEntry } = plt.format.unwind;
  const described = plt.codeSections();
  if (described.length === 0 || !link.sections.isLive(section)) return;
  const table = new ByteWriter(records.endianness);
  const append = (body: ByteWriter) => {
    const length = alignUp(LENGTH_SIZE + body.length, wordSize) - LENGTH_SIZE;
    table.u32(length).bytes(body.finish()).align(wordSize);
  };
  const cie = new ByteWriter().u32(0).u8(CIE_VERSION);
  cie.cString(AUGMENTATION);
  // The data alignment factor is a one-byte signed LEB128, and the augmentation data is one byte.
  append(
    cie.bytes([
      CODE_ALIGNMENT_FACTOR,
      -wordSize & 0x7f,
      returnColumn,
      1,
      PC_RELATIVE_INT32,
      ...onEntry,
    ]),
  );
  const fdes = described.map(({ section: subject, instructions }) => {
    const outputOffset = table.length;
    const fde = new ByteWriter(records.endianness)
      .u32(outputOffset + CIE_POINTER)
      .u32(0)
      .u32(link.sections.size[subject]);
    append(fde.u8(0).bytes(instructions));
    // It is entered for the index alone, which asks nothing of its size or its CIE.
    const row = frames.add(section, outputOffset, 0, frames.count);
    frames.subject[row] = subject;
    frames.outputOffset[row] = outputOffset;
    return { outputOffset, subject };
  });
  synthetic.provide(section, table.length, (bytes, { addresses }) => {
    bytes.set(table.finish());
    for (const { outputOffset, subject } of fdes) {
      const at = outputOffset + FUNCTION_START;
      viewOf(bytes).setInt32(
        at,
        addresses.section[subject] - (addresses.section[section] + at),
        records.endianness === 'little',
      );
    }
  });
}
