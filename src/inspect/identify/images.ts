/** What both identify and deps ask of a linked image. */
import type { Environment } from '../../bytes/environment.js';
import type { ErrorCode, ObjkitError } from '../../bytes/error.js';
import { cStringEquals, hasPrefix } from '../../bytes/names.js';
import type { ByteSource } from '../../bytes/source.js';
import { coffArchitecture } from '../../formats/coff/machines.js';
import { DF_1, DT, ET, PT } from '../../formats/elf/constants.js';
import { readDynamic } from '../../formats/elf/dynamic.js';
import type { ElfReader } from '../../formats/elf/reader.js';
import type { ElfSymbols } from '../../formats/elf/symbol-reader.js';
import { elfTarget } from '../../formats/elf/target.js';
import { OptionalMagic } from '../../formats/pe/constants.js';
import { checkSections } from '../../formats/completeness.js';
import { findPeSignature, readPeHeaders } from '../../formats/pe/headers.js';
import { PeImage } from '../../formats/pe/image.js';
import { DOS_HEADER, SIGNATURE } from '../../formats/pe/records.js';
import { NT_HEADER_SYMBOL } from '../../formats/winelib/constants.js';
import { readWinelibModule, type WinelibModule } from '../../formats/winelib/winelib.js';
import type { FileKind, Machine } from '../../model/object-file.js';
import { HEAD_SIZE } from '../../model/target.js';

/** In a DOS program the PE header's offset is any bytes at all, and so is seldom this small. */
const LARGEST_DOS_STUB = 0x1000;

/** `COMIMAGE_FLAGS_*`. */
enum ClrFlag {
  IlOnly = 0x1,
  Requires32Bits = 0x2,
  Prefers32Bits = 0x20000,
}

/** Older linkers do not flag a position-independent program, but only programs get `DT_DEBUG`. */
export function elfKind(reader: ElfReader): FileKind {
  const { type } = reader.header;
  if (type !== ET.DYN)
    return type === ET.EXEC ? 'executable' : type === ET.CORE ? 'core' : 'relocatable';
  const dynamic = readDynamic(reader);
  if (Number(dynamic.value(DT.FLAGS_1) ?? 0n) & DF_1.PIE) return 'executable';
  const hasInterpreter = reader.segments.some((segment) => segment.type === PT.INTERP);
  return hasInterpreter && dynamic.value(DT.DEBUG) !== undefined ? 'executable' : 'shared';
}

/** The dynamic symbols rule out nearly every file, without the cost of the canonical view. */
export function winelibOf(
  source: ByteSource,
  { name, strings }: ElfSymbols,
  environment: Environment,
): WinelibModule | undefined {
  const isLikely = name.some((start) => cStringEquals(strings, start, NT_HEADER_SYMBOL));
  return isLikely ? readWinelibModule(elfTarget.read(source, environment)) : undefined;
}

/** A PE image as a loader sees it. */
export interface LoadedImage {
  readonly image: PeImage;
  readonly machine: Machine;
  /** Unlike the image's, it says where the symbols are. */
  readonly header: PeImage['header'];
}

/** Nothing for a file that is no PE image. Throws if it ends inside a section. */
export function openImage(source: ByteSource): LoadedImage | undefined {
  const signatureOffset = findPeSignature(source.head(HEAD_SIZE), source);
  if (signatureOffset === undefined) return undefined;
  const { header, ...headers } = readPeHeaders(source, signatureOffset);
  // Hiding the symbols saves reading their string table for the sections' long names.
  const image = new PeImage(source, { ...headers, header: { ...header, pointerToSymbolTable: 0 } });
  checkSections(image.reader, true);
  const bits = headers.optionalHeader.magic === OptionalMagic.Pe32Plus ? 64 : 32;
  return { image, header, machine: coffArchitecture(header.machine, bits).machine };
}

/** Says why a file is no PE image. `code` is for one that is not merely cut short. */
export function notPeError(source: ByteSource, code: ErrorCode): ObjkitError {
  const head = source.head(DOS_HEADER.size);
  if (!hasPrefix(head, 0, 'MZ')) return source.error(code, 'not a PE image');
  const offset =
    head.length < DOS_HEADER.size ? source.size : DOS_HEADER.decode(head).newHeaderOffset;
  if (source.contains(offset, 2) && hasPrefix(source.read(offset, 2), 0, 'NE'))
    return source.error(code, 'a 16-bit Windows module');
  if (
    offset < LARGEST_DOS_STUB &&
    offset >= head.length &&
    !source.contains(offset, SIGNATURE.size)
  )
    return source.error('truncated', 'file truncated: it ends before its PE header');
  return source.error(code, 'a DOS program, or a PE image whose header is lost');
}

/** Whether an image holds .NET code and nothing else. */
export function isIlOnly({ clr }: PeImage): boolean {
  return ((clr?.flags ?? 0) & ClrFlag.IlOnly) !== 0;
}

/** Code for any machine is labelled i386. The two 32-bit flags together only state a preference. */
export function isAnyCpu({ image, machine }: Omit<LoadedImage, 'header'>): boolean {
  const flags = image.clr?.flags ?? 0;
  const isBound = flags & ClrFlag.Requires32Bits && !(flags & ClrFlag.Prefers32Bits);
  return machine.name === 'i386' && isIlOnly(image) && !isBound;
}
