/** The exception directory, and x86-64's unwind information. */
import { viewOf } from '../../bytes/arrays.js';
import { alignUp } from '../../bytes/numbers.js';
import type { ImageMemory } from './memory.js';
import type { PeRuntimeFunction } from './native.js';
import { ARM64_RUNTIME_FUNCTION, RUNTIME_FUNCTION, UNWIND_INFO } from './records.js';

/** `UWOP_*`. */
export enum UnwindOperation {
  PushNonVolatile = 0,
  AllocLarge = 1,
  AllocSmall = 2,
  SetFramePointer = 3,
  SaveNonVolatile = 4,
  SaveNonVolatileFar = 5,
  /** In version 1, it saved the low half of an XMM register. */
  Epilog = 6,
  SaveXmmFar = 7,
  SaveXmm128 = 8,
  SaveXmm128Far = 9,
  PushMachineFrame = 10,
}

/** `UNW_FLAG_*`. */
export enum UnwindFlag {
  ExceptionHandler = 1,
  TerminationHandler = 2,
  Chained = 4,
}

/** One step of a prologue. */
export interface UnwindCode {
  /** Where in the prologue its instruction ends. */
  readonly codeOffset: number;
  readonly operation: UnwindOperation;
  /** For most operations, a register's number. */
  readonly info: number;
  /** The size allocated, or the offset from rsp of the save, in bytes. */
  readonly operand: number;
}

/** An x86-64 `UNWIND_INFO`. */
export interface UnwindInfo {
  readonly version: number;
  /** A set of `UnwindFlag`. */
  readonly flags: number;
  readonly prologSize: number;
  /** How many 16-bit slots the codes take. */
  readonly slotCount: number;
  /** 0 if there is none. */
  readonly frameRegister: number;
  /** In bytes. */
  readonly frameOffset: number;
  readonly codes: readonly UnwindCode[];
  readonly handlerRva?: number;
  readonly chained?: PeRuntimeFunction;
  /** In bytes. The handler's own data follows. */
  readonly size: number;
}

export const FRAME_OFFSET_UNIT = 16;
const SLOT_SIZE = 2;
const HANDLER_SIZE = 4;
const VERSION_BITS = 3;
const NIBBLE = 0xf;
const QUADWORD = 8;
const XMM_SIZE = 16;
/** The header, 255 slots and their padding, and a chained function. */
export const LARGEST_UNWIND_INFO = UNWIND_INFO.size + 256 * SLOT_SIZE + RUNTIME_FUNCTION.size;

const ARM64_INSTRUCTION_SIZE = 4;
/** In `unwindData`: with any of these bits, it describes the function itself and is no RVA. */
export const ARM64_PACKED_MASK = 0b11;
const ARM64_PACKED_LENGTH = { shift: 2, mask: 0x7ff };
const ARM64_LENGTH_MASK = 0x3ffff;

/** The entries of an x86-64 table, up to any padding. */
export function readRuntimeFunctions(bytes: Uint8Array): PeRuntimeFunction[] {
  const table = RUNTIME_FUNCTION.table(bytes);
  const { fields } = RUNTIME_FUNCTION;
  const functions: PeRuntimeFunction[] = [];
  for (let row = 0; row < table.count; row++) {
    const beginAddress = table.get(row, fields.beginAddress);
    const endAddress = table.get(row, fields.endAddress);
    const unwindData = table.get(row, fields.unwindData);
    if (beginAddress === 0 && endAddress === 0 && unwindData === 0) break;
    functions.push({ beginAddress, endAddress, unwindData });
  }
  return functions;
}

/** ARM64's entries have no end address: the length is in the unwind data. */
export function readArm64RuntimeFunctions(bytes: Uint8Array, memory: ImageMemory) {
  const table = ARM64_RUNTIME_FUNCTION.table(bytes);
  const unwindData = table.uint32s('unwindData');
  const instructionCount = (data: number) =>
    data & ARM64_PACKED_MASK
      ? (data >>> ARM64_PACKED_LENGTH.shift) & ARM64_PACKED_LENGTH.mask
      : viewOf(memory.read(data, 4, 'unwind data')).getUint32(0, true) & ARM64_LENGTH_MASK;
  return Array.from(table.uint32s('beginAddress'), (beginAddress, row): PeRuntimeFunction => {
    const endAddress = beginAddress + instructionCount(unwindData[row]) * ARM64_INSTRUCTION_SIZE;
    return { beginAddress, endAddress, unwindData: unwindData[row] };
  });
}

/** Decodes the unwind information that `bytes` start with; nothing if they end too soon. */
export function decodeUnwindInfo(bytes: Uint8Array): UnwindInfo | undefined {
  if (bytes.length < UNWIND_INFO.size) return undefined;
  const field = (name: keyof typeof UNWIND_INFO.fields) => bytes[UNWIND_INFO.fields[name].offset];
  const version = field('versionAndFlags') & ((1 << VERSION_BITS) - 1);
  const flags = field('versionAndFlags') >> VERSION_BITS;
  const slotCount = field('countOfCodes');
  const codesEnd = UNWIND_INFO.size + alignUp(slotCount, 2) * SLOT_SIZE;
  const isChained = (flags & UnwindFlag.Chained) !== 0;
  const hasHandler = !isChained && flags !== 0;
  const size = codesEnd + (isChained ? RUNTIME_FUNCTION.size : hasHandler ? HANDLER_SIZE : 0);
  if (size > bytes.length) return undefined;
  const view = viewOf(bytes);
  return {
    version,
    flags,
    prologSize: field('sizeOfProlog'),
    slotCount,
    frameRegister: field('frameRegisterAndOffset') & NIBBLE,
    frameOffset: (field('frameRegisterAndOffset') >> 4) * FRAME_OFFSET_UNIT,
    codes: decodeCodes(view, slotCount, version),
    handlerRva: hasHandler ? view.getUint32(codesEnd, true) : undefined,
    chained: isChained ? RUNTIME_FUNCTION.decode(bytes, codesEnd) : undefined,
    size,
  };
}

function decodeCodes(view: DataView, slotCount: number, version: number): UnwindCode[] {
  const codes: UnwindCode[] = [];
  const end = UNWIND_INFO.size + slotCount * SLOT_SIZE;
  for (let at = UNWIND_INFO.size; at < end;) {
    const codeOffset = view.getUint8(at);
    const operation = view.getUint8(at + 1) & NIBBLE;
    const info = view.getUint8(at + 1) >> 4;
    const [slots, scale] = operandShape(operation, info, version);
    at += SLOT_SIZE;
    if (at + slots * SLOT_SIZE > end) break;
    let operand = operation === UnwindOperation.AllocSmall ? (info + 1) * QUADWORD : 0;
    if (slots > 0)
      operand = scale * (slots === 1 ? view.getUint16(at, true) : view.getUint32(at, true));
    codes.push({ codeOffset, operation, info, operand });
    at += slots * SLOT_SIZE;
  }
  return codes;
}

/** How many more slots hold a code's operand, and what it is multiplied by. */
function operandShape(operation: UnwindOperation, info: number, version: number) {
  switch (operation) {
    case UnwindOperation.AllocLarge:
      return info === 0 ? [1, QUADWORD] : [2, 1];
    case UnwindOperation.SaveNonVolatile:
      return [1, QUADWORD];
    case UnwindOperation.Epilog:
      return version === 1 ? [1, QUADWORD] : [0, 0];
    case UnwindOperation.SaveXmm128:
      return [1, XMM_SIZE];
    case UnwindOperation.SaveNonVolatileFar:
    case UnwindOperation.SaveXmmFar:
    case UnwindOperation.SaveXmm128Far:
      return [2, 1];
    default:
      return [0, 0];
  }
}
