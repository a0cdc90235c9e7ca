import { ECDH_GCM, RSA_CBC, RSA_GCM, type SchemeName } from '#shared/protocol/schemes';
import { ecdhGcm } from './ecdh-gcm.js';
import { rsaCbc, rsaGcm } from './rsa.js';
import type { Scheme } from './scheme.js';

export const SCHEMES: Record<SchemeName, Scheme> = { [ECDH_GCM]: ecdhGcm, [RSA_GCM]: rsaGcm, [RSA_CBC]: rsaCbc };
