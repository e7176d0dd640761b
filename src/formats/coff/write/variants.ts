/** The COFF targets that an object can be written for. */
import { lazy } from '../../../bytes/lazy.js';
import type { TargetVariant } from '../../../model/target.js';
import { CoffMachine } from '../constants.js';
import { coffArchitecture, objectTargetName } from '../machines.js';

export function objectVariant(code: number, bigobj: boolean): TargetVariant {
  const architecture = coffArchitecture(code);
  const { machine, symbolPrefix, howtos } = architecture;
  const name = objectTargetName(architecture, bigobj);
  return { name, format: 'coff', machine, symbolPrefix, howtos: howtos() };
}

export const coffVariants = lazy(() =>
  [false, true].flatMap((bigobj) =>
    [CoffMachine.Amd64, CoffMachine.I386, CoffMachine.Arm64].map((code) =>
      objectVariant(code, bigobj),
    ),
  ),
);
