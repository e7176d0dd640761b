/**
 * COFF relocations for ARM64. Most patch an immediate inside an instruction, and so have no plain
 * field. The short names are objdump's; the types that it rejects have Microsoft's names.
 */
import { lazy } from '../../bytes/lazy.js';
import { HowtoTable, type Howto } from '../../model/howto.js';
import { direct, relative } from '../coff-howtos.js';

/** `IMAGE_REL_ARM64_*`. */
export enum Arm64Relocation {
  Absolute = 0,
  Addr32 = 1,
  Addr32NB = 2,
  Branch26 = 3,
  PageBaseRel21 = 4,
  Rel21 = 5,
  PageOffset12A = 6,
  PageOffset12L = 7,
  SecRel = 8,
  SecRelLow12A = 9,
  SecRelHigh12A = 10,
  SecRelLow12L = 11,
  Token = 12,
  Section = 13,
  Addr64 = 14,
  Branch19 = 15,
  Branch14 = 16,
  Rel32 = 17,
}

function instruction(type: number, name: string, { pcRelative } = { pcRelative: false }): Howto {
  return { type, name, size: 0, pcRelative };
}

export const arm64CoffHowtos = lazy(() => {
  const R = Arm64Relocation;
  const fromPc = { pcRelative: true };
  return new HowtoTable([
    direct(R.Absolute, 'IMAGE_REL_ARM64_ABSOLUTE', 0),
    direct(R.Addr32, '32', 4, 'abs32'),
    direct(R.Addr32NB, 'IMAGE_REL_ARM64_ADDR32NB', 4, 'rva32'),
    instruction(R.Branch26, 'BRANCH26', fromPc),
    instruction(R.PageBaseRel21, 'PAGE21', fromPc),
    instruction(R.Rel21, 'LO21', fromPc),
    instruction(R.PageOffset12A, 'IMAGE_REL_ARM64_PAGEOFFSET_12A'),
    instruction(R.PageOffset12L, 'PGOFF12'),
    direct(R.SecRel, 'IMAGE_REL_ARM64_SECREL', 4, 'secrel32'),
    instruction(R.SecRelLow12A, 'IMAGE_REL_ARM64_SECREL_LOW12A'),
    instruction(R.SecRelHigh12A, 'IMAGE_REL_ARM64_SECREL_HIGH12A'),
    instruction(R.SecRelLow12L, 'IMAGE_REL_ARM64_SECREL_LOW12L'),
    direct(R.Token, 'IMAGE_REL_ARM64_TOKEN', 0),
    direct(R.Section, 'IMAGE_REL_ARM64_SECTION', 2, 'section16'),
    direct(R.Addr64, '64', 8, 'abs64'),
    instruction(R.Branch19, 'BRANCH19', fromPc),
    instruction(R.Branch14, 'IMAGE_REL_ARM64_BRANCH14', fromPc),
    relative(R.Rel32, 'DISP32', 4, 'pc32'),
  ]);
});
