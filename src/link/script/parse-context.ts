import type { Location, ScriptText } from './location.js';
import { PATH, Scanner } from './scanner.js';
import type {
  CrossReferenceBan,
  Reference,
  RegionDescription,
  SegmentDescription,
  Statement,
} from './syntax.js';
import type { VersionNode } from './version-script.js';

/** What a link's scripts say, apart from their statements and the inputs that they name. */
export class ScriptSettings {
  entry?: string;
  output?: string;
  outputFormat?: string;
  startup?: string;
  commonAllocation?: 'force' | 'inhibit';
  forceGroupAllocation = false;
  /** `LD_FEATURE("SANE_EXPR")`: numbers and absolute symbols are numbers everywhere. */
  saneExpressions = false;
  readonly searchDirs: string[] = [];
  readonly versions: VersionNode[] = [];
  readonly regions: RegionDescription[] = [];
  readonly regionAliases: { readonly alias: string; readonly region: Reference }[] = [];
  readonly segments: SegmentDescription[] = [];
  readonly crossReferenceBans: CrossReferenceBan[] = [];
}

/** Where the parser puts what it finds, and how it reaches the rest of the link. */
export interface ParseContext {
  readonly settings: ScriptSettings;
  readonly statements: Statement[];
  /** EXTERN. */
  require(symbol: string): void;
  /** Finds an included file, and has `parse` read it. */
  include(path: string, at: Location, parse: (script: ScriptText) => void): void;
}

/** Parses an INCLUDE, if one is next. The file holds more of the items that surround it. */
export function parseInclude(
  scanner: Scanner,
  context: ParseContext,
  parseItem: (scanner: Scanner) => void,
): boolean {
  if (!scanner.keyword('INCLUDE')) return false;
  const at = scanner.here;
  context.include(scanner.name(PATH, 'a file name'), at, (script) => {
    const included = new Scanner(script);
    while (!included.atEnd) parseItem(included);
  });
  return true;
}
