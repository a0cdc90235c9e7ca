import type { Copy } from '../copy.js';
import type { ResolvedSource, Role } from '../resolve.js';

export type Kind = 'path' | 'url' | 'nationalBackend' | 'gateway' | 'revocationService';

export type Progress = (done: number, total: number) => void;

/** One load of one source. It gives a complete copy or throws; `previous` itself says that nothing has changed. */
export interface Load {
  source: ResolvedSource;
  previous?: Copy;
  /** When `previous` was last known to be current, in milliseconds. */
  checkedAt?: number;
  /** A folder that only this load writes to, holding the revocation index of `previous`. */
  indexFolder(): Promise<string>;
  progress: Progress;
}

interface KindOfSource {
  roles: Role[];
  /** The roles in which it takes a `pinnedKey`. */
  signed: Role[];
  /** Imported on use: a service that reads files loads neither an HTTP client nor a CMS parser. */
  module(): Promise<{ load(load: Load): Promise<Copy> }>;
}

const BACKEND: Role[] = ['trust', 'rules', 'valueSets'];
const FILES: Role[] = [...BACKEND, 'revocations', 'providerRules'];

export const KINDS: Record<Kind, KindOfSource> = {
  path: { roles: FILES, signed: ['trust'], module: () => import('./path.js') },
  url: { roles: FILES, signed: ['trust'], module: () => import('./url.js') },
  nationalBackend: { roles: BACKEND, signed: BACKEND, module: () => import('./national-backend.js') },
  gateway: { roles: [...BACKEND, 'revocations'], signed: [], module: () => import('./gateway/index.js') },
  revocationService: { roles: ['revocations'], signed: [], module: () => import('./revocation-service.js') },
};

export async function loadSource(load: Load): Promise<Copy> {
  return (await KINDS[load.source.kind].module()).load(load);
}
