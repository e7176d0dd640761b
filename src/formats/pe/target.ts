import type { Target } from '../../model/target.js';
import { isPeImage, readPeFile } from './file.js';

/** PE32 and PE32+ images: programs, DLLs, drivers and EFI applications. */
export const peTarget: Target = { format: 'pe', recognize: isPeImage, read: readPeFile };
