// A token is accepted only at the route and for the subject that its `aud` names.
import type { FastifyRequest } from 'fastify';
import { invalidToken, isFor } from '#identity/jwt';
import { bearerOf, type Guard, guard, requireClientCertificate } from '#shared/server/guard';
import type { ProviderToken } from '../providers.js';
import type { Service } from '../service.js';

export const byAccessToken = (service: Service): Guard<ProviderToken> =>
  guard(async (request) => {
    const signed = await signedForSubject(service, request);
    requireAudience(signed, service, request);
    return signed;
  });

export const byBackendToken = (service: Service): Guard<ProviderToken> =>
  guard(async (request) => {
    requireClientCertificate(request, service.config);
    const signed = await signedForSubject(service, request);
    if (signed.claims.aud !== undefined || !signed.provider.legacyTokens) requireAudience(signed, service, request);
    return signed;
  });

const subjectOf = (request: FastifyRequest): string => (request.params as { sub: string }).sub;

async function signedForSubject({ providers }: Service, request: FastifyRequest): Promise<ProviderToken> {
  const signed = await providers.verify(bearerOf(request));
  if (signed.claims.sub !== subjectOf(request)) throw invalidToken('is for another subject');
  return signed;
}

function requireAudience({ claims }: ProviderToken, { config }: Service, request: FastifyRequest): void {
  if (isFor(claims, config.url + request.url)) return;
  // A proxy may have written the subject's escapes differently.
  const path = request.routeOptions.url?.replace(':sub', encodeURIComponent(subjectOf(request)));
  if (!isFor(claims, config.url + path)) throw invalidToken('is for another URL (aud)');
}
