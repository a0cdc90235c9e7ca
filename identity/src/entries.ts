import type { X509Certificate } from 'node:crypto';
import type { PublicJwk, VerificationMethod } from './document.js';
import { kidOf } from './kid.js';

const TYPE = 'JsonWebKey2020';

export function toJwk({ raw, publicKey }: X509Certificate, use: PublicJwk['use']): PublicJwk {
  const ecAlgorithm = use === 'enc' ? 'ECDH-ES' : 'ES256';
  return {
    x5c: [raw.toString('base64')],
    kid: kidOf(raw),
    alg: publicKey.asymmetricKeyType === 'ec' ? ecAlgorithm : 'RS256',
    use,
  };
}

/** An entry of the identity document at `controller`. `name` includes the number. */
export function keyEntry(controller: string, name: string, publicKeyJwk: PublicJwk): VerificationMethod {
  return { id: `${controller}/verificationMethod/${TYPE}#${name}`, type: TYPE, controller, publicKeyJwk };
}
