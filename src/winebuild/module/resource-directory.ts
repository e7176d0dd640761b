import { viewOf } from '../../bytes/arrays.js';
import { Directory, RVA_SIZE } from '../../formats/pe/constants.js';
import type { Resource } from '../../formats/res/resource.js';
import { encodeResourceTree } from '../../formats/res/write-tree.js';
import { rva, type Assembly } from '../assembly/assembly.js';
import { directoryBounds } from './directory-bounds.js';

export function addResourceDirectory(assembly: Assembly, resources: readonly Resource[]): void {
  const { bytes, rvaFields } = encodeResourceTree(resources);
  const { start, end } = directoryBounds(Directory.Resource);
  const section = assembly.section(assembly.target.format === 'elf' ? '.data' : '.rsrc');
  section.align().label(start);
  let done = 0;
  for (const offset of rvaFields) {
    section.bytes(bytes.subarray(done, offset));
    section.field(RVA_SIZE, rva(start, viewOf(bytes).getUint32(offset, true)));
    done = offset + RVA_SIZE;
  }
  section.bytes(bytes.subarray(done)).label(end);
}
