/** size: prints the sums of each object's sections, or the sections themselves. */
import { siblingPath } from '../../bytes/paths.js';
import type { ByteSource } from '../../bytes/source.js';
import { checkComplete } from '../../formats/completeness.js';
import { coreCommand } from '../../formats/elf/core.js';
import type { ObjectFile } from '../../model/object-file.js';
import { COMMON_SECTION } from '../../model/section.js';
import type { Listing } from '../output/listing.js';
import { walkObjects, type Origin, type ReadOptions } from '../input/walk.js';
import { commonSize, measureSize, type MeasureOptions, type MemorySize } from './measure.js';

export interface SizeOptions extends MeasureOptions {
  radix?: 8 | 10 | 16;
  /** End with the sums over all files. */
  totals?: boolean;
}

const RADIX_PREFIXES = { 8: '0', 10: '', 16: '0x' };
const [BERKELEY_WIDTH, GNU_WIDTH] = [7, 10];

/** One run of `size`, over any number of files. */
export class SizeListing {
  private readonly total = { text: 0, data: 0, bss: 0 };
  private hasHeading = false;

  constructor(
    private readonly listing: Listing,
    private readonly options: SizeOptions & ReadOptions,
  ) {}

  add(source: ByteSource): void {
    walkObjects(source, this.options, {
      object: (file, origin) => {
        if (this.options.format === 'sysv') this.printSections(file, origin);
        else this.printSums(file, origin);
        checkComplete(file.native);
      },
      badMember: (error) => this.listing.host.fail(error),
    });
  }

  finish(): void {
    if (this.options.totals && this.options.format !== 'sysv')
      this.printRow(this.total, '(TOTALS)');
  }

  private printSums(file: ObjectFile, origin: Origin): void {
    const sums = measureSize(file, this.options);
    if (!this.hasHeading) this.printHeading();
    for (const kind of ['text', 'data', 'bss'] as const) this.total[kind] += sums[kind];
    this.printRow(sums, origin.name + archiveRemark(origin) + coreRemark(file));
    if (file.kind === 'core') this.listing.out.line();
  }

  private printHeading(): void {
    const { format, radix } = this.options;
    this.hasHeading = true;
    const totals = format === 'gnu' ? ['total'] : [radix === 8 ? 'oct' : 'dec', 'hex'];
    this.listing.heading(this.columns(['text', 'data', 'bss', ...totals], 'filename'));
  }

  private printRow({ text, data, bss }: MemorySize, name: string): void {
    const { format, radix } = this.options;
    const sum = text + data + bss;
    const totals =
      format === 'gnu'
        ? [this.number(sum)]
        : [sum.toString(radix === 8 ? 8 : 10), sum.toString(16)];
    const sums = [text, data, bss].map((each) => this.number(each));
    this.listing.out.line(this.columns([...sums, ...totals], this.listing.safe(name)));
  }

  private columns(cells: string[], last: string): string {
    const [width, gap] = this.options.format === 'gnu' ? [GNU_WIDTH, ' '] : [BERKELEY_WIDTH, '\t'];
    return [...cells.map((cell) => cell.padStart(width)), last].join(gap);
  }

  private printSections(file: ObjectFile, origin: Origin): void {
    const { listing } = this;
    const rows: { name: string; size: number; vma: bigint }[] = [...file.sections].filter(
      ({ flags }) => flags !== 0,
    );
    if (this.options.common)
      rows.push({ name: COMMON_SECTION.name, size: commonSize(file), vma: 0n });
    const total = this.number(rows.reduce((sum, { size }) => sum + size, 0));
    const cells = rows.map((row) => [
      listing.safe(row.name),
      this.number(row.size),
      this.number(row.vma),
    ]);
    const widest = (column: number, least: number) =>
      cells.reduce((width, row) => Math.max(width, row[column].length), least);
    const widths = [widest(0, 0), Math.max(total.length, 'size'.length), widest(2, 'addr'.length)];
    const line = (row: string[]) =>
      row
        .map((cell, column) =>
          column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]),
        )
        .join('   ');
    listing.heading(listing.safe(`${origin.name}  ${archiveRemark(origin)}:`));
    for (const row of [['section', 'size', 'addr'], ...cells, ['Total', total]])
      listing.out.line(line(row));
    listing.out.line().line(listing.safe(coreRemark(file)));
    if (file.kind === 'core') listing.out.line();
  }

  private number(value: number | bigint): string {
    const { radix = 10 } = this.options;
    return RADIX_PREFIXES[radix] + value.toString(radix);
  }
}

/** Names the archive that has a member's bytes, which a thin archive may only refer to. */
function archiveRemark({ archive, member }: Origin): string {
  if (archive === undefined) return '';
  return ` (ex ${member?.container ? siblingPath(archive, member.container.path) : archive})`;
}

function coreRemark({ kind, native }: ObjectFile): string {
  if (kind !== 'core' || native.format !== 'elf') return '';
  const command = coreCommand(native.reader);
  return command === undefined ? ' (core file)' : ` (core file invoked as ${command})`;
}
