/** The record types of the two text formats. Each record is a line of hex pairs. */

/** `:LLAAAATT…CC`: a data length, a 16-bit address, a type, the data and a checksum. */
export enum IhexType {
  Data = 0,
  End = 1,
  /** Bits 4 to 19 of the addresses that follow. */
  Segment = 2,
  StartSegment = 3,
  /** Bits 16 to 31 of the addresses that follow. */
  Linear = 4,
  StartLinear = 5,
}

/** What a record's own address reaches. */
export const IHEX_PAGE_SIZE = 0x10000;

/** `STLLAA…CC`: a type, the length of the rest, an address, the data and a checksum. */
export enum SrecType {
  Header = 0,
  Data16 = 1,
  Data24 = 2,
  Data32 = 3,
  Count16 = 5,
  Count24 = 6,
  Start32 = 7,
  Start24 = 8,
  Start16 = 9,
}

/** In bytes. */
export const SREC_ADDRESS_SIZE: Readonly<Record<SrecType, number>> = {
  [SrecType.Header]: 2,
  [SrecType.Data16]: 2,
  [SrecType.Data24]: 3,
  [SrecType.Data32]: 4,
  [SrecType.Count16]: 2,
  [SrecType.Count24]: 3,
  [SrecType.Start32]: 4,
  [SrecType.Start24]: 3,
  [SrecType.Start16]: 2,
};

/** What the bytes of a record add up to, its checksum included, modulo 256. */
export const IHEX_SUM = 0;
export const SREC_SUM = 0xff;

export const sumOf = (bytes: Uint8Array) => bytes.reduce((sum, byte) => (sum + byte) & 0xff, 0);
