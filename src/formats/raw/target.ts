import { decodeText } from '../../bytes/text.js';
import type { Target } from '../../model/target.js';
import { rawFile } from './file.js';
import { readIhex, readSrec } from './text-reader.js';

/** Any file is a flat binary, so this target is only ever chosen by name. */
export const binaryTarget: Target = {
  format: 'binary',
  recognize: () => true,
  read: (source) => rawFile('binary', source, [{ address: 0n, contents: source }]),
};

export const ihexTarget: Target = {
  format: 'ihex',
  recognize: (head) => /^:[\da-f]{6}0[0-5][\da-f]{2}/i.test(decodeText(head)),
  read: readIhex,
};

export const srecTarget: Target = {
  format: 'srec',
  recognize: (head) => /^S\d[\da-fA-F]{8,}[ \t]*\n/.test(decodeText(head)),
  read: readSrec,
};

export const RAW_TARGETS: readonly Target[] = [binaryTarget, ihexTarget, srecTarget];

/** A raw format has one target, of the same name. */
export const isRawFormat = (name: string) => RAW_TARGETS.some(({ format }) => format === name);
