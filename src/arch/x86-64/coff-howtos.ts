/**
 * COFF relocations for x86-64. Addends are in the field. A PC-relative one is measured from the
 * end of the instruction, so `REL32_n` says that n bytes of immediate follow the field.
 */
import { lazy } from '../../bytes/lazy.js';
import { HowtoTable, type Howto } from '../../model/howto.js';
import { direct, relative } from '../coff-howtos.js';

/** `IMAGE_REL_AMD64_*`. From 14 on, GNU's own types take the place of Microsoft's unused spans. */
export enum Amd64Relocation {
  Absolute = 0,
  Addr64 = 1,
  Addr32 = 2,
  Addr32NB = 3,
  Rel32 = 4,
  Rel32_5 = 9,
  Section = 10,
  SecRel = 11,
  SecRel7 = 12,
  Token = 13,
  GnuPc64 = 14,
  Gnu8 = 15,
  Gnu16 = 16,
  Gnu32S = 17,
  GnuPc8 = 18,
  GnuPc16 = 19,
  GnuPc32 = 20,
}

function beforeImmediate(bytes: number): Howto {
  const howto = relative(
    Amd64Relocation.Rel32 + bytes,
    `IMAGE_REL_AMD64_REL32_${bytes}`,
    4,
    'pc32',
  );
  return { ...howto, pcBias: howto.size + bytes };
}

export const amd64CoffHowtos = lazy(() => {
  const R = Amd64Relocation;
  return new HowtoTable([
    direct(R.Addr64, 'IMAGE_REL_AMD64_ADDR64', 8, 'abs64'),
    direct(R.Addr32, 'IMAGE_REL_AMD64_ADDR32', 4, 'abs32'),
    direct(R.Addr32NB, 'IMAGE_REL_AMD64_ADDR32NB', 4, 'rva32'),
    relative(R.Rel32, 'IMAGE_REL_AMD64_REL32', 4, 'pc32'),
    ...[1, 2, 3, 4, 5].map(beforeImmediate),
    direct(R.Section, 'IMAGE_REL_AMD64_SECTION', 2, 'section16'),
    direct(R.SecRel, 'IMAGE_REL_AMD64_SECREL', 4, 'secrel32'),
    relative(R.GnuPc64, 'R_X86_64_PC64', 8, 'pc64'),
    direct(R.Gnu8, 'R_X86_64_8', 1, 'abs8'),
    direct(R.Gnu16, 'R_X86_64_16', 2, 'abs16'),
    direct(R.Gnu32S, 'R_X86_64_32S', 4, 'abs32s'),
    relative(R.GnuPc8, 'R_X86_64_PC8', 1, 'pc8'),
    relative(R.GnuPc16, 'R_X86_64_PC16', 2, 'pc16'),
    relative(R.GnuPc32, 'R_X86_64_PC32', 4, 'pc32'),
    // objdump has no names for these, and prints their numbers.
    ...[R.Absolute, R.SecRel7, R.Token].map((type) => direct(type, String(type), 0)),
  ]);
});
