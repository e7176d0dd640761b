import type { CommonOptions, Severity } from './options.js';

/** A message of the linker. */
export interface Diagnostic {
  readonly severity: 'error' | 'warning' | 'note';
  /** One line, and then any indented lines of detail. */
  readonly message: string;
}

/** Ends a link whose errors have been recorded. It never leaves the linker. */
export class LinkFailed extends Error {}

/** Collects what goes wrong, so that one link reports as much as it can. */
export class Diagnostics {
  readonly list: Diagnostic[] = [];
  private errors = 0;
  private warnings = 0;

  constructor(private readonly options: CommonOptions) {}

  get failed(): boolean {
    return this.errors > 0 || (this.options.fatalWarnings && this.warnings > 0);
  }

  /** Records an error, and lets the pass go on unless that was the last one allowed. */
  error(message: string): void {
    const { noinhibitExec, errorLimit } = this.options;
    if (noinhibitExec) return this.warn(message);
    if (this.errors === errorLimit && errorLimit > 0) {
      this.note(`stopping after ${errorLimit} errors; --error-limit=0 shows them all`);
      throw new LinkFailed();
    }
    this.fatal(message);
  }

  /** Records an error that no option forgives. */
  fatal(message: string): void {
    this.errors++;
    this.list.push({ severity: 'error', message });
  }

  warn(message: string): void {
    this.warnings++;
    this.list.push({ severity: 'warning', message });
  }

  note(message: string): void {
    this.list.push({ severity: 'note', message });
  }

  report(severity: Severity, message: string): void {
    if (severity === 'error') this.error(message);
    else if (severity === 'warning') this.warn(message);
  }

  /** Ends the link if it has failed: what follows needs sound input, or would keep an output. */
  checkpoint(): void {
    if (!this.failed) return;
    if (this.errors === 0) this.fatal('warnings are errors under --fatal-warnings');
    throw new LinkFailed();
  }
}
