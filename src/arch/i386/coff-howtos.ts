/**
 * COFF relocations for i386. Addends are in the field, and a PC-relative one is measured from the
 * field's end. The names are objdump's, which come from System V's COFF.
 */
import { lazy } from '../../bytes/lazy.js';
import { HowtoTable } from '../../model/howto.js';
import { direct, relative } from '../coff-howtos.js';

/** `IMAGE_REL_I386_*`, and the System V types that only GNU's tools use. */
export enum I386Relocation {
  Absolute = 0,
  Dir32 = 6,
  Dir32NB = 7,
  Section = 10,
  SecRel = 11,
  Token = 12,
  SecRel7 = 13,
  Gnu8 = 15,
  Gnu16 = 16,
  Gnu32 = 17,
  GnuPc8 = 18,
  GnuPc16 = 19,
  Rel32 = 20,
}

export const i386CoffHowtos = lazy(() => {
  const R = I386Relocation;
  const unnamed = [R.Absolute, R.Token, R.SecRel7];
  return new HowtoTable([
    direct(R.Dir32, 'dir32', 4, 'abs32'),
    direct(R.Dir32NB, 'rva32', 4, 'rva32'),
    direct(R.Section, 'secidx', 2, 'section16'),
    direct(R.SecRel, 'secrel32', 4, 'secrel32'),
    direct(R.Gnu8, '8', 1, 'abs8'),
    direct(R.Gnu16, '16', 2, 'abs16'),
    direct(R.Gnu32, '32', 4, 'abs32'),
    relative(R.GnuPc8, 'DISP8', 1, 'pc8'),
    relative(R.GnuPc16, 'DISP16', 2, 'pc16'),
    relative(R.Rel32, 'DISP32', 4, 'pc32'),
    ...unnamed.map((type) => direct(type, String(type), 0)),
  ]);
});
