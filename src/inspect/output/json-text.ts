import { hex } from '../../bytes/numbers.js';

/** The control characters that JSON lets through, and that a terminal would obey. */
const UNESCAPED_CONTROLS = /[\x7f-\x9f]/g;

/** Plain data as JSON that is safe to show. Without `indent`, it is one line. */
export function jsonText(data: unknown, indent?: number): string {
  return JSON.stringify(data, undefined, indent).replace(
    UNESCAPED_CONTROLS,
    (control) => `\\u${hex(control.charCodeAt(0), 4)}`,
  );
}
