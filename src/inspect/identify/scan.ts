import type { Environment } from '../../bytes/environment.js';
import { attempt, ObjkitError } from '../../bytes/error.js';
import { describeBinary } from './describe.js';
import type { Identity } from './identity.js';
import { FolderWalk, type FoundPath } from './walk.js';

/** How a scan reports what it meets. */
export interface ScanListeners {
  /** Told of each thing that is passed over for a fault: a damaged file, an unreadable folder. */
  readonly warn?: (error: ObjkitError) => void;
  /** Told of each file before it is read. */
  readonly progress?: (path: string) => void;
}

/** Identifies the binaries in files and folders. */
export class Scan {
  private readonly walk: FolderWalk;
  private readonly reported = new Set<string>();

  constructor(
    private readonly environment: Environment,
    private readonly listeners: ScanListeners,
  ) {
    this.walk = new FolderWalk(environment.files, (error) => listeners.warn?.(error));
  }

  /** Throws only if there is no such path. */
  *binariesAt(path: string): Generator<Identity> {
    const { files } = this.environment;
    if (!files.kind(path)) throw new ObjkitError('io', 'No such file or directory', { file: path });
    const start = { path, real: files.realPath(path) };
    for (const found of this.walk.filesUnder(start)) {
      const identity = this.describe(found, found === start);
      if (!identity) continue;
      // A link adds nothing, unless its extension makes a plugin of the file.
      const key = `${identity.plugin} ${found.real}`;
      if (found === start || !this.reported.has(key)) yield identity;
      this.reported.add(key);
    }
  }

  private describe({ path, real }: FoundPath, isNamed: boolean): Identity | undefined {
    const { environment, listeners } = this;
    listeners.progress?.(path);
    const read = () => {
      const source = environment.files.open(path);
      return source && describeBinary(source, real, { environment, isThorough: isNamed });
    };
    return attempt(read, (error) => void listeners.warn?.(error));
  }
}
