import type { Emulation } from '../../emulations.js';
import { I386 } from './i386/machine.js';
import type { LinkMachine } from './machine.js';
import { X86_64 } from './x86-64/machine.js';

export const MACHINES: Record<Emulation['machine'], LinkMachine> = { 'x86-64': X86_64, i386: I386 };
