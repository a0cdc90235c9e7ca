import path from 'node:path';
import type { IdentityDocument, PublicJwk, ServiceEntry } from '#identity/document';
import { keyEntry } from '#identity/entries';
import type { Dependencies } from '#shared/server/dependencies';
import { readCertificates, withErrorKey } from '#shared/server/tls';
import type { Decorator } from '../decorator.js';
import { pinsFor } from './pins.js';

/** Each of our services, its route, and the name under which wallets look for its TLS certificate. */
const OWN_SERVICES = [
  ['AccessTokenService', '/token', 'AccessTokenServiceKey'],
  ['CancellationService', '/reject', 'CancellationServiceKey'],
  ['StatusService', '/status', 'StatusServiceKey'],
  ['ServiceProvider', '/identity', 'ServiceProviderKey'],
] as const;

export function identityDocument(
  { config, keys, services }: Decorator,
  dependencies: Dependencies,
): () => Promise<IdentityDocument> {
  const id = `${config.url}/identity`;
  const ownPins = pinsFor(config.url, dependencies.tls.pinned, dependencies);
  const servicePins = config.validationServices.map(({ url, certificates }, index) => {
    const leafOf = (file: string) => readCertificates(path.resolve(config.folder, file))[0];
    const configured = withErrorKey(`validationServices[${index}].certificates`, () => certificates.map(leafOf));
    return pinsFor(url, configured, dependencies);
  });
  const service: ServiceEntry[] = [
    ...services.map(({ id, name, url }) => ({ id, type: 'ValidationService', serviceEndpoint: url, name })),
    ...OWN_SERVICES.map(([type, route]) => ({
      id: `${id}/service/${type}#${type}-1`,
      type,
      serviceEndpoint: config.url + route,
      name: config.name,
    })),
  ];

  // Wallets insist on an entry even where there is no TLS. The signing key stands in: no server presents it.
  const entries = (name: string, pins: PublicJwk[]) =>
    (pins.length ? pins : [keys.active('signing').jwk]).map((jwk, index) => keyEntry(id, `${name}-${index + 1}`, jwk));

  return async () => {
    const [own, ...theirs] = await Promise.all([ownPins(), ...servicePins.map((pins) => pins())]);
    const verificationMethod = [
      ...keys.signingKeys().map(({ number, jwk }) => keyEntry(id, `AccessTokenSignKey-${number}`, jwk)),
      ...OWN_SERVICES.flatMap(([, , keyName]) => entries(keyName, own)),
      ...entries('ValidationServiceKey', theirs.flat()),
    ];
    return { id, verificationMethod, service };
  };
}
