import {
  ADDRESS_SIZE_BITS,
  type MandatoryPrefix,
  ModeFact,
  OpcodeFact,
  OPERAND_SIZE_BITS,
  PREFIX_BITS,
  W_BITS,
  WIDE_Y_BITS,
} from './conditions.js';
import { Cursor } from './cursor.js';
import { Flag, type Form, Size } from './form.js';
import type { X86Options } from './options.js';
import { Prefix, Prefixes, Rex } from './prefixes.js';

export enum Scheme {
  Legacy,
  /** VEX or XOP. */
  Vex,
  Evex,
}

/** ModRM's `mod` field when `r/m` names a register. */
export const MOD_REGISTER = 3;
/** The `vectorLength` of 512 bits. */
export const LENGTH_512 = 2;
const XMM_SIZE = 16;

/** The fields of the instruction being decoded, and the sizes that follow from them. */
export class Encoding {
  readonly cursor = new Cursor();
  readonly prefixes: Prefixes;
  readonly longMode: boolean;
  private readonly optionFacts: number;

  scheme = Scheme.Legacy;
  mandatory: MandatoryPrefix = 0;
  /** The W, R, X and B bits, from whichever prefix holds them. */
  rex = 0;
  /** Where the first byte after the legacy prefixes is. */
  opcodeStart = 0;
  opcode = 0;
  mod = 0;
  reg = 0;
  rm = 0;
  /** The flags of the row that matched. */
  flags = 0;

  /** 0 when it names no register, as the instructions that take none require. */
  vvvv = 0;
  usedVvvv = false;
  /** 0, 1 or 2 for 128, 256 or 512 bits. */
  vectorLength = 0;
  /** EVEX's R' and V': 16 or 0, to add to a register's number. */
  regHigh = 0;
  vvvvHigh = 0;
  /** EVEX.b: a broadcast from memory, or a rounding mode on registers. */
  evexB = false;
  roundingMode = 0;
  mask = 0;
  zeroing = false;

  constructor(readonly options: X86Options) {
    this.prefixes = new Prefixes(options);
    this.longMode = options.mode === 8;
    this.optionFacts =
      (1 << (ModeFact.LongMode + Number(this.longMode))) |
      (1 << (ModeFact.Syntax + Number(options.intel))) |
      (1 << (ModeFact.Vendor + Number(options.intel64)));
  }

  /** Starts on the opcode, once the prefixes are scanned. */
  begin(): void {
    this.scheme = Scheme.Legacy;
    this.mandatory = this.prefixes.mandatory();
    this.rex = this.prefixes.rex;
    this.opcodeStart = this.cursor.length;
    this.flags = this.vvvv = this.vectorLength = this.regHigh = this.vvvvHigh = this.mask = 0;
    this.usedVvvv = this.evexB = this.zeroing = false;
  }

  /** Looks at the ModRM byte, and leaves it to be taken if the instruction has one. */
  peekModrm(): void {
    const modrm = this.cursor.peek();
    this.mod = modrm >> 6;
    this.reg = (modrm >> 3) & 7;
    this.rm = modrm & 7;
  }

  get w(): number {
    return this.rex & Rex.W ? 1 : 0;
  }

  /** The first of `forms` whose conditions hold, leaving aside the opcode facts in `ignored`. */
  match(forms: readonly Form[], ignored = 0): Form | undefined {
    const opcodeFacts = this.opcodeFacts() & ~ignored;
    for (const form of forms) {
      const { opcode, mode } = form.rejects;
      if ((opcode & opcodeFacts) === 0 && (mode === 0 || (mode & this.modeFacts()) === 0)) {
        return form;
      }
    }
    return undefined;
  }

  private opcodeFacts(): number {
    return (
      (1 << (OpcodeFact.Prefix + this.mandatory)) |
      (1 << (OpcodeFact.Mod + this.mod)) |
      (1 << (OpcodeFact.Reg + this.reg)) |
      (1 << (OpcodeFact.Rm + this.rm)) |
      (1 << (OpcodeFact.W + this.w)) |
      (1 << (OpcodeFact.VectorLength + this.vectorLength))
    );
  }

  private modeFacts(): number {
    const wide = this.longMode && this.w === 1;
    const operandSize = wide ? 8 : this.hasSmallOperands() ? 2 : 4;
    return (
      this.optionFacts |
      (1 << (ModeFact.OperandSize + (operandSize >> 2))) |
      (1 << (ModeFact.AddressSize + (this.addressSize() >> 2))) |
      (1 << (ModeFact.WideY + Number(wide))) |
      (1 << (ModeFact.RexB + (this.rex & Rex.B))) |
      (1 << (ModeFact.Wait + Number(this.prefixes.has(Prefix.Wait)))) |
      (1 << (ModeFact.DataPrefix + Number(this.prefixes.has(Prefix.Data))))
    );
  }

  /** Adopts a row, and uses the prefixes that chose it. */
  accept({ rejects, flags, hasModrm }: Form): void {
    this.flags = flags;
    if (hasModrm) this.cursor.length++;
    if (this.prefixes.count === 0 || this.scheme !== Scheme.Legacy) return;
    if (rejects.opcode & PREFIX_BITS) this.prefixes.useMandatory();
    if (rejects.opcode & W_BITS || rejects.mode & WIDE_Y_BITS) this.useRex(Rex.W);
    if (rejects.mode & OPERAND_SIZE_BITS) this.useOperandSize();
    if (rejects.mode & ADDRESS_SIZE_BITS) this.prefixes.use(Prefix.Address);
  }

  /** Whether a REX bit is set. */
  useRex(bit: Rex): boolean {
    if ((this.rex & bit) === 0) return false;
    if (this.scheme === Scheme.Legacy) this.prefixes.useRex(bit);
    return true;
  }

  private hasSmallOperands(): boolean {
    return this.options.smallOperands !== this.prefixes.has(Prefix.Data);
  }

  private useWordOrDword(): number {
    this.prefixes.use(Prefix.Data);
    return this.hasSmallOperands() ? 2 : 4;
  }

  useOperandSize(): number {
    const { flags } = this;
    if (this.longMode && flags & (Flag.Default64 | Flag.Force64)) {
      if (this.w === 1 || (flags & Flag.Force64 && this.options.intel64)) return 8;
      return this.useWordOrDword() === 2 ? 2 : 8;
    }
    const ignoresW = flags & Flag.IgnoresW && !this.options.intel64;
    return !ignoresW && this.useRex(Rex.W) ? 8 : this.useWordOrDword();
  }

  addressSize(): number {
    const isSmall = this.options.smallAddresses !== this.prefixes.has(Prefix.Address);
    return (this.longMode ? 8 : 4) >> Number(isSmall);
  }

  useAddressSize(): number {
    this.prefixes.use(Prefix.Address);
    return this.addressSize();
  }

  /** The segment override; '' for none. */
  useSegment(): string {
    if (this.prefixes.segment !== '') this.prefixes.use(Prefix.Segment);
    return this.prefixes.segment;
  }

  /** A size from a table, in bytes. */
  useSize(size: number): number {
    if (size >= 0) return size;
    switch (size) {
      case Size.Operand:
        return this.useOperandSize();
      case Size.WordOrDword:
        return this.w === 1 ? 4 : Math.min(this.useOperandSize(), 4);
      case Size.DwordOrQword:
        return this.longMode && this.useRex(Rex.W) ? 8 : 4;
      case Size.Native:
        return this.longMode ? 8 : 4;
      case Size.Address:
        return this.useAddressSize();
      case Size.FarPointer:
        return 2 + Math.min(this.useOperandSize(), this.options.intel64 ? 8 : 4);
      case Size.OperandPair:
        return 2 * this.useOperandSize();
      case Size.Octaword:
        return XMM_SIZE;
      default:
        // The vector sizes are numbered so that each is half of the one before.
        return (XMM_SIZE << this.vectorLength) >> (Size.Vector - size);
    }
  }
}
