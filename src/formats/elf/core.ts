/** Core files, whose sections are made from their segments and notes, under GDB's names. */
import { cString } from '../../bytes/names.js';
import { buildSectionTable, type SectionRow } from '../../model/builders.js';
import { SectionFlag } from '../../model/flags.js';
import type { SectionTable } from '../../model/section.js';
import { PT } from './constants.js';
import { readNotes, type PlacedNote } from './notes.js';
import type { ElfReader } from './reader.js';
import type { ElfSegment } from './records.js';
import { segmentRows } from './segment-sections.js';

enum NT_CORE {
  PRSTATUS = 1,
  PRPSINFO = 3,
  AUXV = 6,
}

/** The notes that belong to the thread of the last status note, by GDB's names for them. */
const THREAD_NOTES: Record<number, string> = {
  0x2: '.reg2',
  0x100: '.reg-ppc-vmx',
  0x102: '.reg-ppc-vsx',
  0x202: '.reg-xstate',
  0x400: '.reg-arm-vfp',
  0x401: '.reg-aarch-tls',
  0x402: '.reg-aarch-hw-break',
  0x403: '.reg-aarch-hw-watch',
  0x405: '.reg-aarch-sve',
  0x406: '.reg-aarch-pauth',
  0x409: '.reg-aarch-mte',
  0x900: '.reg-riscv-csr',
  0x46494c45: '.note.linuxcore.file',
  0x46e62b7f: '.reg-xfp',
  0x53494749: '.note.linuxcore.siginfo',
  0xff000000: '.gdb-tdesc',
};

/** Linux's `prstatus` is the same on every machine, but for how many registers it holds. */
const STATUS = {
  32: { thread: 24, registers: 72, trailer: 4 },
  64: { thread: 32, registers: 112, trailer: 8 },
};
/** Linux's `prpsinfo` ends with the command line. */
const COMMAND_SIZE = 80;
const NOTE_ALIGNMENT = 4;

/** Every segment, and after each note segment what its notes hold. */
export function coreSections(reader: ElfReader): SectionTable {
  const rows = reader.segments.flatMap((segment, index) => [
    ...segmentRows(segment, index),
    ...noteRows(reader, notesIn(reader, segment)),
  ]);
  return buildSectionTable(rows, reader.source);
}

/** The command line of the program that dumped a core. */
export function coreCommand(reader: ElfReader): string | undefined {
  const notes = reader.segments.flatMap((segment) => notesIn(reader, segment));
  const note = notes.find(({ owner, type }) => owner === 'CORE' && type === NT_CORE.PRPSINFO);
  return note && cString(note.description.subarray(-COMMAND_SIZE)).replace(/ $/, '');
}

function notesIn(reader: ElfReader, { type, offset, fileSize, align }: ElfSegment): PlacedNote[] {
  return type === PT.NOTE ? readNotes(reader, offset, fileSize, align) : [];
}

function noteRows({ records }: ElfReader, notes: readonly PlacedNote[]): SectionRow[] {
  const rows: SectionRow[] = [];
  const named = new Set<string>();
  const status = STATUS[records.bits];
  let thread = 0;
  const row = (name: string, fileOffset: number, size: number, alignment = NOTE_ALIGNMENT) =>
    rows.push({ name, flags: SectionFlag.HasContents, fileOffset, size, alignment });
  const threadRow = (name: string, fileOffset: number, size: number) => {
    row(`${name}/${thread}`, fileOffset, size);
    // The first thread's is also there under the bare name.
    if (!named.has(name)) row(name, fileOffset, size);
    named.add(name);
  };
  for (const { owner, type, description, offset } of notes) {
    if (owner === 'GNU') continue;
    const registersSize = description.length - status.registers - status.trailer;
    if (type === NT_CORE.PRSTATUS && registersSize > 0) {
      thread = records.word.decode(description, status.thread).value;
      threadRow('.reg', offset + status.registers, registersSize);
    } else if (type === NT_CORE.AUXV) {
      row('.auxv', offset, description.length, records.address.size);
    } else if (type in THREAD_NOTES) {
      threadRow(THREAD_NOTES[type], offset, description.length);
    }
  }
  return rows;
}
