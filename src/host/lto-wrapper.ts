/** Runs GCC's lto-wrapper, the one program that objkit ever starts. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ObjkitError } from '../bytes/error.js';
import { encodeName } from '../bytes/names.js';
import { MemorySource, type ByteSource } from '../bytes/source.js';
import type { LtoJob } from '../link/host.js';
import { systemCall } from './system.js';

const RESOLUTION = '-fresolution=';
/** These are addressed to the plugin that GNU ld would load, and not to lto-wrapper. */
const FOR_PLUGIN =
  /^-(pass-through=|debug$|save-temps$|nop$|v$|sym-style=|linker-output-|fresolution=)/;

export function compileLto({
  pluginOptions,
  linkerOutput,
  objects,
  resolution,
}: LtoJob): ByteSource[] {
  const [wrapper, ...options] = pluginOptions;
  const folder = systemCall(wrapper, () =>
    mkdtempSync(join(process.getBuiltinModule('node:os').tmpdir(), 'objkit-lto-')),
  );
  try {
    const resolutionPath =
      options.find((option) => option.startsWith(RESOLUTION))?.slice(RESOLUTION.length) ??
      join(folder, 'resolution');
    const kind = options.includes('-linker-output-known')
      ? []
      : [`-flinker-output=${linkerOutput}`];
    const args = [
      RESOLUTION + resolutionPath,
      ...options.filter((option) => !FOR_PLUGIN.test(option)),
      ...kind,
      ...objects,
    ];
    const argsPath = join(folder, 'arguments');
    systemCall(resolutionPath, () => writeFileSync(resolutionPath, encodeName(resolution)));
    systemCall(argsPath, () =>
      writeFileSync(argsPath, args.map((arg) => `${arg.replace(/[\s'"\\]/g, '\\$&')}\n`).join('')),
    );
    return run(wrapper, argsPath).map(take);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** It prints the path of each object that it made. */
function run(wrapper: string, argsPath: string): string[] {
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const { status, stdout, error } = spawnSync(wrapper, [`@${argsPath}`], {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  if (status !== 0)
    throw new ObjkitError('link', error?.message ?? 'link-time optimisation failed', {
      file: wrapper,
    });
  return stdout.split(/\r?\n/).filter(Boolean);
}

/** The objects are temporary files that the linker must remove. */
function take(path: string): ByteSource {
  return systemCall(path, () => {
    const source = new MemorySource(readFileSync(path), path);
    if (!process.env.COLLECT_GCC_OPTIONS?.includes("'-save-temps")) rmSync(path);
    return source;
  });
}
