import { hex } from '../../../bytes/numbers.js';
import type { Printer } from '../../../bytes/printer.js';
import type { Directory } from '../../../formats/pe/constants.js';
import type { PeImage } from '../../../formats/pe/image.js';
import { SectionFlag } from '../../../model/flags.js';
import type { ObjectFile } from '../../../model/object-file.js';
import type { ASection } from '../../../model/section.js';

/** What each part of `objdump -p` works with. */
export interface PeListing {
  readonly out: Printer;
  readonly file: ObjectFile;
  /** Nothing for an object. */
  readonly image?: PeImage;
  /** 0 for an object. */
  readonly imageBase: bigint;
  /** Makes a name from the file safe to show. */
  readonly show: (name: string) => string;
}

/** The section whose bytes in the file hold `rva`. */
export function sectionAt({ file, imageBase }: PeListing, rva: number): ASection | undefined {
  const address = imageBase + BigInt(rva);
  return [...file.sections].find(({ vma, size }) => address >= vma && address < vma + BigInt(size));
}

/**
 * Prints where a directory is, or why it cannot be listed. Returns the name of its section if it
 * can. `title` is `an import table`, or the like.
 */
export function announce(listing: PeListing, index: Directory, title: string): string | undefined {
  const { out, image, imageBase, show } = listing;
  const { rva = 0, size = 0 } = image?.dataDirectories[index] ?? {};
  if (rva === 0 && size === 0) return undefined;
  const section = sectionAt(listing, rva);
  if (!section) {
    out.line(`\nThere is ${title}, but the section containing it could not be found`);
    return undefined;
  }
  const name = show(section.name);
  if (!section.has(SectionFlag.HasContents)) {
    out.line(`\nThere is ${title} in ${name}, but that section has no contents`);
    return undefined;
  }
  out.line(`\nThere is ${title} in ${name} at 0x${hex(imageBase + BigInt(rva))}`);
  return name;
}

/** Right-aligned, as `%4d` is. */
export function pad(value: number | string, width: number): string {
  return String(value).padStart(width);
}
