/** Lists many files on several threads. What is printed is the same as with one, and in its order. */
import { attempt } from '../bytes/error.js';
import { statusOf } from '../host/file-status.js';
import { availableThreads, JobPool, serveJobs } from '../host/threads.js';
import { Context, writeStream } from './context.js';

/** Makes the function that lists one file. Nothing may carry over from one file to the next. */
export type Lister<Settings> = (
  settings: Settings,
  context: Context,
) => Promise<(path: string) => void>;

/** All that a worker needs. It is copied there, so the settings must be plain data. */
interface ListingTask<Settings> {
  readonly program: string;
  readonly settings: Settings;
  readonly paths: readonly string[];
}

/** What listing one file wrote to each stream. */
interface Transcript {
  readonly writes: [descriptor: number, bytes: Uint8Array<ArrayBuffer>][];
  readonly status: number;
}

/** Threads are used if the files hold `worthThreads` bytes. OBJKIT_THREADS overrides that. */
export async function listFiles<Settings>(
  lister: Lister<Settings>,
  settings: Settings,
  paths: readonly string[],
  context: Context,
  worthThreads: number,
): Promise<void> {
  const list = await lister(settings, context);
  const threads = Math.min(threadsFor(paths, worthThreads), paths.length);
  if (threads < 2) return paths.forEach((path) => list(path));
  const task = { program: context.program, settings, paths };
  const pool = new JobPool<Transcript | undefined>(threads - 1, task, paths.length);
  const record = await recorder(task, lister);
  await pool.run(
    (job, isItsTurn) => (isItsTurn ? void list(paths[job]) : record(job)),
    (transcript) => transcript && playBack(transcript, context),
  );
}

/** What a worker does for {@link listFiles}. */
export function helpListFiles<Settings>(lister: Lister<Settings>): Promise<void> {
  return serveJobs(async (task: ListingTask<Settings>) => {
    const record = await recorder(task, lister);
    return (job) => {
      const transcript = record(job);
      return [transcript, transcript.writes.map(([, bytes]) => bytes.buffer)];
    };
  });
}

function threadsFor(paths: readonly string[], worthThreads: number): number {
  const asked = Number(process.env.OBJKIT_THREADS);
  if (asked >= 1) return Math.floor(asked);
  if (paths.length < 2) return 1;
  let size = 0;
  const sizeOf = (path: string) =>
    attempt(
      () => statusOf(path)?.size ?? 0,
      () => 0,
    );
  return paths.some((path) => (size += sizeOf(path)) >= worthThreads) ? availableThreads() : 1;
}

async function recorder<Settings>(
  { program, settings, paths }: ListingTask<Settings>,
  lister: Lister<Settings>,
): Promise<(job: number) => Transcript> {
  let writes: Transcript['writes'] = [];
  const context = new Context(program, (descriptor, bytes) =>
    writes.push([descriptor, bytes.slice()]),
  );
  const list = await lister(settings, context);
  return (job) => {
    writes = [];
    list(paths[job]);
    context.out.flush();
    return { writes, status: context.status };
  };
}

function playBack({ writes, status }: Transcript, context: Context): void {
  context.out.flush();
  for (const [descriptor, bytes] of writes) writeStream(descriptor, bytes);
  context.status ||= status;
}
