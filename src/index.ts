/**
 * objkit's library: bytes in, bytes out, on any JavaScript host. `objkit/node` adds paths.
 * Everything here is kept working from one release to the next.
 */

// Errors, bytes and hosts
export type { Endianness } from './bytes/arrays.js';
export { ObjkitError, type ErrorCode, type Place } from './bytes/error.js';
export type { Codecs, Environment, FileSystem, PathKind } from './bytes/environment.js';
export { memoryFiles, portableEnvironment } from './bytes/portable.js';
export type { ByteSink } from './bytes/sink.js';
export { ByteSource } from './bytes/source.js';

// The model
export { FileFlag, SectionFlag, SymbolFlag } from './model/flags.js';
export type { Howto, RelocationKind } from './model/howto.js';
export type { NativeFile, NativeHeader, NativeSection, NativeSymbol } from './model/native.js';
export type { FileKind, Machine, ObjectFile } from './model/object-file.js';
export type { ARelocation, RelocationTable } from './model/relocation.js';
export {
  ABSOLUTE_SECTION,
  COMMON_SECTION,
  UNDEFINED_SECTION,
  type ASection,
  type SectionTable,
} from './model/section.js';
export type { ASymbol, SymbolTable, SymbolVersion } from './model/symbol.js';

// Formats
export * from './formats/public.js';
export * from './formats/coff/public.js';
export * from './formats/def/public.js';
export * from './formats/elf/public.js';
export * from './formats/implib/public.js';
export * from './formats/pe/public.js';
export * from './formats/raw/public.js';
export * from './formats/res/public.js';
export * from './formats/winelib/public.js';

// What the commands do
export * from './demangle/public.js';
export * from './inspect/public.js';
export * from './inspect/deps/public.js';
export * from './inspect/disassembly/public.js';
export * from './inspect/identify/public.js';
export * from './inspect/lines/public.js';
export * from './edit/public.js';
export * from './edit/pe/public.js';
export * from './link/public.js';
export * from './winebuild/public.js';
