/** One function's x86-64 unwind information, as `objdump -p` prints it. */
import { hex } from '../../../bytes/numbers.js';
import type { Printer } from '../../../bytes/printer.js';
import type { PeRuntimeFunction } from '../../../formats/pe/native.js';
import {
  decodeUnwindInfo,
  FRAME_OFFSET_UNIT,
  UnwindOperation,
} from '../../../formats/pe/unwind.js';
import type { UnwindCode, UnwindInfo } from '../../../formats/pe/unwind.js';

const REGISTERS = 'rax rcx rdx rbx rsp rbp rsi rdi r8 r9 r10 r11 r12 r13 r14 r15'.split(' ');
const FLAG_NAMES: readonly (string | undefined)[] = [
  'none',
  'UNW_FLAG_EHANDLER',
  'UNW_FLAG_UHANDLER',
  'UNW_FLAG_EHANDLER | UNW_FLAG_UHANDLER',
  'UNW_FLAG_CHAININFO',
];
const MACHINE_FRAME_ENDS: readonly (string | undefined)[] = [')', ',ErrorCode)'];
const BYTES_IN_ROW = 16;

/** `bytes` start with the information, and the first `extent` of them belong to this function. */
export function printUnwindInfo(
  out: Printer,
  entry: PeRuntimeFunction,
  bytes: Uint8Array,
  extent: number,
  address: (rva: number) => string,
): void {
  const own = bytes.subarray(0, extent);
  const info = decodeUnwindInfo(bytes);
  if (!info) {
    out.line('warning: xdata section corrupt');
    return;
  }
  if (info.version !== 1 && info.version !== 2) {
    return printBytes(out.line(`\tVersion ${info.version} (unknown).`), own);
  }
  const flags = FLAG_NAMES[info.flags] ?? `unknown flags value 0x${hex(info.flags)}`;
  out.line(`\tVersion: ${info.version}, Flags: ${flags}`);
  out.text(`\tNbr codes: ${info.slotCount}, Prologue size: 0x${hex(info.prologSize, 2)}, `);
  out.text(`Frame offset: 0x${hex(info.frameOffset / FRAME_OFFSET_UNIT)}, `);
  out.line(`Frame reg: ${info.frameRegister === 0 ? 'none' : REGISTERS[info.frameRegister]}`);
  printCodes(out, info, entry.endAddress - entry.beginAddress);
  if (info.handlerRva !== undefined) out.line(`\tHandler: ${address(info.handlerRva)}.`);
  if (info.chained) {
    const { beginAddress, endAddress, unwindData } = info.chained;
    out.line(`\tChain: start: ${hex(beginAddress, 16)}, end: ${hex(endAddress, 16)}`);
    out.line(`\t unwind data: ${hex(unwindData, 16)}.`);
  }
  if (own.length > info.size) printBytes(out.line('\tUser data:'), own.subarray(info.size));
}

function printBytes(out: Printer, bytes: Uint8Array): void {
  for (let row = 0; row < bytes.length; row += BYTES_IN_ROW) {
    out.text(`\t  ${hex(row, 3)}:`);
    for (const byte of bytes.subarray(row, row + BYTES_IN_ROW)) out.text(' ').hex(byte, 2);
    out.line();
  }
}

function printCodes(out: Printer, info: UnwindInfo, functionSize: number): void {
  const isEpilog = ({ operation }: UnwindCode) =>
    info.version === 2 && operation === UnwindOperation.Epilog;
  const firstStep = info.codes.findIndex((code) => !isEpilog(code));
  const epilogs = firstStep < 0 ? info.codes : info.codes.slice(0, firstStep);
  if (epilogs.length > 0) out.line(describeEpilogs(epilogs, functionSize));
  // The codes run backwards, and saves must come after the frame pointer is set.
  let beforeFrame = false;
  for (const code of info.codes.slice(epilogs.length)) {
    const text = describeCode(code, info);
    const setsFrame = code.operation === UnwindOperation.SetFramePointer;
    const isOdd = setsFrame ? info.frameRegister === 0 : beforeFrame && text.startsWith('save');
    out.line(`\t  pc+0x${hex(code.codeOffset, 2)}: ${text}${isOdd ? ' [Unexpected!]' : ''}`);
    beforeFrame ||= setsFrame;
  }
}

/** The first code gives the length of each epilogue, and the others their distances from the end. */
function describeEpilogs([first, ...others]: readonly UnwindCode[], functionSize: number): string {
  const distances = others.map(({ codeOffset, info }) => codeOffset | (info << 8));
  if (first.info !== 0) distances.unshift(first.codeOffset);
  const starts = distances.map((back) =>
    back ? ` 0x${hex((functionSize - back) >>> 0)}` : ' [pad]',
  );
  return `\tv2 epilog (length: ${hex(first.codeOffset, 2)}) at pc+:${starts.join('')}`;
}

function describeCode({ operation, info, operand, codeOffset }: UnwindCode, frame: UnwindInfo) {
  const saved = (register: string) => `save ${register} at rsp + 0x${hex(operand)}`;
  switch (operation) {
    case UnwindOperation.PushNonVolatile:
      return `push ${REGISTERS[info]}`;
    case UnwindOperation.AllocLarge:
      return `alloc large area: rsp = rsp - 0x${hex(operand)}`;
    case UnwindOperation.AllocSmall:
      return `alloc small area: rsp = rsp - 0x${hex(operand)}`;
    case UnwindOperation.SetFramePointer:
      return `FPReg: ${REGISTERS[frame.frameRegister]} = rsp + 0x${hex(frame.frameOffset)} (info = 0x${hex(info)})`;
    case UnwindOperation.SaveNonVolatile:
    case UnwindOperation.SaveNonVolatileFar:
      return saved(REGISTERS[info]);
    case UnwindOperation.Epilog:
      return frame.version === 1 ? saved(`mm${info}`) : `epilog ${hex(codeOffset, 2)} ${hex(info)}`;
    case UnwindOperation.SaveXmmFar:
      return saved(`mm${info}`);
    case UnwindOperation.SaveXmm128:
    case UnwindOperation.SaveXmm128Far:
      return saved(`xmm${info}`);
    case UnwindOperation.PushMachineFrame:
      return `interrupt entry (SS, old RSP, EFLAGS, CS, RIP${MACHINE_FRAME_ENDS[info] ?? `, unknown(${info}))`}`;
    default:
      return `Unknown: ${hex(operation)}`;
  }
}
