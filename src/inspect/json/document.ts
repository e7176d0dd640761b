/** Writes `--json`'s document as it is made, so that no listing is held in memory. */
import { attempt, type ObjkitError } from '../../bytes/error.js';
import { hex } from '../../bytes/numbers.js';
import type { Printer } from '../../bytes/printer.js';
import type { ByteSource } from '../../bytes/source.js';
import type { Archive } from '../../formats/archive/archive.js';
import { checkComplete } from '../../formats/completeness.js';
import type { ObjectFile } from '../../model/object-file.js';
import { jsonText } from '../output/json-text.js';
import type { ListingHost } from '../output/listing.js';
import { walkObjects, type Origin, type ReadOptions } from '../input/walk.js';

/**
 * The fields of an entry. One that is a function is called in its turn, and may fail on its own.
 */
export type Fields = Record<string, unknown>;

export interface Describer {
  object(file: ObjectFile, origin: Origin): Fields;
  /** Gives an archive an entry of its own, before its members'. */
  archive?(archive: Archive): Fields;
}

/** An array with an entry for each object. It stays valid JSON whatever fails. */
export class JsonDocument {
  private readonly out: Printer;
  private isEmpty = true;
  /** Those of the entry that is being written. */
  private errors: ObjkitError[] = [];

  constructor(private readonly host: ListingHost) {
    this.out = host.out.text('[');
  }

  add(
    path: string,
    open: (path: string) => ByteSource,
    options: ReadOptions,
    describe: Describer,
  ): void {
    const names = ({ name, archive }: Origin) => ({ file: name, archive });
    const failed = (error: ObjkitError, origin: Origin) => this.writeEntry(names(origin), [error]);
    const walk = () =>
      walkObjects(open(path), options, {
        object: (file, origin) => {
          const errors: ObjkitError[] = [];
          attempt(
            () => checkComplete(file.native),
            (error) => void errors.push(error),
          );
          this.writeEntry({ ...names(origin), ...describe.object(file, origin) }, errors);
        },
        archive: (archive, origin) => {
          if (describe.archive) this.writeEntry({ ...names(origin), ...describe.archive(archive) });
        },
        badMember: failed,
      });
    attempt(walk, (error) => failed(error, { name: path }));
  }

  finish(): void {
    this.out.line(this.isEmpty ? ']' : '\n]');
  }

  /** `errors` are those known so far. Each field that fails adds its own. */
  private writeEntry(fields: Fields, errors: ObjkitError[] = []): void {
    this.errors = errors;
    this.out.text(this.isEmpty ? '\n  ' : ',\n  ');
    this.isEmpty = false;
    const described = () => errors.map(({ code, reason, offset }) => ({ code, reason, offset }));
    this.write({ ...fields, errors: () => (errors.length > 0 ? described() : undefined) }, '  ');
    for (const error of errors) this.host.fail(error);
  }

  /** `indent` is that of the value's own line; without one, it is written on one line. */
  private write(value: unknown, indent?: string): void {
    if (typeof value === 'bigint') {
      this.out.text(value < 0n ? `"-0x${hex(-value)}"` : `"0x${hex(value)}"`);
    } else if (typeof value !== 'object' || value === null) {
      this.out.text(jsonText(value ?? null));
    } else if (value instanceof Uint8Array) {
      this.writeBytes(value);
    } else if (Symbol.iterator in value) {
      this.writeList(value as Iterable<unknown>, indent);
    } else {
      this.writeFields(value as Fields, indent);
    }
  }

  private writeBytes(bytes: Uint8Array): void {
    this.out.text('"');
    for (const byte of bytes) this.out.hex(byte, 2);
    this.out.text('"');
  }

  /** One element a line, which suits grep and diff. */
  private writeList(list: Iterable<unknown>, indent?: string): void {
    let count = 0;
    this.out.text('[');
    this.guard(() => {
      for (const element of list) {
        this.separate(count++, indent);
        this.write(element);
      }
    });
    this.out.text(count > 0 && indent ? `\n${indent}]` : ']');
  }

  private writeFields(fields: Fields, indent?: string): void {
    let count = 0;
    this.out.text('{');
    for (const [key, field] of Object.entries(fields)) {
      const value = typeof field === 'function' ? this.guard(field as () => unknown) : field;
      if (value === undefined) continue;
      this.separate(count++, indent);
      this.out.text(`"${key}": `);
      this.write(value, indent && `${indent}  `);
    }
    this.out.text(count > 0 && indent ? `\n${indent}}` : '}');
  }

  private separate(position: number, indent?: string): void {
    if (position > 0) this.out.text(indent ? ',' : ', ');
    if (indent) this.out.text(`\n${indent}  `);
  }

  private guard<T>(work: () => T): T | undefined {
    return attempt<T | undefined>(work, (error) => {
      if (!this.errors.some(({ message }) => message === error.message)) this.errors.push(error);
      return undefined;
    });
  }
}
