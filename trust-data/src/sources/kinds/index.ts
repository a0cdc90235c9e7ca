import { kidsWithRevocations } from '../../revocation/unexpired.js';
import type { Copy } from '../copy.js';
import type { DataType, Kind } from '../source.js';
import type { Load } from './load.js';

interface KindOfSource {
  dataTypes: DataType[];
  /** The data types for which it takes a `pinnedKey`. */
  signed: DataType[];
  /** Imported on use: a service that reads files loads neither an HTTP client nor a CMS parser. */
  module(): Promise<{ load(load: Load): Promise<Copy> }>;
}

const BACKEND: DataType[] = ['trust', 'rules', 'valueSets'];
const FILES: DataType[] = [...BACKEND, 'revocations', 'providerRules'];

export const KINDS: Record<Kind, KindOfSource> = {
  path: { dataTypes: FILES, signed: ['trust'], module: () => import('./path.js') },
  url: { dataTypes: FILES, signed: ['trust'], module: () => import('./url.js') },
  nationalBackend: { dataTypes: BACKEND, signed: BACKEND, module: () => import('./national-backend.js') },
  gateway: { dataTypes: [...BACKEND, 'revocations'], signed: [], module: () => import('./gateway/index.js') },
  revocationService: { dataTypes: ['revocations'], signed: [], module: () => import('./revocation-service.js') },
};

export async function loadSource(load: Load): Promise<Copy> {
  const copy = await (await KINDS[load.source.kind].module()).load(load);
  if (!copy.revocations || copy.revokedKids) return copy;
  const kids = kidsWithRevocations(await load.indexFolder(), copy.revocations);
  return { ...copy, revokedKids: kids.filter((kid) => kid !== null) };
}
