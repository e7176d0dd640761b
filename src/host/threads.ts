/** Worker threads that take numbered jobs from the same queue as the main one. */
import type { Worker } from 'node:worker_threads';

/** Past this, the one thread that writes the output keeps the others waiting. */
const MOST_THREADS = 4;
/** How far past the first unfinished job threads may work. It bounds the results that wait. */
const MOST_AHEAD = 32;
/** The two counters that the threads share. */
const [TAKEN, USED] = [0, 1];

/** Loading it takes milliseconds. */
const workerThreads = () => process.getBuiltinModule('node:worker_threads');

interface Assignment<Task> {
  readonly task: Task;
  readonly count: number;
  readonly counters: Int32Array;
}

export function availableThreads(): number {
  return Math.min(process.getBuiltinModule('node:os').availableParallelism(), MOST_THREADS);
}

/** The next job, or `undefined` if none is left or it is too early for it. */
function take({ count, counters }: Assignment<unknown>): number | undefined {
  for (;;) {
    const job = Atomics.load(counters, TAKEN);
    if (job === count || job >= Atomics.load(counters, USED) + MOST_AHEAD) return undefined;
    if (Atomics.compareExchange(counters, TAKEN, job, job + 1) === job) return job;
  }
}

/** `isItsTurn` says that all before this job were used, so that it may use its result itself. */
type Work<Result> = (job: number, isItsTurn: boolean) => Result;

/** The main thread's side. It does jobs too, and all that are left if a worker fails. */
export class JobPool<Result> {
  private readonly assignment: Assignment<unknown>;
  private readonly results = new Map<number, Result>();
  private readonly workers: Worker[] = [];
  private isAlone = false;
  private wake = () => {};

  /** Each worker gets a copy of `task`, and calls `runInWorker` of this bundle's command. */
  constructor(workerCount: number, task: unknown, count: number) {
    const counters = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
    this.assignment = { task, count, counters };
    try {
      while (this.workers.length < workerCount) this.workers.push(this.start());
    } catch {
      // Node's permission model may forbid threads.
      this.isAlone = true;
    }
  }

  /** Hands `use` each job's result, in order. */
  async run(work: Work<Result>, use: (result: Result) => void): Promise<void> {
    const { count, counters } = this.assignment;
    try {
      for (let turn = 0; turn < count; turn++) {
        while (!this.results.has(turn)) await this.step(work, turn);
        use(this.results.get(turn) as Result);
        this.results.delete(turn);
        Atomics.store(counters, USED, turn + 1);
        Atomics.notify(counters, USED);
      }
    } finally {
      for (const worker of this.workers) void worker.terminate();
    }
  }

  /** Does a job, or else waits for one. Either way it lets the workers' results in. */
  private step(work: Work<Result>, turn: number): Promise<void> {
    const job = this.isAlone ? turn : take(this.assignment);
    if (job === undefined) return new Promise((resolve) => (this.wake = resolve));
    this.results.set(job, work(job, job === turn));
    return new Promise((resolve) => setImmediate(resolve));
  }

  private start(): Worker {
    const { Worker } = workerThreads();
    const script = `require(${JSON.stringify(__filename)}).command.runInWorker()`;
    // Workers print nothing. Relaying their streams would make ours non-blocking.
    const options = { eval: true, workerData: this.assignment, stdout: true, stderr: true };
    return new Worker(script, options)
      .on('message', ([job, result]: [number, Result]) => {
        this.results.set(job, result);
        this.wake();
      })
      .on('error', () => {
        this.isAlone = true;
        this.wake();
      });
  }
}

/** A worker's side. `work` gives a job's result, and the buffers that move with it. */
export async function serveJobs<Task>(
  prepare: (task: Task) => Promise<(job: number) => [result: unknown, moved: ArrayBuffer[]]>,
): Promise<void> {
  const { parentPort, workerData } = workerThreads();
  const assignment = workerData as Assignment<Task>;
  const { task, count, counters } = assignment;
  const work = await prepare(task);
  while (Atomics.load(counters, TAKEN) < count) {
    const used = Atomics.load(counters, USED);
    const job = take(assignment);
    if (job === undefined) {
      Atomics.wait(counters, USED, used);
      continue;
    }
    const [result, moved] = work(job);
    parentPort?.postMessage([job, result], moved);
  }
}
