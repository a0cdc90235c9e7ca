import { ECDH_GCM, RSA_GCM, type SchemeName } from '#shared/protocol/schemes';
import { sealHpke } from './hpke.js';
import { sealRsaGcm } from './rsa.js';
import type { Seal } from './seal.js';

export interface Scheme {
  name: SchemeName;
  /** The JOSE name of what its keys are for. */
  alg: string;
  seal: Seal;
}

/** Best first. CBC is left out: it does not authenticate. */
export const SCHEMES: readonly Scheme[] = [
  { name: ECDH_GCM, alg: 'ECDH-ES', seal: sealHpke },
  { name: RSA_GCM, alg: 'RSA-OAEP-256', seal: sealRsaGcm },
];
