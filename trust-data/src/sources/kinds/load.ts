import type { Copy } from '../copy.js';
import type { ResolvedSource } from '../source.js';

export type Progress = (done: number, total: number) => void;

/** One load of one source. It gives a complete copy or throws. If nothing has changed, it may give `previous`. */
export interface Load {
  source: ResolvedSource;
  previous?: Copy;
  /** When `previous` was last known to be current, in milliseconds. */
  checkedAt?: number;
  /** A folder that only this load writes to, holding the revocation index of `previous`. */
  indexFolder(): Promise<string>;
  progress: Progress;
}
