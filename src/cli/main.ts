/** The entry point. It loads the bundle of the one command that is asked for. */
import type { Command } from './command.js';
import type { runProcess } from './run.js';

/** The files in commands/, as the build found them. */
declare const COMMAND_NAMES: string[];

interface Bundle {
  readonly command: Command<unknown>;
  readonly runProcess: typeof runProcess;
}

/** This file is built as CommonJS. `createRequire` would load all of Node's ES module loader. */
const requireBundle: (path: string) => Bundle = require;
const load = (name: string) => requireBundle(`./${name}.cjs`);

async function main(args: string[]): Promise<void> {
  if (args[0] === 'help' && args.length > 1) return main([args[1], '--help']);
  if (COMMAND_NAMES.includes(args[0])) {
    const { command, runProcess } = load(args[0]);
    return runProcess(command, args.slice(1));
  }
  const { runFrontDoor } = await import('./front-door.js');
  runFrontDoor(
    COMMAND_NAMES.map((name) => load(name).command),
    args,
  );
}

void main(process.argv.slice(2));
