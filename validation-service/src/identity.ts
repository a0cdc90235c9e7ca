import type { IdentityDocument, VerificationMethod } from '#identity/document';
import { keyEntry } from '#identity/entries';
import type { KeyStore } from '#identity/keys/key-store';
import type { ServiceConfig } from './config.js';
import { SCHEMES } from './sealing/schemes.js';

const SCHEME_TYPE = 'DccEncryptionScheme2021';

/** Only the active encryption keys are listed: wallets pick any, and the next is not yet known to every instance. */
export function identityDocument(config: ServiceConfig, keys: KeyStore): IdentityDocument {
  const id = `${config.url}/identity`;
  const rsa = keys.active('rsa');
  const entries = {
    rsa: keyEntry(id, `ValidationServiceEncKey-${rsa.number}`, rsa.jwk),
    ecdh: ecdhEntry(config, keys),
  };
  const offersRsa = config.schemes.some((name) => SCHEMES[name].keyPurpose === 'rsa');
  return {
    id,
    verificationMethod: [
      ...keys.signingKeys().map(({ number, jwk }) => keyEntry(id, `ValidationServiceSignKey-${number}`, jwk)),
      ...(offersRsa ? [entries.rsa] : []),
      ...config.schemes.map((name) => ({
        id: `${id}/verificationMethod/${SCHEME_TYPE}#ValidationServiceEncScheme-${name}`,
        type: SCHEME_TYPE,
        controller: id,
        verificationMethods: [entries[SCHEMES[name].keyPurpose].id],
      })),
    ],
  };
}

/** These keys stand apart from the identity document, where three wallets would apply RSA to the EC key. */
export function keyAgreementDocument(config: ServiceConfig, keys: KeyStore): IdentityDocument {
  return { id: `${config.url}/identity/keyAgreement`, verificationMethod: [ecdhEntry(config, keys)] };
}

function ecdhEntry({ url }: ServiceConfig, keys: KeyStore): VerificationMethod {
  const { number, jwk } = keys.active('ecdh');
  const name = `ValidationServiceEcdhKey-${number}`;
  return { ...keyEntry(`${url}/identity`, name, jwk), id: `${url}/identity/keyAgreement#${name}` };
}
