/** `.eh_frame_hdr`: a sorted table by which the unwinder finds a function's entry. */
import { viewOf } from '../../../bytes/arrays.js';
import { SHF, SHT } from '../../../formats/elf/constants.js';
import { signedAddress } from '../../addresses.js';
import type { SectionId } from '../../sections.js';
import type { Image } from '../image.js';
import { signed32 } from '../relocation/fields.js';
import type { SyntheticSections } from '../sections/synthetic.js';
import type { ElfLink } from '../state.js';
import type { EhFrames } from './eh-frame.js';
import type { FrameRecords } from './records.js';

const VERSION = 1;
/** DW_EH_PE pointer encodings. */
export const PC_RELATIVE_INT32 = 0x1b;
const UINT32 = 0x03;
const HEADER_RELATIVE_INT32 = 0x3b;
const HEADER_SIZE = 12;
const ROW_SIZE = 8;

export function addEhFrameHeader(synthetic: SyntheticSections): SectionId {
  return synthetic.add('.eh_frame_hdr', SHT.PROGBITS, SHF.ALLOC, 4);
}

export function buildEhFrameHeader(
  elf: ElfLink,
  synthetic: SyntheticSections,
  section: SectionId,
  ehFrames: EhFrames,
): void {
  const fdes = ehFrames.liveFdes();
  synthetic.provide(section, HEADER_SIZE + fdes.length * ROW_SIZE, (bytes, image) => {
    const { sections, outputs, diagnostics } = elf.link;
    const base = image.addresses.section[section];
    const list = signedAddress(outputs[sections.output[ehFrames.records.section[fdes[0]]]].address);
    const view = viewOf(bytes);
    bytes.set([VERSION, PC_RELATIVE_INT32, UINT32, HEADER_RELATIVE_INT32]);
    view.setUint32(8, fdes.length, true);
    const fits = [
      signed32(view, 4, list - (base + 4)),
      fillTable(view, base, ehFrames.records, fdes, image),
    ];
    if (fits.includes(false) && elf.records.bits === 64)
      diagnostics.error('.eh_frame_hdr cannot reach code that is over 2 GiB from it');
  });
}

function fillTable(
  view: DataView,
  base: number,
  records: FrameRecords,
  fdes: readonly number[],
  { addresses }: Image,
): boolean {
  const { section, outputOffset, subject, functionOffset } = records;
  const starts = new Float64Array(records.count);
  for (const fde of fdes) starts[fde] = addresses.section[subject[fde]] + functionOffset[fde];
  let fits = true;
  fdes
    .toSorted((left, right) => starts[left] - starts[right])
    .forEach((fde, row) => {
      const at = HEADER_SIZE + row * ROW_SIZE;
      fits = signed32(view, at, starts[fde] - base) && fits;
      fits =
        signed32(view, at + 4, addresses.section[section[fde]] + outputOffset[fde] - base) && fits;
    });
  return fits;
}
