/** All that the ELF passes know of a machine. Each one is a folder of machines/. */
import type { EM } from '../../../formats/elf/constants.js';
import type { ElfRecords } from '../../../formats/elf/records.js';
import type { HowtoTable } from '../../../model/howto.js';
import type { CodeFill } from '../../write/section-writer.js';
import type { ElfOptions } from '../options.js';

/** What a relocation's addend is added to. It decides what the linker must make for the symbol. */
export enum Operand {
  /** Nothing is computed; `store` may still rewrite an instruction. */
  None,
  /** The code is not the sequence that the type demands. */
  Invalid,
  Symbol,
  /** The symbol's PLT entry if it needs one, and otherwise the symbol. */
  Plt,
  /** The address of the symbol's GOT entry. */
  GotEntry,
  /** `_GLOBAL_OFFSET_TABLE_`. */
  Got,
  Size,
  /** The symbol's offset from the thread pointer. All from here on are for thread-local symbols. */
  ThreadOffset,
  /** The symbol's offset in its module's TLS block. */
  ModuleOffset,
  /** The addresses of the GOT entries of the four dynamic TLS models. */
  GeneralDynamic,
  LocalDynamic,
  InitialExec,
  Descriptor,
}

/** What is subtracted from the sum. */
export enum Base {
  Zero,
  Place,
  Got,
}

/** Puts a value at `at`, and says whether it fitted. */
export type Store = (view: DataView, at: number, value: number) => boolean;

/** One way to apply a relocation: operand + addend - base, and then `store`. */
export interface Rule {
  readonly operand: Operand;
  readonly base: Base;
  /** The bytes of the field, which is where a REL relocation keeps its addend. */
  readonly size: number;
  readonly store: Store;
  /** Whether the loader can apply this same type. */
  readonly dynamic: boolean;
  /** Whether `store` rewrites the instruction that the next relocation is in. */
  readonly consumesNext: boolean;
  /** Picks a cheaper rule, or a variant, from the code at the site; nothing keeps this one. */
  readonly refine: ((site: Site) => Rule | undefined) | undefined;
}

/** Every rule is made here, so that they all have one shape and the hot loops stay monomorphic. */
export function rule(
  operand: Operand,
  base: Base,
  size: number,
  store: Store,
  extras: Partial<Pick<Rule, 'dynamic' | 'consumesNext' | 'refine'>> = {},
): Rule {
  const { dynamic = false, consumesNext = false, refine } = extras;
  return { operand, base, size, store, dynamic, consumesNext, refine };
}

export const IGNORE = rule(Operand.None, Base.Zero, 0, () => true);
export const INVALID = rule(Operand.Invalid, Base.Zero, 0, () => true);

/** A relocation in its section, as `refine` sees it. The answers are the same in every pass. */
export interface Site {
  readonly addend: number;
  /** Whether the output is a program, whose TLS block is at a known place. */
  readonly isExecutable: boolean;
  readonly isPic: boolean;
  /** Whether the loader may bind the symbol to another module's. */
  readonly isPreemptible: boolean;
  /** Whether code may reach the symbol directly in place of through the GOT. */
  readonly isNear: boolean;
  /** The byte that is `delta` from the field; -1 outside the section. */
  byte(delta: number): number;
}

export interface PltAddresses {
  /** Of the entry that is being made. */
  readonly entry: number;
  /** Of the GOT slot that it jumps through. */
  readonly slot: number;
  readonly plt: number;
  readonly gotPlt: number;
}

/** DWARF call frame instructions for the PLT. */
export interface PltUnwind {
  readonly returnColumn: number;
  /** For the first instruction of any function, and so for all of a plain jump. */
  readonly onEntry: readonly number[];
  /** For the header and the lazy entries, which push. */
  readonly lazy: readonly number[];
}

/** The code of the procedure linkage table. */
export interface PltFormat {
  readonly headerSize: number;
  readonly lazySize: number;
  readonly jumpSize: number;
  /** Whether calls go to a jump in `.plt.sec`, and `.plt` holds only the lazy halves. */
  readonly isSplit: boolean;
  /** Where in its lazy entry a slot points until it is bound. */
  readonly unboundOffset: number;
  readonly unwind: PltUnwind;
  header(plt: number, gotPlt: number): number[];
  /** `index` is that of the slot's relocation. */
  lazyEntry(addresses: PltAddresses, index: number): number[];
  /** A plain jump through a slot. */
  jump(addresses: PltAddresses): number[];
}

/** How the values of a GNU property in the inputs give the output's. */
export type PropertyMerge = 'and' | 'or' | 'or-if-in-all';

export interface LinkMachine {
  readonly targetName: string;
  readonly elfMachine: EM;
  readonly records: ElfRecords;
  readonly howtos: () => HowtoTable;
  /** Whether its relocations carry their addends: RELA, and not REL. */
  readonly explicitAddends: boolean;
  /** Where a program that is not position-independent starts. */
  readonly imageBase: bigint;
  readonly pageSize: number;
  readonly dynamicLinker: string;
  readonly libraryPaths: readonly string[];
  /** By relocation type. */
  readonly rules: readonly (Rule | undefined)[];
  readonly dynamicTypes: {
    readonly copy: number;
    readonly globalData: number;
    readonly jumpSlot: number;
    readonly relative: number;
    readonly irelative: number;
    readonly moduleId: number;
    readonly moduleOffset: number;
    readonly threadOffset: number;
    readonly descriptor: number;
  };
  /** Whether position-independent PLT entries work only for a caller that has set a register up. */
  readonly pltNeedsGotRegister: boolean;
  /** The section flag and the `st_shndx` of commons for data beyond the reach of ordinary code. */
  readonly large?: { readonly sectionFlag: number; readonly common: number };
  readonly codeFill: CodeFill;
  /** The thread pointer's address, were the TLS segment itself a thread's block. */
  threadPointer(start: number, size: number, alignment: number): number;
  plt(isPic: boolean, properties: ReadonlyMap<number, number>, options: ElfOptions): PltFormat;
  /** For properties in the processor's range; nothing drops the property. */
  propertyMerge(type: number): PropertyMerge | undefined;
  /** The property bits that options force on. */
  forcedProperties(options: ElfOptions): [type: number, bits: number][];
}
