export type { RawFormat, RawHints, RawNativeFile } from './native.js';
