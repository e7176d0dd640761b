/** Makes and runs single cases against the bundled product. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { BinaryMutator } from './mutate-binary.js';
import { NameMutator, RecordMutator, TextMutator } from './mutate-text.js';
import { Random } from './random.js';
import { libraryJobs } from './read-all.js';

function mutatorType(name, bytes) {
  if (name === 'mangled.txt') return NameMutator;
  if (/\.(hex|srec)$/.test(name)) return RecordMutator;
  return bytes.includes(0) ? BinaryMutator : TextMutator;
}

export class Cases {
  /** By job: how to run it, and how to damage its seed. */
  #prepared = new Map();

  constructor({ bundle, seedFolder }) {
    // A command then throws what it would report as an internal error.
    process.env.OBJKIT_DEBUG = '1';
    this.product = createRequire(import.meta.url)(bundle);
    const { library, machine, nodeEnvironment } = this.product;
    const isFile = (name) => statSync(join(seedFolder, name)).isFile();
    const read = (name) => [name, readFileSync(join(seedFolder, name))];
    this.seeds = Object.fromEntries(
      readdirSync(seedFolder, { recursive: true }).filter(isFile).map(read),
    );
    this.libraryJobs = libraryJobs(library, nodeEnvironment);
    machine.seeds = library.memoryFiles(this.seeds);
  }

  /** The damaged bytes of case `number`. */
  async damage(job, number) {
    if (!this.#prepared.has(job)) this.#prepared.set(job, await this.#prepare(job));
    return this.#prepared.get(job).mutator.mutate(new Random(number));
  }

  /** Whether the job succeeded. Throws what is not an `ObjkitError`. */
  run(job, bytes) {
    const source = new this.product.MemorySource(bytes, job.seed);
    return this.#runOn(job, this.#prepared.get(job).run, source);
  }

  async #runOn(job, run, source) {
    Object.assign(this.product.machine, { path: job.seed, source, errors: [] });
    process.exitCode = 0;
    try {
      await run(source);
      return process.exitCode === 0;
    } catch (error) {
      if (error instanceof this.product.library.ObjkitError) return false;
      throw error;
    } finally {
      process.exitCode = 0;
    }
  }

  /** Runs the job on its sound seed, to learn which ranges it reads. */
  async #prepare(job) {
    const seed = this.seeds[job.seed];
    const run = this.libraryJobs[job.args[0]] ?? this.#commandLine(job.args);
    const source = new this.product.TracedSource(seed, job.seed);
    if (!(await this.#runOn(job, run, source))) {
      const complaint = Buffer.concat(this.product.machine.errors).toString();
      this.refusals.push(`${job.args.join(' ')} refuses a sound ${job.seed}: ${complaint}`);
    }
    const ranges = new Map(
      source.ranges.map((range) => [`${range.offset}+${range.length}`, range]),
    );
    return { run, mutator: new (mutatorType(job.seed, seed))(seed, [...ranges.values()]) };
  }

  refusals = [];

  /** Leaves out the options that the line cannot mean: indexing them all would take most of a case. */
  #commandLine([name, ...args]) {
    const { commands, runCommand, spellingsOf } = this.product;
    const command = commands.find((candidate) => candidate.name === name);
    const isMeant = ({ text }) =>
      text.length === 2 || args.some((arg) => arg[0] === '@' || arg.includes(text.slice(2)));
    const options = command.options.filter((option) => spellingsOf(option).some(isMeant));
    const lean = { ...command, options, own: false };
    return () => runCommand(lean, args);
  }
}
