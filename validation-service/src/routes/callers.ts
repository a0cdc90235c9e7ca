// A token is accepted only at the route and for the subject that its `aud` names.
import type { FastifyRequest } from 'fastify';
import { invalidToken, isFor } from '#identity/jwt';
import { bearerOf, type Guard, guard, requireClientCertificate } from '#shared/server/guard';
import type { ProviderToken } from '../providers.js';
import type { Service } from '../service.js';

export const byAccessToken = (service: Service): Guard<ProviderToken> =>
  guard(async (request) => {
    const token = bearerOf(request) ?? '';
    const signed = await service.providers.verify(token, (access) => service.sessions.isAnnounced(access, token));
    requireSubject(signed, request);
    requireAudience(signed, service, request);
    return signed;
  });

export const byBackendToken = (service: Service): Guard<ProviderToken> =>
  guard(async (request) => {
    requireClientCertificate(request, service.config);
    const signed = await service.providers.verify(bearerOf(request));
    requireSubject(signed, request);
    if (signed.claims.aud !== undefined || !signed.provider.legacyTokens) requireAudience(signed, service, request);
    return signed;
  });

const subjectOf = (request: FastifyRequest): string => (request.params as { sub: string }).sub;

function requireSubject({ claims }: ProviderToken, request: FastifyRequest): void {
  if (claims.sub !== subjectOf(request)) throw invalidToken('is for another subject');
}

function requireAudience({ claims }: ProviderToken, { config }: Service, request: FastifyRequest): void {
  if (isFor(claims, config.url + request.url)) return;
  // A proxy may have written the subject's escapes differently.
  const path = request.routeOptions.url?.replace(':sub', encodeURIComponent(subjectOf(request)));
  if (!isFor(claims, config.url + path)) throw invalidToken('is for another URL (aud)');
}
