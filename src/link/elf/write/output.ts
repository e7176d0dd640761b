/** The last passes: from a finished layout to the output, as ELF or as a raw image. */
import { hex } from '../../../bytes/numbers.js';
import type { ByteSink } from '../../../bytes/sink.js';
import { signedAddress } from '../../addresses.js';
import { rawFormatOf, writeRawImage } from '../../layout/raw-image.js';
import { writeReports } from '../../map/reports.js';
import type { OutputSection } from '../../output-section.js';
import type { Scripts } from '../../script/scripts.js';
import { retainedSymbols } from '../../symbols/retained.js';
import { Image } from '../image.js';
import type { ElfLayout } from '../layout/elf-layout.js';
import type { Plan } from '../plan.js';
import type { ElfLink } from '../state.js';
import { entryPoint, placeLinkerSymbols } from '../symbols/linker-defined.js';
import { writeContents } from './contents.js';
import { FileWriter } from './file.js';

export function writeOutput(
  elf: ElfLink,
  scripts: Scripts,
  layout: ElfLayout,
  outputs: readonly OutputSection[],
  plan: Plan,
): void {
  const { link } = elf;
  const { output: path = '' } = link.options;
  const format = rawFormatOf(link, scripts);
  const canPlace = !format && !link.diagnostics.failed;
  const { segments, end } = canPlace ? layout.assignFileOffsets(outputs) : { segments: [], end: 0 };
  placeLinkerSymbols(elf, outputs, segments);
  writeReports(link, layout, { path, format: format ?? elf.machine.targetName });
  checkAddresses(elf, outputs);
  const entry = entryPoint(elf, scripts, outputs);
  link.diagnostics.checkpoint();

  const image = link.pass(
    'compute addresses',
    () => new Image(elf, plan.merged, outputs, segments),
  );
  plan.tables?.plt.redirectCanonical(image);
  const retained = retainedSymbols(link, scripts);
  const fill = (sink: ByteSink) => {
    if (format)
      writeRawImage(outputs, { format, path, entry }, sink, (packed) =>
        writeContents(elf, plan, image, packed),
      );
    else new FileWriter(elf, plan, image, sink, end).write(entry, retained);
    link.diagnostics.checkpoint();
  };
  link.host.write(path, fill, !elf.isRelocatable);
}

/** Relocations are computed with numbers, which hold every address that a processor can map. */
function checkAddresses({ link }: ElfLink, outputs: readonly OutputSection[]): void {
  for (const { name, address, size } of outputs) {
    if (Number.isSafeInteger(Math.abs(signedAddress(address)) + size)) continue;
    link.diagnostics.fatal(
      `section ${name} is at 0x${hex(address)}, which is not a canonical address`,
    );
  }
}
