/** Short members of import libraries: a header and two names, in place of a whole object. */
import { cString, cStringEnd } from '../../bytes/names.js';
import type { ByteSource } from '../../bytes/source.js';
import { IMPORT_HEADER } from './records.js';

/** `IMPORT_OBJECT_*`. */
export enum ImportType {
  /** It defines `__imp_NAME`, and `NAME` as a jump through that. */
  Code = 0,
  /** It defines only `__imp_NAME`. */
  Data = 1,
  /** It defines `NAME` as another name for `__imp_NAME`. */
  Const = 2,
}

/** `IMPORT_OBJECT_NAME_*`: how the DLL's name for an import follows from the symbol's. */
export enum ImportNameType {
  Ordinal = 0,
  Name = 1,
  /** Without a leading `?`, `@` or `_`. */
  NoPrefix = 2,
  /** Without that prefix, and without all from the first `@` on. */
  Undecorate = 3,
  /** It is given as a third string. */
  ExportAs = 4,
}

const TYPE_MASK = 0b11;
const NAME_TYPE_SHIFT = 2;
const NAME_TYPE_MASK = 0b111;

/** One import, as a short member describes it. */
export interface ShortImport {
  readonly machine: number;
  readonly timeDateStamp: number;
  /** As objects refer to it, without `__imp_`. */
  readonly symbol: string;
  readonly dll: string;
  readonly type: ImportType;
  readonly nameType: ImportNameType;
  readonly ordinalOrHint: number;
  /** The name that the DLL exports; nothing for an import by ordinal. */
  readonly importName?: string;
}

export function readShortImport(source: ByteSource): ShortImport {
  const header = IMPORT_HEADER.read(source, 0, 'the import header');
  const { machine, timeDateStamp, ordinalOrHint, types } = header;
  const type = types & TYPE_MASK;
  const nameType = (types >> NAME_TYPE_SHIFT) & NAME_TYPE_MASK;
  if (type > ImportType.Const || nameType > ImportNameType.ExportAs) {
    const reason = `unknown import type ${type} or name type ${nameType}`;
    throw source.error('unsupported', reason, IMPORT_HEADER.fields.types.offset);
  }
  const strings = source.read(IMPORT_HEADER.size, header.sizeOfData, 'the import names');
  const dllAt = cStringEnd(strings, 0) + 1;
  const dllEnd = cStringEnd(strings, dllAt);
  if (dllEnd >= strings.length) {
    throw source.error('malformed', 'the import names do not end in a NUL', IMPORT_HEADER.size);
  }
  const symbol = cString(strings);
  const dll = cString(strings, dllAt);
  const importName =
    nameType === ImportNameType.ExportAs
      ? cString(strings, dllEnd + 1)
      : deriveImportName(symbol, nameType);
  return { machine, timeDateStamp, symbol, dll, type, nameType, ordinalOrHint, importName };
}

/** The name that a symbol is imported by. `ExportAs` derives none. */
function deriveImportName(symbol: string, nameType: ImportNameType): string | undefined {
  if (nameType === ImportNameType.Name) return symbol;
  const bare = symbol.replace(/^[?@_]/, '');
  if (nameType === ImportNameType.NoPrefix) return bare;
  return nameType === ImportNameType.Undecorate ? bare.split('@')[0] : undefined;
}
