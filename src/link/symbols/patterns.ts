import { compileGlob } from '../../bytes/glob.js';
import { demangle } from '../../demangle/demangle.js';
import type { VersionPattern } from '../script/version-script.js';

/** Finds what a name matches among the patterns of a version script or a dynamic list. */
export class SymbolPatterns<Value> {
  private readonly exact = { C: new Map<string, Value>(), 'C++': new Map<string, Value>() };
  private readonly globs: {
    language: VersionPattern['language'];
    matches(name: string): boolean;
    value: Value;
  }[] = [];
  private catchAll: Value | undefined;
  private hasCpp = false;
  isEmpty = true;

  /** An exact name beats a glob, and a glob beats `*`. Among equals, the first added wins. */
  add({ text, language, isGlob }: VersionPattern, value: Value): void {
    this.isEmpty = false;
    this.hasCpp ||= language === 'C++';
    if (isGlob && text === '*') this.catchAll ??= value;
    else if (isGlob) this.globs.push({ language, matches: compileGlob(text), value });
    else if (!this.exact[language].has(text)) this.exact[language].set(text, value);
  }

  find(name: string): Value | undefined {
    const source = this.hasCpp ? (demangle(name) ?? name) : name;
    return (
      this.exact.C.get(name) ??
      this.exact['C++'].get(source) ??
      this.globs.find(({ language, matches }) => matches(language === 'C' ? name : source))
        ?.value ??
      this.catchAll
    );
  }
}
