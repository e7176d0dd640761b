/** The VEX, XOP and EVEX prefixes. They store most of their register bits inverted. */
import { type Encoding, LENGTH_512, MOD_REGISTER, Scheme } from './encoding.js';
import { EVEX_MAPS, type OpcodeMap, VEX_MAPS, XOP_MAPS } from './opcode-maps.js';
import { Rex } from './prefixes.js';

const EVEX = 0x62;
const XOP = 0x8f;
const VEX3 = 0xc4;
const VEX2 = 0xc5;
/** XOP's maps are numbered from 8, which sets a bit of what POP would have as ModRM's `reg`. */
const [XOP_MAP_MASK, XOP_MAP_BITS] = [0x18, 0x08];
/** The two-byte VEX prefix has no X, B and W. These are their bits, which are 1, 1 and 0 for none. */
const [VEX_X_AND_B, VEX_W] = [0x60, 0x80];

/**
 * Whether the byte just read starts one of these prefixes. Each took over an older opcode, with
 * values of the next byte that the old instruction could not have.
 */
export function startsVectorPrefix(encoding: Encoding, byte: number): boolean {
  if (byte === XOP) return (encoding.cursor.peek() & XOP_MAP_MASK) === XOP_MAP_BITS;
  if (byte !== VEX2 && byte !== VEX3 && byte !== EVEX) return false;
  return encoding.longMode || encoding.cursor.peek() >> 6 === MOD_REGISTER;
}

/** Reads the rest of the prefix. If it is invalid, gives no map and stops where the fault is. */
export function readVectorPrefix(encoding: Encoding, byte: number): OpcodeMap | undefined {
  const { cursor } = encoding;
  if (byte === EVEX) return readEvex(encoding);
  encoding.scheme = Scheme.Vex;
  if (byte === VEX2) {
    const fields = cursor.byte();
    setRxb(encoding, fields | VEX_X_AND_B);
    setWvvvvLpp(encoding, fields & ~VEX_W);
    return VEX_MAPS.get(1);
  }
  cursor.at(cursor.length + 1); // The whole prefix must be there, even if its map is bad.
  const map = (byte === XOP ? XOP_MAPS : VEX_MAPS).get(cursor.peek() & 0x1f);
  setRxb(encoding, cursor.peek());
  if (!map) return undefined;
  cursor.length++;
  setWvvvvLpp(encoding, cursor.byte());
  return map;
}

function setRxb(encoding: Encoding, fields: number): void {
  encoding.rex = encoding.longMode ? (~fields >> 5) & 7 : 0;
}

function setWvvvvLpp(encoding: Encoding, fields: number): void {
  if (fields & VEX_W) encoding.rex |= Rex.W;
  encoding.vvvv = (~fields >> 3) & 0xf;
  encoding.vectorLength = (fields >> 2) & 1;
  encoding.mandatory = fields & 3;
}

/** The payload is `R X B R' 0 m m m`, `W v v v v 1 p p` and `z L' L b V' a a a`. */
function readEvex(encoding: Encoding): OpcodeMap | undefined {
  const { cursor } = encoding;
  cursor.at(cursor.length + 3); // The payload and the opcode must be there, even if it is bad.
  const map = EVEX_MAPS.get(cursor.peek() & 0xf);
  setRxb(encoding, cursor.peek());
  if (!map) return undefined;
  const first = cursor.byte();
  if ((cursor.peek() & 4) === 0) return undefined;
  encoding.scheme = Scheme.Evex;
  setWvvvvLpp(encoding, cursor.byte());
  const last = cursor.byte();
  encoding.regHigh = encoding.longMode ? ~first & 0x10 : 0;
  encoding.vvvvHigh = (~last & 8) << 1;
  encoding.zeroing = (last & 0x80) !== 0;
  encoding.evexB = (last & 0x10) !== 0;
  encoding.mask = last & 7;
  encoding.roundingMode = (last >> 5) & 3;
  const modrm = cursor.at(cursor.length + 1);
  const rounds = encoding.evexB && modrm >> 6 === MOD_REGISTER;
  encoding.vectorLength = rounds ? LENGTH_512 : encoding.roundingMode;
  return map;
}
