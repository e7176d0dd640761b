import { choiceArgument } from '../options.js';

const METHODS = ['none', 'zlib', 'zlib-gabi', 'zlib-gnu', 'zstd'] as const;

/** The argument of `--compress-debug-sections`, for ld and objcopy. */
export function compressionArgument(value: string, spelling: string) {
  const method = choiceArgument(value, spelling, METHODS);
  return method === 'zlib-gabi' ? 'zlib' : method;
}
