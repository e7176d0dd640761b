/** The ways in which nm and objdump can show characters outside ASCII. */
import { encodeName } from '../../bytes/names.js';
import { hex } from '../../bytes/numbers.js';
import type { Palette } from '../../bytes/palette.js';

/** `€` is `{0xe282ac}` as `invalid`, `<0xe282ac>` as `hex`, and `\u20ac` as the other two. */
export type UnicodeStyle = 'invalid' | 'hex' | 'escape' | 'highlight';

/** Lone surrogates stand for bytes that are not UTF-8, which stay as they are. */
const BEYOND_ASCII = /[^\p{ASCII}\p{Surrogate}]/gu;

export function showUnicode(text: string, style: UnicodeStyle, palette?: Palette): string {
  return text.replace(BEYOND_ASCII, (character) => {
    if (style === 'invalid' || style === 'hex') {
      const bytes = Array.from(encodeName(character), (byte) => hex(byte, 2)).join('');
      return style === 'hex' ? `<0x${bytes}>` : `{0x${bytes}}`;
    }
    const escape = `\\u${hex(character.codePointAt(0) ?? 0, character.length > 1 ? 6 : 4)}`;
    return style === 'highlight' && palette ? palette('error', escape) : escape;
  });
}
