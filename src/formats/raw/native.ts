/** What the model shows of the raw formats under `native`. */

/** The formats that hold only bytes at addresses: a flat binary, Intel HEX and S-records. */
export type RawFormat = 'binary' | 'ihex' | 'srec';

/** A raw file, which has no header. */
export interface RawNativeFile {
  readonly format: RawFormat;
}

/** How a draft is written in any of the raw formats. */
export interface RawHints {
  readonly format: 'raw';
  /** The byte to put between sections. */
  readonly gapFill?: number;
  /** The load address to pad the last section to. */
  readonly padTo?: bigint;
  /** What the header S-record says. GNU gives the output's path. */
  readonly name?: string;
  /** The most data bytes in an S-record. The default is 16. */
  readonly recordLength?: number;
  /** Give S-records 32-bit addresses even where shorter ones would do. */
  readonly forceS3?: boolean;
}

declare module '../../model/native.js' {
  interface NativeFiles {
    raw: RawNativeFile;
  }
  interface NativeHeaders {
    raw: RawHints;
  }
}
