import { ObjkitError } from '../bytes/error.js';
import { nodeEnvironment } from '../host/environment.js';
import { IS_WINDOWS } from '../host/system.js';
import type { Command } from './command.js';
import { Context, OutputClosed } from './context.js';
import { parseArguments } from './getopt.js';
import { allOptions, Reply } from './help.js';
import { parseOwnArguments } from './own-arguments.js';
import { expandResponseFiles } from './response-files.js';

/** Runs a command as the whole of the process. */
export async function runProcess<Settings>(
  command: Command<Settings>,
  args: string[],
): Promise<void> {
  await runCommand(command, args);
  // Left to itself, Node would free each buffer first. Only a Windows console may not have all by now.
  if (!IS_WINDOWS) process.exit();
}

/** Runs a command to its end, and sets the process's exit status. */
export async function runCommand<Settings>(
  command: Command<Settings>,
  args: string[],
): Promise<void> {
  const context = new Context(`objkit ${command.name}`);
  try {
    await parseAndRun(command, args, context).catch((error: unknown) => explain(error, context));
    context.out.flush();
  } catch (error) {
    // Standard output itself failed.
    if (!(error instanceof OutputClosed)) explain(error, context);
  }
  process.exitCode = context.status;
}

async function parseAndRun<Settings>(
  command: Command<Settings>,
  args: string[],
  context: Context,
): Promise<void> {
  const settings = command.defaults();
  if (command.own)
    return command.run(settings, await parseOwnArguments(command, args, settings), context);
  const expanded = expandResponseFiles(args, nodeEnvironment.files);
  const grammar = { ...command, options: allOptions(command) };
  const operands = parseArguments(grammar, command.prepare?.(expanded) ?? expanded, settings);
  return command.run(settings, operands, context);
}

function explain(error: unknown, context: Context): void {
  if (error instanceof OutputClosed) return;
  if (error instanceof Reply) {
    context.out.line(error.message);
  } else if (error instanceof ObjkitError) {
    const hint = error.code === 'usage' ? `\nTry '${context.program} --help'.` : '';
    context.fail(error.message + hint);
  } else if (process.env.OBJKIT_DEBUG) {
    throw error;
  } else {
    context.fail(
      `internal error: ${String(error)}\nThis is a bug in objkit. OBJKIT_DEBUG=1 shows where.`,
    );
  }
}
