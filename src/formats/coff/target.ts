import type { Target } from '../../model/target.js';
import { isCoff, readCoffFile } from './open.js';

/** COFF objects, and the short members of import libraries. */
export const coffTarget: Target = { format: 'coff', recognize: isCoff, read: readCoffFile };
