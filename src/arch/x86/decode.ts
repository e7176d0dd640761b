/**
 * An x86 instruction is up to 15 bytes: legacy prefixes; a REX, VEX, XOP or EVEX prefix; an opcode
 * in one of several maps; then ModRM, SIB, a displacement and immediates, as the opcode demands.
 * The opcode leads to rows of a table, and the first whose conditions hold says what the rest is.
 *
 * Processors reject invalid encodings without giving them a length. What is printed for those, and
 * where decoding resumes, follows GNU objdump.
 */
import { TWO_TO_32 } from '../../bytes/numbers.js';
import { MandatoryPrefix, PREFIX_BITS } from './conditions.js';
import { Encoding, Scheme } from './encoding.js';
import { addMaskAndRounding, encodingTag, markClashes, showsVectorLength } from './evex.js';
import { Flag, type Form } from './form.js';
import { Instruction, MAX_LENGTH, OperandKind } from './instruction.js';
import { addBranchHint, reinterpretPrefixes, spell } from './mnemonic.js';
import { MAP_0F, MAP_0F38, MAP_0F3A, MAP_3DNOW, MAP_ONE_BYTE } from './opcode-maps.js';
import type { OpcodeMap } from './opcode-maps.js';
import { readOperands } from './operands.js';
import type { X86Options } from './options.js';
import { Prefix } from './prefixes.js';
import { readVectorPrefix, startsVectorPrefix } from './vector-prefix.js';

const BAD = '(bad)';
const ESCAPE = 0x0f;
const ESCAPE_38 = 0x38;
const ESCAPE_3A = 0x3a;
const FIRST_X87 = 0xd8;
const LAST_X87 = 0xdf;
/** Every 3DNow! instruction has the operands of this one. */
const PFADD = 0x9e;
const RESERVED_VECTOR_LENGTH = 3;
const REPEAT_BITS = (1 << MandatoryPrefix.Repz) | (1 << MandatoryPrefix.Repnz);

/** Decodes instructions into one reused record. */
export class InstructionReader {
  readonly instruction = new Instruction();
  private readonly encoding: Encoding;

  constructor(options: X86Options) {
    this.encoding = new Encoding(options);
  }

  /** Decodes the instruction at `code[offset]`, whose address has the halves `high` and `low`. */
  read(code: Uint8Array, offset: number, end: number, high: number, low: number): void {
    const { encoding, instruction } = this;
    const { cursor } = encoding;
    cursor.reset(code, offset, end);
    instruction.reset(BAD);
    if (encoding.prefixes.scan(cursor)) this.readAfterPrefixes();
    else this.takePrefixesAlone();
    if (cursor.examined > end - offset) this.takeFirstByte();
    instruction.length = cursor.length;
    if (instruction.hasReference || instruction.flow) this.resolveRelative(high, low);
  }

  /** See `Decoder.stemLength`. */
  stemLength(): number {
    const { instruction } = this;
    const { length, examined } = this.encoding.cursor;
    if (examined !== length || instruction.hasReference) return 0;
    const distanceSize = instruction.find(OperandKind.Target)?.size ?? 0;
    // A distance of 16 bits wraps inside its segment.
    return distanceSize === 2 ? 0 : length - distanceSize;
  }

  private readAfterPrefixes(): void {
    const { encoding } = this;
    const { cursor, prefixes } = encoding;
    encoding.begin();
    const first = cursor.byte();
    if (prefixes.has(Prefix.Wait) && (first < FIRST_X87 || first > LAST_X87)) {
      return this.takeWait();
    }
    const map = this.readOpcode(first);
    if (!map) {
      // GNU objdump names a REX prefix here only if the broken prefix extends a register too.
      if (encoding.rex === 0) prefixes.use(Prefix.Rex);
      return prefixes.listUnused(this.instruction);
    }
    if (map === MAP_3DNOW) return this.read3dNow();
    const forms = map.forms(encoding.opcode);
    if (forms.length > 0 ? forms[0].hasModrm : map !== MAP_ONE_BYTE && map !== MAP_0F) {
      encoding.peekModrm();
    }
    const form = encoding.match(forms);
    if (encoding.vectorLength === RESERVED_VECTOR_LENGTH) this.reject([]);
    else if (form) this.readForm(form);
    else this.reject(forms);
  }

  /** Reads up to the last byte of the opcode, and gives its map. */
  private readOpcode(first: number): OpcodeMap | undefined {
    const { encoding } = this;
    const { cursor } = encoding;
    let map: OpcodeMap | undefined;
    if (first === ESCAPE) {
      encoding.opcode = cursor.byte();
      if (encoding.opcode === ESCAPE) return MAP_3DNOW;
      if (encoding.opcode !== ESCAPE_38 && encoding.opcode !== ESCAPE_3A) return MAP_0F;
      map = encoding.opcode === ESCAPE_38 ? MAP_0F38 : MAP_0F3A;
    } else if (startsVectorPrefix(encoding, first)) {
      map = readVectorPrefix(encoding, first);
    } else {
      encoding.opcode = first;
      return MAP_ONE_BYTE;
    }
    if (map) encoding.opcode = cursor.byte();
    return map;
  }

  private readForm(form: Form): void {
    const { encoding, instruction } = this;
    const { cursor, prefixes } = encoding;
    const opcodeEnd = cursor.length;
    encoding.accept(form);
    if (prefixes.count > 0) reinterpretPrefixes(encoding);
    readOperands(encoding, form, instruction);
    spell(encoding, form, instruction);
    instruction.flags = form.flags;
    instruction.flow = form.flow;
    if (prefixes.count > 0) {
      if (form.flags & Flag.Hint) addBranchHint(encoding, instruction);
      prefixes.listUnused(instruction);
    }
    if (encoding.scheme !== Scheme.Legacy) {
      if (this.hasReservedBits()) return this.discard(opcodeEnd);
      this.finishVector(form);
    }
    instruction.valid = instruction.mnemonic !== BAD;
    if (cursor.length > MAX_LENGTH) {
      const { prefixCount } = instruction;
      this.discard(MAX_LENGTH);
      instruction.prefixCount = prefixCount;
    }
  }

  private hasReservedBits(): boolean {
    const { vvvv, usedVvvv, zeroing, mask } = this.encoding;
    return (vvvv !== 0 && !usedVvvv) || (zeroing && mask === 0);
  }

  private finishVector(form: Form): void {
    const { encoding, instruction } = this;
    const tag = encodingTag(encoding);
    if (tag) instruction.prefixes[instruction.prefixCount++] = tag;
    if (form.flags & Flag.Distinct) markClashes(encoding, form, instruction);
    if (encoding.scheme === Scheme.Evex) addMaskAndRounding(encoding, instruction);
    if (instruction.broadcast > 0)
      instruction.showsVectorLength = showsVectorLength(encoding, form);
  }

  private read3dNow(): void {
    const { encoding, instruction } = this;
    const [shape] = MAP_3DNOW.forms(PFADD);
    encoding.peekModrm();
    encoding.accept(shape);
    readOperands(encoding, shape, instruction);
    const form: Form | undefined = MAP_3DNOW.forms(encoding.cursor.byte())[0];
    if (form) spell(encoding, form, instruction);
    else this.discard(encoding.opcodeStart + 1);
    instruction.valid = form !== undefined;
    encoding.prefixes.listUnused(instruction);
  }

  /** No row matched. The opcode is bad, and the prefixes that did not help to choose it are named. */
  private reject(forms: readonly Form[]): void {
    const { encoding, instruction } = this;
    if (encoding.match(forms, PREFIX_BITS)) {
      const takesRepeat = ({ rejects }: Form) => (~rejects.opcode & REPEAT_BITS) !== 0;
      if (!forms.some(takesRepeat)) return;
      if (encoding.scheme === Scheme.Legacy) encoding.prefixes.useMandatory();
    }
    if (encoding.scheme !== Scheme.Legacy) {
      if (this.hasReservedBits()) return;
      addMaskAndRounding(encoding, instruction);
    }
    encoding.prefixes.listUnused(instruction);
  }

  private discard(length: number): void {
    this.instruction.reset(BAD);
    this.encoding.cursor.length = length;
  }

  /** FWAIT is a prefix only to a floating-point instruction. */
  private takeWait(): void {
    const { cursor, prefixes } = this.encoding;
    this.instruction.mnemonic = 'fwait';
    this.instruction.valid = true;
    prefixes.listUnused(this.instruction, prefixes.beforeWait);
    cursor.length = prefixes.beforeWait + 1;
  }

  private takePrefixesAlone(): void {
    const { instruction, encoding } = this;
    encoding.prefixes.listUnused(instruction);
    encoding.cursor.length = instruction.prefixCount;
    instruction.mnemonic = instruction.prefixes[--instruction.prefixCount];
  }

  /** The code ends inside the instruction. */
  private takeFirstByte(): void {
    const { instruction } = this;
    const { cursor, prefixes } = this.encoding;
    const byte = cursor.at(0);
    const prefix = prefixes.name(byte);
    cursor.length = 1;
    instruction.reset(prefix || '.byte');
    if (prefix) return;
    instruction.operandCount = 1;
    Object.assign(instruction.operands[0], { kind: OperandKind.Data, high: 0, low: byte });
  }

  /** Turns a displacement from the end of the instruction into an address. */
  private resolveRelative(high: number, low: number): void {
    const { instruction, encoding } = this;
    const operand = instruction.find(
      instruction.hasReference ? OperandKind.Memory : OperandKind.Target,
    );
    if (!operand) return;
    const next = (low >>> 0) + instruction.length;
    const sum = next + operand.low;
    const carry = sum < 0 ? -1 : sum >= TWO_TO_32 ? 1 : 0;
    const sumHigh = encoding.longMode ? (high + carry) | 0 : 0;
    if (instruction.hasReference) {
      instruction.referenceHigh = sumHigh;
      instruction.referenceLow = sum | 0;
    } else if (operand.size === 2) {
      // The instruction pointer wraps inside the segment, which only 16-bit code can be in.
      const segment = encoding.prefixes.has(Prefix.Data) ? 0 : next & ~0xffff;
      operand.high = 0;
      operand.low = segment | (sum & 0xffff);
    } else {
      operand.high = sumHigh;
      operand.low = sum | 0;
    }
  }
}
