/** Reads a command line as GNU's getopt_long does, applying each option in its turn. */
import {
  spellingsOf,
  unrecognizedOption,
  usageError,
  withoutDashes,
  type Option,
  type Spelling,
} from './options.js';

export interface Grammar<Settings> {
  readonly options: readonly Option<Settings>[];
  /** Long options may also have one dash, as ld's do. */
  readonly singleDashLongOptions?: boolean;
  /** Takes each operand in its turn, for commands where its place among the options matters. */
  operand?(settings: Settings, operand: string): void;
}

/** Applies the options in `args` to `settings`, and returns the operands. */
export function parseArguments<Settings>(
  grammar: Grammar<Settings>,
  args: readonly string[],
  settings: Settings,
): string[] {
  return new ArgumentReader(grammar, args, settings).readAll();
}

class ArgumentReader<Settings> {
  /** Keyed by name, without dashes. */
  private readonly short = new Map<string, Spelling<Settings>>();
  private readonly long = new Map<string, Spelling<Settings>>();
  private next = 0;

  constructor(
    private readonly grammar: Grammar<Settings>,
    private readonly args: readonly string[],
    private readonly settings: Settings,
  ) {
    for (const spelling of grammar.options.flatMap(spellingsOf)) {
      const table = spelling.text.length === 2 ? this.short : this.long;
      table.set(withoutDashes(spelling.text), spelling);
    }
  }

  readAll(): string[] {
    const operands: string[] = [];
    let optionsEnded = false;
    while (this.next < this.args.length) {
      const arg = this.args[this.next++];
      if (optionsEnded || arg === '-' || !arg.startsWith('-')) {
        operands.push(arg);
        this.grammar.operand?.(this.settings, arg);
      } else if (arg === '--') {
        optionsEnded = true;
      } else {
        this.readOption(arg);
      }
    }
    return operands;
  }

  private readOption(arg: string): void {
    const equals = arg.indexOf('=');
    const typed = equals < 0 ? arg : arg.slice(0, equals);
    const spelling = typed.startsWith('--') ? this.findLong(typed) : this.findSingleDashLong(typed);
    if (spelling) this.apply(spelling, equals < 0 ? undefined : arg.slice(equals + 1));
    else this.readCluster(arg);
  }

  /** Any unambiguous abbreviation will do. */
  private findLong(typed: string): Spelling<Settings> {
    const name = withoutDashes(typed);
    const exact = this.long.get(name);
    if (exact) return exact;
    const matches = [...this.long]
      .filter(([full]) => full.startsWith(name))
      .map(([, match]) => match);
    if (matches.length === 0) throw this.unrecognized(typed);
    if (matches.every(({ option }) => option === matches[0].option)) return matches[0];
    const possibilities = matches.map(({ text }) => text).join(', ');
    throw usageError(`option '${typed}' is ambiguous: it could be ${possibilities}`);
  }

  private findSingleDashLong(typed: string): Spelling<Settings> | undefined {
    if (typed.length === 2) return undefined;
    const exact = this.long.get(typed.slice(1));
    if (exact && !exact.text.startsWith('--')) return exact;
    // `-omagic` names an output and `-library` a library.
    if (!this.grammar.singleDashLongOptions || /^-[ol]/.test(typed)) return undefined;
    return exact ?? (this.isCluster(typed) ? undefined : this.findLong(typed));
  }

  /** As in GNU ld, no letter of a group takes an argument, so `-sharde` is not `-s -h arde`. */
  private isCluster(typed: string): boolean {
    const [first, ...rest] = [...typed.slice(1)].map((letter) => this.short.get(letter));
    if (first?.argument !== 'none') return first !== undefined;
    return rest.every((spelling) => spelling?.argument === 'none');
  }

  private readCluster(arg: string): void {
    for (let at = 1; at < arg.length; at++) {
      const spelling = this.short.get(arg[at]);
      if (!spelling)
        throw this.unrecognized(this.grammar.singleDashLongOptions ? arg : `-${arg[at]}`);
      if (spelling.argument !== 'none') return this.apply(spelling, arg.slice(at + 1) || undefined);
      this.apply(spelling, undefined);
    }
  }

  private apply(
    { text, argument, option }: Spelling<Settings>,
    attached: string | undefined,
  ): void {
    if (argument === 'none' && attached !== undefined) {
      throw usageError(`option '${text}' does not take an argument`);
    }
    if (argument === 'required' && attached === undefined) {
      if (this.next === this.args.length) throw usageError(`option '${text}' requires an argument`);
      attached = this.args[this.next++];
    }
    option.apply(this.settings, attached ?? '', text);
  }

  private unrecognized(typed: string) {
    return unrecognizedOption(
      typed,
      [...this.long.values()].map(({ text }) => text),
    );
  }
}
